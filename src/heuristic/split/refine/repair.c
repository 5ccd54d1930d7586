/*
 * For each limit that is broken, it makes the best of a sample of moves and swaps, as long as that
 * lowers the whole cost. Then the prices of those that are still broken rise. They start low, so
 * the cheapest repairs come first, and a violation that has no way out is passed on to another
 * limit (Morris's breakout method; Luteberget and Sartor's Feasibility Jump).
 */
#include <math.h>

#include "heuristic/split/refine/refiner.h"
#include "heuristic/split/refine/sampler.h"

/* A step looks at so many moves at most: each of some culprits to each of some targets. */
#define MOST_CULPRITS (SAMPLE_SIZE / 2)
#define MOST_MOVES (MOST_CULPRITS * SAMPLE_SIZE)

typedef struct Repairer
{
	Partition *partition;
	Budget budget;
	Sampler sampler;
	double unit;  /* of the penalties */
	int *weights; /* for force_in */

	/* The step in hand. */
	int limit;
	int broken; /* the part that the limit is on, or NO_PART */
	int culprits[MOST_CULPRITS];
	int nculprits;
	int targets[MOST_MOVES];
	int ntargets;
	int *latest_step; /* by part: the latest that has it as a target */
	int nsteps;
	Move best[2]; /* the second vertex may be NO_VERTEX */
	double least; /* what that adds to the cost */
} Repairer;

/* A value that is crowded can only go where it would not be. */
static void
add_target(Repairer *repairer, int part)
{
	const Partition *partition = repairer->partition;

	if (part == NO_PART || part == partition->nparts || model_closes(partition->model, part) ||
	    repairer->latest_step[part] == repairer->nsteps)
		return;
	repairer->latest_step[part] = repairer->nsteps;
	level_spend(partition->level, 1);
	if (repairer->limit >= limit_on_moves(partition) ||
	    !tallies_are_crowded(partition->bins.tallies, repairer->limit, part, 1))
		repairer->targets[repairer->ntargets++] = part;
}

/* A few parts that are broken too, those beside the culprits, and then others in a row. */
static void
choose_targets(Repairer *repairer)
{
	const Partition *partition = repairer->partition;
	uint64_t *seed = repairer->budget.seed;
	int most = MOST_MOVES / GREATER(repairer->nculprits, 1);

	repairer->nsteps++;
	repairer->ntargets = 0;
	for (int i = 0; i < FEW_TRIES && partition->contiguity == NULL; i++)
		add_target(repairer, draw_part_of_limit(&repairer->sampler,
		                                        urn_draw(&partition->penalties->broken, seed)));
	for (int i = 0; i < repairer->nculprits; i++)
	{
		int v = repairer->culprits[i];

		for (int at = 0; at < partition->cache.rows[v].count && repairer->ntargets < most; at++)
			add_target(repairer, connections_of(&partition->cache, v)[at].head);
	}
	for (int i = 0, first = random_below(seed, partition->nparts);
	     i < LESSER(partition->nparts, most) && repairer->ntargets < most; i++)
		if (partition->contiguity == NULL || repairer->nculprits == 0 ||
		    partition->members[(first + i) % partition->nparts].count == 0)
			add_target(repairer, (first + i) % partition->nparts);
}

