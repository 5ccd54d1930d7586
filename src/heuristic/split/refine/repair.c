/*
 * For each limit that is broken, it makes the best of a sample of moves and swaps, as long as that
 * lowers the whole cost. Then the prices of those that are still broken rise. They start low, so
 * the cheapest repairs come first, and a violation that has no way out is passed on to another
 * limit (Morris's breakout method; Luteberget and Sartor's Feasibility Jump).
 *
 * A vertex that no part allows forces its way into the one where the members that must then leave
 * weigh least. It weighs more from then on (Nagata and Braysy's ejection pool).
 */
#include "heuristic/split/refine/refiner.h"
#include "heuristic/split/refine/sampler.h"

/* A step looks at so many moves: each of some culprits to each of some targets. */
#define MOST_CULPRITS (SAMPLE_SIZE / 2)
#define MOST_MOVES (MOST_CULPRITS * SAMPLE_SIZE)

typedef struct Repairer
{
	Partition *partition;
	Budget budget;
	Sampler sampler;
	double unit;  /* of the penalties */
	int *weights; /* by vertex: how often it has forced others out */

	/* The sample in hand. */
	int limit;
	int culprits[MOST_CULPRITS];
	int nculprits;
	int targets[MOST_MOVES];
	int ntargets;
	int *latest_sample; /* by part: the latest that has it as a target */
	int nsamples;
	Move best[2]; /* the second vertex may be NO_VERTEX */
	double least; /* what that adds to the cost */

	int *list; /* scratch */
	size_t capacity;
	bool *is_listed; /* by vertex */
} Repairer;

/* A value that is crowded can only go where it would not be. */
static void
add_target(Repairer *repairer, int part)
{
	if (part == repairer->partition->nparts || repairer->latest_sample[part] == repairer->nsamples)
		return;
	repairer->latest_sample[part] = repairer->nsamples;
	level_spend(repairer->partition->level, 1);
	if (repairer->limit < limit_on_moves(repairer->partition) &&
	    tallies_are_crowded(repairer->partition->bins.tallies, repairer->limit, part, 1))
		return;
	repairer->targets[repairer->ntargets++] = part;
}

/* A few parts that are broken too, those beside the culprits, and then others in a row. */
static void
choose_targets(Repairer *repairer)
{
	const Partition *partition = repairer->partition;
	int most = MOST_MOVES / GREATER(repairer->nculprits, 1);

	repairer->nsamples++;
	repairer->ntargets = 0;
	for (int i = 0; i < FEW_TRIES && partition->contiguity == NULL; i++)
	{
		int part = part_of_limit(partition,
		                         urn_draw(&partition->penalties->broken, repairer->budget.seed));

		if (part != NO_PART)
			add_target(repairer, part);
	}
	for (int i = 0; i < repairer->nculprits; i++)
	{
		int v = repairer->culprits[i];

		for (int at = 0; at < partition->cache.rows[v].count && repairer->ntargets < most; at++)
			add_target(repairer, connections_of(&partition->cache, v)[at].head);
	}
	for (int i = 0, first = random_below(repairer->budget.seed, partition->nparts);
	     i < LESSER(partition->nparts, most) && repairer->ntargets < most; i++)
		if (partition->contiguity == NULL || repairer->nculprits == 0 ||
		    partition->members[(first + i) % partition->nparts].count == 0)
			add_target(repairer, (first + i) % partition->nparts);
}

static void
choose_culprits(Repairer *repairer, int limit)
{
	int part = part_of_limit(repairer->partition, limit);
	const Urn *members = part != NO_PART ? &repairer->partition->members[part] : NULL;
	bool takes_all = members != NULL && members->count <= MOST_CULPRITS;
	int count = takes_all                                     ? members->count
	            : limit < limit_on_moves(repairer->partition) ? FEW_TRIES
	                                                          : MOST_CULPRITS;

	repairer->nculprits = 0;
	for (int i = 0; i < count; i++)
	{
		int v = takes_all ? members->items[i] : draw_culprit(&repairer->sampler, limit);
		bool is_new = v != NO_VERTEX;

		for (int at = 0; at < repairer->nculprits; at++)
			is_new &= repairer->culprits[at] != v;
		if (is_new)
			repairer->culprits[repairer->nculprits++] = v;
	}
}

static inline bool
may_move(const Partition *partition, int v, int to)
{
	return filter_may_allow(partition, v, to) &&
	       (partition->contiguity == NULL || partition->members[to].count == 0 ||
	        connection_to(&partition->cache, v, to) > 0);
}

/* A quick test. The part that is broken must gain, and where only loads count, so must the two. */
static inline bool
may_relieve(const Partition *partition, Move move, int partner, int broken)
{
	int from = partition->part[move.vertex];

	level_spend(partition->level, 1 + partition->level->nloads / 4);
	if (partition->bins.tallies != NULL || partition->movers != NULL)
		return broken != from ||
		       partition_delta_at(partition, from, partner, move.vertex).penalty < 0;

	double own = partition_penalty_on_loads(partition, from, partner, move.vertex);

	return (broken != from || own < 0) &&
	       own + partition_penalty_on_loads(partition, move.part, move.vertex, partner) < 0;
}

