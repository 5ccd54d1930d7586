/*
 * Brings loads within their limits in bulk, by the moves that lose least for the violation that
 * they remove. A part sheds by giving vertices up or by taking them in.
 *
 * For waves, a round takes one end of one load's range. A part's height is its distance from one
 * with room there, in the graph of parts, and a part may pass its violation downhill, as in
 * push-relabel.
 */
#include "base/container/gain_queue.h"
#include "heuristic/split/refine/refiner.h"

#define UNREACHED INT_MAX
#define NO_MERIT INT64_MIN

typedef struct Balancer
{
	Partition *partition;
	const Level *level;
	Budget budget;
	int *height; /* by part; NULL unless it is in waves */
	int load;    /* that the heights are for, as is `sign` */
	int sign;
	Buckets members; /* of the parts when the round began, as are their `borders` */
	Buckets borders;
	int source; /* the part that sheds */
	int roomy;  /* where the search for a far part with room goes on */
	GainQueue queue;
	int *branch;
	Move *moves;
} Balancer;

/* Of an upper limit on one of the level's loads, or for a sign of -1 a lower. */
static bool
is_past(const Partition *partition, int part, int sign)
{
	for (int load = 0; load < partition->level->nloads; load++)
		if (partition_room(partition, part, load, sign) < 0)
			return true;
	return false;
}

static bool
is_broken(const Partition *partition, int part)
{
	return is_past(partition, part, 1) || is_past(partition, part, -1) ||
	       (partition->meters != NULL && meters_are_broken(partition->meters, part));
}

/* Lists the moves of a vertex and its branch. Returns their number, or 0. */
static int
plan_moves(Balancer *balancer, Move move)
{
	const Partition *partition = balancer->partition;
	const Bin *bins = partition->bins.bins;
	int count = 0;

	if (!filter_may_allow(partition, move.vertex, move.part))
		return 0;
	if (partition->contiguity != NULL)
		count = !contiguity_may_join(partition->contiguity, move.vertex, move.part,
		                             bins[move.part].size == 0)
		            ? -1
		            : contiguity_branch(
						  partition->contiguity, move.vertex,
						  LESSER(bins[partition->part[move.vertex]].size / 2, LARGEST_BRANCH),
						  balancer->branch);
	for (int i = 0; i <= count; i++)
		balancer->moves[i] = (Move){i < count ? balancer->branch[i] : move.vertex, move.part};
	return count + 1;
}

/* What the source's violation falls by if the vertex leaves it, or joins it. */
static inline double
relief_of(const Balancer *balancer, int v)
{
	bool leaves = balancer->partition->part[v] == balancer->source;

	return -partition_penalty_at(balancer->partition, balancer->source, leaves ? NO_VERTEX : v,
	                             leaves ? v : NO_VERTEX);
}

static inline Weight
merit_of(double loss, double relief)
{
	return loss <= 0 ? (Weight) real_sort_key(0 - loss) : -(Weight) real_sort_key(loss / relief);
}

static inline bool
is_downhill(const Balancer *balancer, int other)
{
	return balancer->height != NULL && balancer->height[other] < balancer->height[balancer->source];
}

/*
 * Unless a violation goes downhill, at most half of it may be passed on. The allowance for moves
 * counts by its toll, as if none of it were to spare.
 */