static void
choose_culprits(Repairer *repairer)
{
	const Partition *partition = repairer->partition;
	const Urn *members = repairer->broken != NO_PART ? &partition->members[repairer->broken] : NULL;
	bool takes_all = members != NULL && members->count <= MOST_CULPRITS;
	int count = takes_all                                     ? members->count
	            : repairer->limit < limit_on_moves(partition) ? FEW_TRIES
	                                                          : MOST_CULPRITS;

	repairer->nculprits = 0;
	for (int i = 0; i < count; i++)
	{
		int v = takes_all ? members->items[i] : draw_culprit(&repairer->sampler, repairer->limit);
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

/* A quick test. The broken part must gain, and for a load so must the two, on their loads. */
static inline bool
may_relieve(const Repairer *repairer, Move move, int partner)
{
	const Partition *partition = repairer->partition;
	int broken = repairer->broken;
	int from = partition->part[move.vertex];

	level_spend(partition->level, 1 + partition->level->nloads / 4);
	if (broken == NO_PART ||
	    repairer->limit >= limit_on_load(partition, broken, partition->level->nloads))
		return broken != from || partition_penalty_at(partition, from, partner, move.vertex) < 0;

	double own = partition_penalty_on_loads(partition, from, partner, move.vertex);

	return (broken != from || own < 0) &&
	       own + partition_penalty_on_loads(partition, move.part, move.vertex, partner) < 0;
}

/* The filters are asked only about what would be the best so far. */
static inline void
consider(Repairer *repairer, int v, int to, int partner)
{
	Partition *partition = repairer->partition;
	Move moves[2] = {{v, to}, {partner, partition->part[v]}};

	if (to == moves[1].part || !may_relieve(repairer, moves[0], partner))
		return;
	level_spend(partition->level, 4 + partition->bins.nloads);
	if (!may_move(partition, v, to) ||
	    (partner != NO_VERTEX && !may_move(partition, partner, moves[1].part)))
		return;

	Delta delta = partition_delta(partition, moves[0], partner);
	double change =
		(double) delta.cost + delta.charge + repairer->unit * (delta.penalty + delta.toll);

	if (change >= repairer->least || delta.penalty >= 0 ||
	    !filter_allows(partition, moves, partner != NO_VERTEX ? 2 : 1, false))
		return;
	repairer->least = change;
	memcpy(repairer->best, moves, sizeof(moves));
}

static void
consider_moves(Repairer *repairer, int turn)
{
	for (int i = 0; i < repairer->ntargets; i++)
		consider(repairer, repairer->culprits[turn], repairer->targets[i], NO_VERTEX);
}

/* Under tight limits, few swaps fit but those of vertices that are nearly alike. */
static void
consider_likes(Repairer *repairer, int turn)
{
	int v = repairer->culprits[turn % repairer->nculprits];
	int count;
	const int *likes = draw_likes(&repairer->sampler, v, &count);

	for (int i = 0; i < count; i++)
		consider(repairer, v, repairer->partition->part[likes[i]], likes[i]);
}

/*
 * Swaps with a target, and moves from there. For a value that is crowded, any partner is as good as
 * another.
 */
static void
consider_partners(Repairer *repairer, int turn)
{
	int target = repairer->targets[turn];
	int broken = repairer->broken;
	const Urn *members = &repairer->partition->members[target];
	bool is_code = repairer->limit < limit_on_moves(repairer->partition);
	int most = (is_code ? 0 : MOST_MOVES / 4 / repairer->ntargets) + FEW_TRIES;

	for (int i = 0; i < LESSER(members->count, most) && target != broken; i++)
	{
		int partner = members->count <= most ? members->items[i]
		                                     : draw_member(&repairer->sampler, target, broken);

		if (broken != NO_PART)
			consider(repairer, partner, broken, NO_VERTEX);
		for (int at = 0; at < repairer->nculprits; at++)
			consider(repairer, repairer->culprits[at], target, partner);
	}
}

/* Unless a change has been found. The more there is left to repair, the less time it takes. */
static void
look_for_change(Repairer *repairer, void (*consider_some)(Repairer *, int), int nturns)
{
	const Penalties *penalties = repairer->partition->penalties;
	const Effort *effort = repairer->partition->level->effort;
	double nsteps = STEPS_TO_MEND * (penalties->broken.count + penalties->total);
	int64_t end =
		effort->spent + (int64_t) ((double) (repairer->budget.deadline - effort->spent) / nsteps);

	for (int turn = repairer->least == 0 ? 0 : nturns; turn < nturns && effort->spent <= end;
	     turn++)
		consider_some(repairer, turn);
}

/* Returns whether the cost fell. Each such step lowers the penalty too, so they come to an end. */
static bool
take_step(Repairer *repairer, int limit)
{
	Partition *partition = repairer->partition;

	repairer->limit = limit;
	repairer->broken = draw_part_of_limit(&repairer->sampler, limit);
	repairer->least = 0;
	choose_culprits(repairer);
	choose_targets(repairer);
	look_for_change(repairer, consider_moves, repairer->nculprits);
	if (repairer->broken != NO_PART && partition->contiguity == NULL)
		look_for_change(repairer, consider_likes, 2 * repairer->nculprits);
	look_for_change(repairer, consider_partners, repairer->ntargets);
	for (int i = 0; repairer->least < 0 && i < 2 && repairer->best[i].vertex != NO_VERTEX; i++)
		partition_apply(partition, repairer->best[i]);
	partition_keep_if_better(partition);
	return repairer->least < 0;
}

/*
 * The filter may bar each move and swap that would help. So now and then a culprit is unassigned,
 * and forces its way. That could leave a part in pieces, so there a vertex must find an open door.
 * Each that is unassigned gets a turn, and the turns go on until the effort reaches `until`.
 */
static void
place_unassigned(Repairer *repairer, int64_t until)
{
	Partition *partition = repairer->partition;
	const Urn *broken = &partition->penalties->broken;
	uint64_t *seed = repairer->budget.seed;
	bool forces = partition->contiguity == NULL &&
	              (partition->bins.filter != NULL || partition->model->bars_crowding);

	for (int i = (broken->count + 1 + random_below(seed, 10)) / 10;
	     forces && i > 0 && broken->count > 0; i--)
	{
		int v = draw_culprit(&repairer->sampler, urn_draw(broken, seed));

		if (v != NO_VERTEX && !level_is_pinned(partition->level, v))
			partition_apply(partition, (Move){v, partition->nparts});
	}
	for (int i = partition->nunassigned;
	     (i > 0 || partition->level->effort->spent < until) && partition->nunassigned > 0 &&
	     !is_spent(partition, repairer->budget);
	     i--)
	{
		int v = urn_draw(&partition->members[partition->nparts], seed);

		level_spend(partition->level, 4);
		if (forces)
			force_in(partition, v, &repairer->sampler.holders, repairer->weights, repairer->budget);
		else
			filter_apply(partition, &(Move){v, random_below(seed, partition->nparts)}, 1, false);
		partition_keep_if_better(partition);
	}
}

/*
 * The longer it takes, the less the cost counts beside the penalties. The more limits are broken,
 * the faster the other prices sink, or all would drift apart. The unassigned get as much time as
 * the limits, which may be broken only for lack of them.
 */
static void
run_round(Repairer *repairer)
{
	Partition *partition = repairer->partition;
	Penalties *penalties = partition->penalties;
	Effort *effort = partition->level->effort;
	double period = (double) credit_for(partition->level, REFINING_PASSES) + UNIT_WORK / 4.0;
	int64_t first_step = effort->spent;
	int count = penalties->broken.count;
	int *limits = host_copy(penalties->broken.items, count, sizeof(int));

	random_shuffle(repairer->budget.seed, limits, count);
	for (int i = 0; i < count && !is_spent(partition, repairer->budget);)
	{
		int64_t begun = effort->spent;

		i += penalties->violations[limits[i]] == 0 || !take_step(repairer, limits[i]);
		repairer->unit =
			LESSER(repairer->unit * exp((double) (effort->spent - begun) / period), HIGHEST_PRICE);
	}
	host_free(limits);
	place_unassigned(repairer, effort->spent + (effort->spent - first_step));

	double share = (double) penalties->broken.count /
	               (partition->meters != NULL ? partition->meters->end_of_limits
	                                          : limit_on_load(partition, partition->nparts, 0));

	penalties_adapt(penalties, PRICE_RISE, PRICE_FALL * pow(PRICE_RISE, -2 * share),
	                repairer->budget.seed, effort);
	repairer->unit /= PRICE_FALL;
}

static bool
has_distinct_limit(const Rules *rules)
{
	for (const Tally *tally = rules->tallies; tally < rules->tallies + rules->ntallies; tally++)
		if (limits_distinct_values(tally))
			return true;
	return false;
}

/*
 * It gives up once the violation has not fallen by a tenth for long. A count of distinct values has
 * no slope until a value's last member leaves, and a full connected part may have no move
 * at all, so those are soon left to the rescue.
 */
void
repair(Partition *partition, Budget budget)
{
	const Level *level = partition->level;

	if (partition->penalties->broken.count == 0 && partition->nunassigned == 0)
		return;

	Repairer repairer = {partition,
	                     budget,
	                     sampler_create(partition, budget.seed),
	                     FIRST_PRICE * partition_unit(partition),
	                     NEW_ZEROED(int, level->n),
	                     .latest_step = NEW_ZEROED(int, partition->nparts)};
	int64_t begun = level->effort->spent;
	int64_t patience =
		LESSER((int64_t) level->n * LESSER(level->n, SMALL_LEVEL) * 2000, STALLED_WORK) +
		credit_for(level, BALANCING_PASSES);

	if (has_distinct_limit(&partition->model->rules) ||
	    (may_recombine(partition) && !partition->model->has_lower_limits))
		patience = LESSER(patience, (budget.deadline - begun) / SAMPLE_SIZE +
		                                BALANCING_PASSES * level_size(level));

	int64_t end = begun + patience;

	for (double mark = partition->kept_violation;
	     (partition->penalties->broken.count > 0 || partition->nunassigned > 0) &&
	     !effort_is_past(level->effort, LESSER(end, budget.deadline));)
	{
		run_round(&repairer);
		if (partition->kept_violation > LARGE_GAIN * mark)
			continue;
		mark = partition->kept_violation;
		end = level->effort->spent + GREATER(patience, (level->effort->spent - begun) / 2);
	}
	sampler_destroy(&repairer.sampler);
	host_free(repairer.weights);
	host_free(repairer.latest_step);
}