/* The filters are asked only about what would be the best so far. */
static inline void
consider(Repairer *repairer, int v, int to, int partner, int broken)
{
	Partition *partition = repairer->partition;
	int from = partition->part[v];

	if (from == to || !may_relieve(partition, (Move){v, to}, partner, broken))
		return;
	level_spend(partition->level, 4 + partition->bins.nloads);
	if (!may_move(partition, v, to) ||
	    (partner != NO_VERTEX && !may_move(partition, partner, from)))
		return;

	Delta delta = partition_delta(partition, (Move){v, to}, partner);
	double change = (double) delta.cost + repairer->unit * (delta.penalty + delta.toll);
	Move moves[2] = {{v, to}, {partner, from}};

	if (change >= repairer->least || delta.penalty >= 0 ||
	    !filter_allows(partition, moves, partner != NO_VERTEX ? 2 : 1, false))
		return;
	repairer->least = change;
	memcpy(repairer->best, moves, sizeof(moves));
}

/* Swaps, and moves into the part that is broken. For a value that is crowded, any partner is as
 * good as another, unless it has a start. */
static void
consider_partners(Repairer *repairer, int target, int broken)
{
	const Urn *members = &repairer->partition->members[target];
	bool is_code = repairer->limit < limit_on_moves(repairer->partition);
	int most = (is_code && repairer->partition->model->start == NULL
	                ? 0
	                : MOST_MOVES / 4 / repairer->ntargets) +
	           FEW_TRIES;

	for (int i = 0; i < LESSER(members->count, most) && target != broken; i++)
	{
		int partner = members->count <= most ? members->items[i]
		                                     : draw_member(&repairer->sampler, target, broken);

		if (broken != NO_PART)
			consider(repairer, partner, broken, NO_VERTEX, broken);
		for (int at = 0; at < repairer->nculprits; at++)
			consider(repairer, repairer->culprits[at], target, partner, broken);
	}
}

/* Returns whether the cost fell. Each such step lowers the penalty too, so they come to an end. */
static bool
take_step(Repairer *repairer, int limit)
{
	Partition *partition = repairer->partition;
	int broken = part_of_limit(partition, limit);

	repairer->limit = limit;
	choose_culprits(repairer, limit);
	choose_targets(repairer);
	repairer->least = 0;
	for (int i = 0; i < repairer->ntargets; i++)
		for (int at = 0; at < repairer->nculprits; at++)
			consider(repairer, repairer->culprits[at], repairer->targets[i], NO_VERTEX, broken);

	bool needs_partners = repairer->least == 0;

	for (int i = 0;
	     needs_partners && i < repairer->ntargets && !is_spent(partition, repairer->budget); i++)
		consider_partners(repairer, repairer->targets[i], broken);
	for (int i = 0; repairer->least < 0 && i < 2 && repairer->best[i].vertex != NO_VERTEX; i++)
		partition_apply(partition, repairer->best[i]);
	partition_keep_if_better(partition);
	return repairer->least < 0;
}

static void
add_to_list(Repairer *repairer, int *count, int v, int part)
{
	level_spend(repairer->partition->level, 1);
	if (repairer->partition->part[v] != part || repairer->is_listed[v])
		return;
	RESERVE(repairer->list, repairer->capacity, *count + 1);
	repairer->is_listed[repairer->list[(*count)++] = v] = true;
}

/* Its neighbours there in the conflict graph, or else all the members. */
static int
list_opponents(Repairer *repairer, int v, int part, bool all)
{
	const Level *graph = repairer->partition->level->conflicts;
	const Urn *members = &repairer->partition->members[part];
	int count = all ? members->count : 0;

	RESERVE(repairer->list, repairer->capacity, count);
	for (int i = 0; i < count; i++)
		repairer->list[i] = members->items[i];
	for (int i = 0; !all && i < level_degree(graph, v); i++)
	{
		int stop = level_neighbour(graph, v, i);

		for (int at = 0; at < (stop < graph->n ? 1 : level_stop_degree(graph, stop)); at++)
			add_to_list(repairer, &count, stop < graph->n ? stop : level_neighbour(graph, stop, at),
			            part);
	}
	for (int i = 0; i < count; i++)
		repairer->is_listed[repairer->list[i]] = false;
	return count;
}

static int
heaviest_first(int left, int right, void *weights)
{
	return ((const int *) weights)[right] - ((const int *) weights)[left];
}

/* Leaves them in the list, and returns their number; or -1 if the part cannot take the vertex. */
static int
find_misfits(Repairer *repairer, int v, int part)
{
	int nmisfits = -1;

	for (int all = repairer->partition->level->conflicts == NULL; nmisfits < 0 && all < 2; all++)
	{
		int count = list_opponents(repairer, v, part, all);

		random_shuffle(repairer->budget.seed, repairer->list, count);
		sort_items(repairer->list, count, heaviest_first, repairer->weights);
		nmisfits = filter_find_misfits(repairer->partition, part, v, repairer->list, count,
		                               repairer->budget.deadline);
	}
	return nmisfits;
}