static Weight
merit_of_move(const Balancer *balancer, Move move, double relief, double unit)
{
	const Partition *partition = balancer->partition;
	int from = partition->part[move.vertex];
	bool gives = from == balancer->source;
	int other = gives ? move.part : from;

	level_spend(balancer->level, 5);
	if (from == partition->nparts || !filter_may_allow(partition, move.vertex, move.part))
		return NO_MERIT;
	if (!is_downhill(balancer, other))
		relief -=
			2 * GREATER(partition_penalty_at(partition, other, gives ? move.vertex : NO_VERTEX,
		                                     gives ? NO_VERTEX : move.vertex),
		                0);
	if (relief <= 0 || (partition->contiguity != NULL &&
	                    !contiguity_may_join(partition->contiguity, move.vertex, move.part,
	                                         partition->bins.bins[move.part].size == 0)))
		return NO_MERIT;

	if (partition->movers == NULL && partition->model->nmeters == 0)
		return merit_of(-(double) partition_gain(partition, move.vertex, move.part), relief);

	Delta delta = partition_delta(partition, move, NO_VERTEX);

	/* A move within a group relieves nothing of the group's. */
	if (partition->model->has_groups && delta.penalty >= delta.toll &&
	    !is_downhill(balancer, other))
		return NO_MERIT;
	return merit_of(unit * delta.toll + (double) delta.cost + delta.charge, relief);
}

/* Sets the vertex's best move that helps the source, and returns its merit. */
static Weight
best_move(Balancer *balancer, int v, double unit, Move *best)
{
	const Partition *partition = balancer->partition;
	const Arc *connections = connections_of(&partition->cache, v);
	double relief = relief_of(balancer, v);
	Weight most = NO_MERIT;

	*best = (Move){v, balancer->source};
	if (relief <= 0 || partition->part[v] != balancer->source)
		return relief <= 0 ? NO_MERIT : merit_of_move(balancer, *best, relief, unit);
	for (int i = 0; i < partition->cache.rows[v].count; i++)
	{
		Weight merit = merit_of_move(balancer, (Move){v, connections[i].head}, relief, unit);

		best->part = merit > most ? connections[i].head : best->part;
		most = GREATER(most, merit);
	}
	for (int tries = LESSER(partition->nparts, SAMPLE_SIZE);
	     balancer->height == NULL && most == NO_MERIT && tries > 0; tries--)
		if ((most = merit_of_move(balancer, *best = (Move){v, balancer->roomy}, relief, unit)) ==
		    NO_MERIT)
			balancer->roomy = (balancer->roomy + 1) % partition->nparts;
	return most;
}

/* By the merit that it may have. Its parts are asked only if it comes first. */
static void
offer(Balancer *balancer, int v)
{
	const Partition *partition = balancer->partition;
	bool gives = partition->part[v] == balancer->source;
	double relief = relief_of(balancer, v);

	level_spend(balancer->level, 3 + partition->cache.rows[v].count / 2);
	if (relief <= 0)
		return;

	Weight connection = gives ? strongest_connection(&partition->cache, v).weight
	                          : connection_to(&partition->cache, v, balancer->source);

	gain_queue_push(&balancer->queue, v,
	                merit_of((double) (partition->cache.rows[v].own - connection), relief));
}

/* A part that is short may have no neighbours, or none with anything to spare. */
static void
offer_far_vertices(Balancer *balancer)
{
	int n = balancer->level->n;

	for (int i = n / balancer->partition->nparts + LESSER(n, SAMPLE_SIZE); i > 0; i--)
		offer(balancer, random_below(balancer->budget.seed, n));
}

/* A branch may carry more than its root promised. */
static void
make_move(Balancer *balancer, Move move)
{
	Partition *partition = balancer->partition;
	const double *violations =
		&partition->penalties->violations[limit_on_load(partition, balancer->source, 0)];
	int other = move.part != balancer->source ? move.part : partition->part[move.vertex];
	int count = plan_moves(balancer, move);
	size_t length = partition->nlogged;
	double total = partition->penalties->total;
	double own = violations[balancer->load];

	if (count == 0 || !filter_apply(partition, balancer->moves, count, true))
		return;
	if (count > 1 && (is_downhill(balancer, other) ? violations[balancer->load] >= own
	                                               : partition->penalties->total >= total))
	{
		partition_undo(partition, length);
		return;
	}
	for (size_t i = 0; i < partition->cache.nrisen && is_broken(partition, balancer->source); i++)
		offer(balancer, partition->cache.risen[i]);
}

/* Each move lowers the source's penalty, and between moves a vertex is queued again only lower. */
static void
shed(Balancer *balancer, int source, double unit)
{
	Partition *partition = balancer->partition;
	const Buckets *lists[] = {&balancer->members, &balancer->borders};

	balancer->source = source;
	balancer->queue.count = 0;
	for (int i = 0; i < 2 && lists[i]->first != NULL; i++)
		for (int at = lists[i]->first[source]; at < lists[i]->first[source + 1]; at++)
			if (balancer->height == NULL || partition->cache.rows[lists[i]->items[at]].count > 0)
				offer(balancer, lists[i]->items[at]);
	if (balancer->height == NULL &&
	    (is_past(partition, source, -1) ||
	     (partition->model->has_lower_limits && !is_past(partition, source, 1))))
		offer_far_vertices(balancer);
	while (balancer->queue.count > 0 && is_broken(partition, source) &&
	       !is_spent(partition, balancer->budget))
	{
		Move move;
		Weight merit =
			best_move(balancer, gain_queue_pop(&balancer->queue, balancer->level->effort).vertex,
		              unit, &move);

		if (merit != NO_MERIT && balancer->queue.count > 0 &&
		    merit < balancer->queue.entries[0].gain)
			gain_queue_push(&balancer->queue, move.vertex, merit);
		else if (merit != NO_MERIT)
			make_move(balancer, move);
	}
}

static inline double
room_of(const Balancer *balancer, int part)
{
	return wide_as_real(partition_room(balancer->partition, part, balancer->load, balancer->sign));
}

/* Appends to the order the parts from which a vertex can carry a violation down to this one. */
static int
climb_from(Balancer *balancer, int part, int *order, int count)
{
	const Partition *partition = balancer->partition;
	const Buckets *lists[] = {&balancer->borders, &balancer->members};

	for (int gives = 0; gives < 2; gives++)
		for (int at = lists[gives]->first[part]; at < lists[gives]->first[part + 1]; at++)
		{
			int v = lists[gives]->items[at];
			Wide carried =
				level_loads(balancer->level, v)[balancer->load] * balancer->sign * (1 - 2 * gives);

			level_spend(balancer->level, 1);
			for (int i = 0; carried > 0 && i < (gives ? partition->cache.rows[v].count : 1); i++)
			{
				int other =
					gives ? connections_of(&partition->cache, v)[i].head : partition->part[v];

				if (balancer->height[other] == UNREACHED &&
				    !is_spent(partition, balancer->budget) &&
				    plan_moves(balancer, (Move){v, gives ? other : part}) > 0)
					balancer->height[order[count++] = other] = balancer->height[part] + 1;
			}
		}
	return count;
}

/* Lists the parts from the lowest up. A little room is not worth a wave of its own. */
static void
find_heights(Balancer *balancer, int *order)
{
	int nparts = balancer->partition->nparts;
	double room = 0;
	int nroomy = 0;
	int count = 0;

	for (int part = 0; part < nparts; part++)
	{
		room += GREATER(room_of(balancer, part), 0);
		nroomy += room_of(balancer, part) > 0;
	}
	room = room / GREATER(nroomy, 1) * random_below(balancer->budget.seed, 100) / 100;
	for (int part = 0; part < nparts; part++)
		if ((balancer->height[part] = room_of(balancer, part) > room ? 0 : UNREACHED) == 0)
			order[count++] = part;
	random_shuffle(balancer->budget.seed, order, count);
	balancer->height[nparts] = 0;
	for (int at = 0; at < count; at++)
		count = climb_from(balancer, order[at], order, count);
	for (int part = 0; part < nparts; part++)
		if (balancer->height[part] == UNREACHED)
			order[count++] = part;
}