/* Breaking a limit weighs less than any member that must leave. */
static void
force_in(Repairer *repairer, int v)
{
	Partition *partition = repairer->partition;
	int64_t least = INT64_MAX;
	int *best = NULL;
	int nbest = 0;
	int to = NO_PART;

	for (int i = 0, ntried = 0, first = random_below(repairer->budget.seed, partition->nparts);
	     i < partition->nparts && ntried < SAMPLE_SIZE && least > 0 &&
	     !is_spent(partition, repairer->budget);
	     i++)
	{
		int part = (first + i) % partition->nparts;
		int count = filter_may_allow(partition, v, part) ? find_misfits(repairer, v, part) : -1;
		int leaving = count > 0 ? repairer->list[0] : NO_VERTEX;
		int64_t loss =
			partition_delta_at(partition, part, v, leaving).penalty > 0 ? FEW_TRIES / 2 : 0;

		level_spend(partition->level, 4);
		ntried += count >= 0;
		for (int at = 0; at < count; at++)
			loss += FEW_TRIES + repairer->weights[repairer->list[at]];
		if (count < 0 || loss >= least)
			continue;
		host_free(best);
		best = host_copy(repairer->list, nbest = count, sizeof(int));
		least = loss;
		to = part;
	}
	for (int i = 0; i < nbest; i++)
		partition_apply(partition, (Move){best[i], partition->nparts});
	if (to != NO_PART)
		partition_apply(partition, (Move){v, to});
	repairer->weights[v] += nbest > 0 && repairer->weights[v] < INT_MAX;
	partition_keep_if_better(partition);
	host_free(best);
}

/* Members that make way could leave a part in pieces. So there a vertex must find an open door. */
static void
place_unassigned(Repairer *repairer)
{
	Partition *partition = repairer->partition;

	for (int i = partition->nunassigned;
	     i > 0 && partition->nunassigned > 0 && !is_spent(partition, repairer->budget); i--)
	{
		int v = urn_draw(&partition->members[partition->nparts], repairer->budget.seed);

		level_spend(partition->level, 4);
		if (partition->contiguity == NULL && partition->bins.filter != NULL)
			force_in(repairer, v);
		else if (filter_apply(partition,
		                      &(Move){v, random_below(repairer->budget.seed, partition->nparts)}, 1,
		                      false))
			partition_keep_if_better(partition);
	}
}

/* The filter may bar each move and swap that would help. One that is unassigned forces its way. */
static void
unassign_culprit(Repairer *repairer)
{
	Partition *partition = repairer->partition;
	int limit = urn_draw(&partition->penalties->broken, repairer->budget.seed);
	int v = limit >= 0 ? draw_culprit(&repairer->sampler, limit) : NO_VERTEX;

	if (v != NO_VERTEX && !level_is_pinned(partition->level, v))
		partition_apply(partition, (Move){v, partition->nparts});
}

/* The longer it takes, the less the cost counts beside the penalties. */
void
repair(Partition *partition, Budget budget)
{
	Penalties *penalties = partition->penalties;

	if (penalties->broken.count == 0 && partition->nunassigned == 0)
		return;

	Repairer repairer = {partition,
	                     budget,
	                     sampler_create(partition, budget.seed),
	                     FIRST_PRICE * 2 * partition_unit(partition),
	                     NEW_ZEROED(int, partition->level->n),
	                     .latest_sample = NEW_ZEROED(int, partition->nparts),
	                     .is_listed = NEW_ZEROED(bool, partition->level->n)};

	while ((penalties->broken.count > 0 || partition->nunassigned > 0) &&
	       !is_spent(partition, budget))
	{
		int count = penalties->broken.count;
		int *limits = host_copy(penalties->broken.items, count, sizeof(int));

		random_shuffle(budget.seed, limits, count);
		for (int i = 0; i < count; i++)
			while (penalties->violations[limits[i]] > 0 && !is_spent(partition, budget) &&
			       take_step(&repairer, limits[i]))
				;
		if (partition->bins.filter != NULL && partition->contiguity == NULL &&
		    random_below(budget.seed, FEW_TRIES) == 0)
			unassign_culprit(&repairer);
		host_free(limits);
		if (partition->nunassigned > 0)
			place_unassigned(&repairer);
		penalties_adapt(penalties, PRICE_RISE, PRICE_FALL, budget.seed, partition->level->effort);
		repairer.unit = LESSER(repairer.unit / PRICE_FALL, HIGHEST_PRICE);
	}
	sampler_destroy(&repairer.sampler);
	host_free(repairer.weights);
	host_free(repairer.latest_sample);
	host_free(repairer.list);
	host_free(repairer.is_listed);
}