/* Takes a broken limit at random: on a load, or without waves on a meter. False if none is. */
static bool
choose_limit(Balancer *balancer)
{
	const Partition *partition = balancer->partition;
	const Urn *broken = &partition->penalties->broken;

	for (int i = 0, first = random_below(balancer->budget.seed, broken->count); i < broken->count;
	     i++)
	{
		int at = broken->items[(first + i) % broken->count] - limit_on_load(partition, 0, 0);

		host_tick_at(i);
		balancer->load = at % partition->bins.nloads;
		if (at >= partition->nparts * partition->bins.nloads && balancer->height == NULL)
			return true;
		if (at < 0 || at >= partition->nparts * partition->bins.nloads ||
		    balancer->load >= balancer->level->nloads)
			continue;
		balancer->sign =
			partition_room(partition, at / partition->bins.nloads, balancer->load, 1) < 0 ? 1 : -1;
		return true;
	}
	return false;
}

/* By part: the vertices outside it that are connected to it. */
static Buckets
borders_of(const Partition *partition)
{
	const GainCache *cache = &partition->cache;
	Buckets borders = {NEW_ZEROED(int, partition->nparts + 2)};

	for (int pass = 0; pass < 2; pass++)
	{
		for (int v = 0; v < partition->level->n; v++)
		{
			level_spend(partition->level, 1 + cache->rows[v].count);
			for (int i = 0; i < cache->rows[v].count; i++)
				if (pass == 0)
					borders.first[connections_of(cache, v)[i].head]++;
				else
					borders.items[--borders.first[connections_of(cache, v)[i].head]] = v;
		}
		if (pass == 0)
			borders.items = NEW_ARRAY(int, counts_to_ends(borders.first, partition->nparts + 1));
	}
	return borders;
}

static void
run_round(Balancer *balancer)
{
	Partition *partition = balancer->partition;
	bool in_waves = balancer->height != NULL;
	double unit = partition->movers != NULL ? partition_unit(partition) : 0;
	int *order = identity_array(partition->nparts);

	level_spend(balancer->level, balancer->level->n / 4 + partition->nparts);
	balancer->members = buckets_by_label(partition->part, balancer->level->n, partition->nparts);
	balancer->borders =
		in_waves || partition->model->has_lower_limits ? borders_of(partition) : (Buckets){0};
	if (in_waves)
		find_heights(balancer, order);
	for (int at = partition->nparts - 1; at >= 0; at--)
		if (in_waves ? room_of(balancer, order[at]) < 0 : is_broken(partition, order[at]))
			shed(balancer, order[at], unit);
	buckets_free(&balancer->members);
	buckets_free(&balancer->borders);
	host_free(order);
}

/* Waves may circle. So it ends after a few rounds without a clear gain. */
static void
balance(Partition *partition, Budget budget, bool in_waves, bool keeps)
{
	if (partition->penalties->broken.count == 0)
		return;

	int longest = partition->contiguity != NULL ? LARGEST_BRANCH + 1 : 1;
	Balancer balancer = {partition,
	                     partition->level,
	                     budget,
	                     in_waves ? NEW_ARRAY(int, partition->nparts + 1) : NULL,
	                     .branch = NEW_ARRAY(int, longest),
	                     .moves = NEW_ARRAY(Move, longest)};
	double least = partition->penalties->total;

	for (int nidle = 0; nidle < (in_waves ? FEW_TRIES : 1) && !is_spent(partition, budget) &&
	                    choose_limit(&balancer);
	     nidle++)
	{
		run_round(&balancer);
		nidle = partition->penalties->total < least * (1 - CLEAR_GAIN) ? -1 : nidle;
		least = LESSER(least, partition->penalties->total);
		if (keeps)
			partition_keep_if_better(partition);
	}
	send_back(partition, budget);
	if (keeps)
		partition_keep_if_better(partition);
	host_free(balancer.height);
	host_free(balancer.branch);
	host_free(balancer.moves);
	host_free(balancer.queue.entries);
}

void
balance_in_waves(Partition *partition, Budget budget)
{
	balance(partition, budget, true, true);
}

void
balance_directly(Partition *partition, Budget budget)
{
	if (partition->contiguity == NULL)
		balance(partition, budget, false, true);
}

void
shed_overloads(Partition *partition, Budget budget)
{
	balance(partition, budget, partition->contiguity != NULL, false);
}
