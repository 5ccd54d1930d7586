/*
 * Each round takes one end of one load's range. A part past it has an excess, and sheds that by
 * giving vertices up or by taking them in, as the signs require. A part's height is its distance
 * from one with room, in the graph of parts, and a wave runs downhill as in push-relabel.
 */
#include "heuristic/split/refine/balance.h"

#include "base/container/random.h"
#include "heuristic/multilevel/gain_queue.h"
#include "heuristic/split/refine/tuning.h"

#define UNREACHED INT_MAX

typedef struct Balancer
{
	Placement *placement;
	const Level *level;
	bool in_waves;
	uint64_t *seed;
	int64_t deadline;
	int load;
	int sign;        /* 1 for the upper limit, -1 for the lower */
	Buckets members; /* of the parts when the round began, as are their `borders` */
	Buckets borders;
	int *height;
	int roomy; /* where the search for a far part with room goes on */
	GainQueue queue;
	int *branch;
	Move *log; /* since the best state, each with the part that it left */
	size_t nlogged;
	size_t capacity;
} Balancer;

static inline Wide
excess_of(const Balancer *balancer, int part)
{
	return -(balancer->sign > 0 ? placement_room : placement_spare)(balancer->placement, part,
	                                                                balancer->load);
}

/* What the vertex adds to its part's excess. */
static inline Wide
amount_of(const Balancer *balancer, int v)
{
	return balancer->sign * level_loads(balancer->level, v)[balancer->load];
}

static bool
is_over(const Balancer *balancer)
{
	return balancer->level->effort->spent >= balancer->deadline;
}

/* Writes the moves of a vertex and its branch after the log's end. Returns their number, or 0. */
static int
plan_moves(Balancer *balancer, int v, int to)
{
	Placement *placement = balancer->placement;
	int count = 0;

	if (!placement_may_move(placement, v, to))
		return 0;
	if (placement->contiguity != NULL)
	{
		int most = LESSER(placement->bins.bins[placement->part[v]].size / 2, LARGEST_BRANCH);

		if (!contiguity_may_join(placement->contiguity, v, to, placement->bins.bins[to].size == 0))
			return 0;
		count = contiguity_branch(placement->contiguity, v, most, balancer->branch);
	}
	if (count < 0)
		return 0;
	balancer->branch[count++] = v;
	RESERVE(balancer->log, balancer->capacity, balancer->nlogged + count);
	for (int i = 0; i < count; i++)
		balancer->log[balancer->nlogged + i] = (Move){balancer->branch[i], to};
	return count;
}

/* Whether the source gains by shedding that much, and the other part may have it. */
static bool
may_pass(const Balancer *balancer, int source, int other, Wide amount)
{
	const Placement *placement = balancer->placement;

	return amount > 0 &&
	       placement_misfit(placement, source, balancer->load, -balancer->sign * amount) <
	           placement_misfit(placement, source, balancer->load, 0) &&
	       (excess_of(balancer, other) + amount <= 0 ||
	        (balancer->in_waves && balancer->height[other] < balancer->height[source]));
}

static bool
may_shed(const Balancer *balancer, int source, int v, int to)
{
	const Placement *placement = balancer->placement;
	int from = placement->part[v];
	bool gives = from == source;

	return from != to && from != placement->unassigned && placement_may_move(placement, v, to) &&
	       may_pass(balancer, source, gives ? to : from,
	                (gives ? 1 : -1) * amount_of(balancer, v)) &&
	       (balancer->in_waves || placement_fits(placement, v, gives ? to : from, gives ? 1 : -1));
}

/* The vertex's best move that sheds some of the source's excess. */
static Move
best_shedding(Balancer *balancer, int source, int v)
{
	const Placement *placement = balancer->placement;
	const GainRow *row = &placement->cache.rows[v];
	Move best = {v, NO_PART};

	level_spend(balancer->level, 2 + row->count);
	if (placement->part[v] != source)
		return may_shed(balancer, source, v, source)
		           ? (Move){v, source, placement_gain(placement, v, source)}
		           : best;
	for (const Arc *arc = connections_of(&placement->cache, v);
	     arc < connections_of(&placement->cache, v) + row->count; arc++)
		if ((best.part == NO_PART || arc->weight - row->own > best.gain) &&
		    may_shed(balancer, source, v, arc->head) &&
		    (placement->contiguity == NULL ||
		     contiguity_may_join(placement->contiguity, v, arc->head, false)))
			best = (Move){v, arc->head, arc->weight - row->own};
	for (int tries = LESSER(placement->unassigned, PARTS_TRIED_FOR_ROOM);
	     !balancer->in_waves && best.part == NO_PART && tries > 0; tries--)
	{
		level_spend(balancer->level, 1);
		if (may_shed(balancer, source, v, balancer->roomy))
			return (Move){v, balancer->roomy, -row->own};
		balancer->roomy = (balancer->roomy + 1) % placement->unassigned;
	}
	return best;
}

/* A loss is spread over as much as the move usefully carries. */
static Weight
merit_of(const Balancer *balancer, int source, Move move)
{
	double carried =
		(double) LESSER(wide_abs(amount_of(balancer, move.vertex)), excess_of(balancer, source));

	return move.gain >= 0 ? move.gain : -(Weight) real_sort_key((double) -move.gain / carried);
}

static void
offer(Balancer *balancer, int source, int v)
{
	if ((amount_of(balancer, v) > 0) != (balancer->placement->part[v] == source))
		return;

	Move move = best_shedding(balancer, source, v);

	if (move.part != NO_PART)
		gain_queue_push(&balancer->queue, v, merit_of(balancer, source, move));
}

static bool
make_shedding(Balancer *balancer, int source, Move move)
{
	Placement *placement = balancer->placement;
	int from = placement->part[move.vertex];
	int count = plan_moves(balancer, move.vertex, move.part);
	Move *moves = balancer->log + balancer->nlogged;
	Wide amount = 0;

	for (int i = 0; i < count; i++)
		amount += amount_of(balancer, moves[i].vertex);
	if (!(from == source ? may_pass(balancer, source, move.part, amount)
	                     : may_pass(balancer, source, from, -amount)) ||
	    !placement_try_moves(placement, moves, count, true))
		return false;
	balancer->nlogged += count;
	for (size_t i = 0; i < placement->cache.nrisen && excess_of(balancer, source) > 0; i++)
		offer(balancer, source, placement->cache.risen[i]);
	return true;
}

/* Offers a few vertices from anywhere. Returns whether the source may take one. */
static bool
offer_strangers(Balancer *balancer, int source)
{
	const Placement *placement = balancer->placement;

	if (placement->contiguity != NULL && placement->bins.bins[source].size > 0)
		return false;
	for (int tries = 0; tries < VERTICES_TRIED_AS_SEED; tries++)
		offer(balancer, source, random_below(balancer->seed, balancer->level->n));
	return balancer->queue.count > 0;
}

/* Waves may circle, so only the deadline is sure to end it. Each turn spends a step. */
static void
shed(Balancer *balancer, int source)
{
	const Buckets *lists[] = {&balancer->members, &balancer->borders};
	int nfailed = 0;

	balancer->queue.count = 0;
	for (int i = 0; i < 2; i++)
		for (int at = lists[i]->first[source]; at < lists[i]->first[source + 1]; at++)
			if (!balancer->in_waves ||
			    balancer->placement->cache.rows[lists[i]->items[at]].count > 0)
				offer(balancer, source, lists[i]->items[at]);
	while (excess_of(balancer, source) > 0 && !is_over(balancer) &&
	       (balancer->queue.count > 0 ||
	        (nfailed < VERTICES_TRIED_AS_SEED &&
	         (!balancer->in_waves || balancer->placement->bins.bins[source].size == 0) &&
	         offer_strangers(balancer, source))))
	{
		Gain top = gain_queue_pop(&balancer->queue, balancer->level->effort);
		Move move = best_shedding(balancer, source, top.vertex);

		if (move.part == NO_PART)
			continue;

		Weight merit = merit_of(balancer, source, move);

		if (balancer->queue.count > 0 && merit < balancer->queue.entries[0].gain)
			gain_queue_push(&balancer->queue, top.vertex, merit);
		else
			nfailed = make_shedding(balancer, source, move) ? 0 : nfailed + 1;
	}
}

/* No wave reaches an empty part, so each takes a vertex from one with an excess. */
static void
seed_empty_parts(Balancer *balancer)
{
	Placement *placement = balancer->placement;

	for (int part = 0; part < placement->unassigned; part++)
		for (int tries = 0; placement->bins.bins[part].size == 0 && !is_over(balancer) &&
		                    tries < VERTICES_TRIED_AS_SEED * placement->unassigned;
		     tries++)
		{
			int v = random_below(balancer->seed, balancer->level->n);
			int from = placement->part[v];

			level_spend(balancer->level, 1);
			if (from == placement->unassigned || excess_of(balancer, from) <= 0 ||
			    placement->bins.bins[from].size == 1 || !placement_fits(placement, v, part, 1))
				continue;

			int count = plan_moves(balancer, v, part);

			if (placement_try_moves(placement, balancer->log + balancer->nlogged, count, true))
				balancer->nlogged += count;
		}
}

/* Appends to the order the parts from which a vertex can carry an excess down to this one. */
static int
climb_from(Balancer *balancer, int part, int *order, int count)
{
	const Placement *placement = balancer->placement;
	const GainCache *cache = &placement->cache;
	int *height = balancer->height;

	for (int at = balancer->borders.first[part]; at < balancer->borders.first[part + 1]; at++)
	{
		int v = balancer->borders.items[at];

		level_spend(balancer->level, 1);
		if (height[placement->part[v]] == UNREACHED && amount_of(balancer, v) > 0 &&
		    !is_over(balancer) && plan_moves(balancer, v, part) > 0)
			height[order[count++] = placement->part[v]] = height[part] + 1;
	}
	for (int at = balancer->members.first[part]; at < balancer->members.first[part + 1]; at++)
	{
		int v = balancer->members.items[at];

		level_spend(balancer->level, 1);
		for (int i = 0; amount_of(balancer, v) < 0 && i < cache->rows[v].count; i++)
		{
			int other = connections_of(cache, v)[i].head;

			if (height[other] == UNREACHED && !is_over(balancer) &&
			    plan_moves(balancer, v, other) > 0)
				height[order[count++] = other] = height[part] + 1;
		}
	}
	return count;
}

/* Lists the parts from the lowest up. A little room is not worth a wave of its own. */
static void
find_heights(Balancer *balancer, int *order)
{
	int nparts = balancer->placement->unassigned;
	double room = 0;
	int nroomy = 0;
	int count = 0;

	for (int part = 0; part < nparts; part++)
		if (excess_of(balancer, part) < 0)
		{
			room -= (double) excess_of(balancer, part);
			nroomy++;
		}
	room = room / GREATER(nroomy, 1) * random_below(balancer->seed, 100) / 100;
	for (int part = 0; part < nparts; part++)
	{
		balancer->height[part] = (double) -excess_of(balancer, part) > room ? 0 : UNREACHED;
		if (balancer->height[part] == 0)
			order[count++] = part;
	}
	random_shuffle(balancer->seed, order, count);
	balancer->height[nparts] = 0;
	for (int at = 0; balancer->in_waves && at < count; at++)
		count = climb_from(balancer, order[at], order, count);
	for (int part = 0; part < nparts; part++)
		if (balancer->height[part] == UNREACHED)
			order[count++] = part;
}

/* Takes one that is broken, by odds in proportion to that. Returns false if there is none. */
static bool
choose_limit(Balancer *balancer)
{
	const Placement *placement = balancer->placement;
	double total = 0;

	for (int load = 0; load < balancer->level->nloads; load++)
		for (int sign = -1; sign <= 1; sign += 2)
		{
			Balancer trial = {balancer->placement, .load = load, .sign = sign};
			double excess = 0;

			for (int part = 0; part < placement->unassigned; part++)
				excess +=
					(double) GREATER(excess_of(&trial, part), 0) * placement->table->scale[load];
			total += excess;
			if (excess > 0 && random_below(balancer->seed, 1024) * total < 1024 * excess)
			{
				balancer->load = load;
				balancer->sign = sign;
			}
		}
	return total > 0;
}

static bool
has_room_in_used_parts(const Balancer *balancer)
{
	double excess = 0;

	for (int part = 0; part < balancer->placement->unassigned; part++)
		if (balancer->placement->bins.bins[part].size > 0)
			excess += (double) excess_of(balancer, part);
	return excess <= 0;
}

static void
run_round(Balancer *balancer, int *order, bool is_stuck)
{
	Placement *placement = balancer->placement;

	if (balancer->in_waves && balancer->sign > 0 && (is_stuck || !has_room_in_used_parts(balancer)))
		seed_empty_parts(balancer);
	balancer->members =
		buckets_by_label(placement->part, balancer->level->n, placement->unassigned);
	balancer->borders = placement_borders(placement);
	find_heights(balancer, order);
	for (int at = placement->unassigned - 1; at >= 0; at--)
		if (excess_of(balancer, order[at]) > 0)
			shed(balancer, order[at]);
	buckets_free(&balancer->members);
	buckets_free(&balancer->borders);
}

void
rebalance(Placement *placement, bool in_waves, int64_t credit, uint64_t *seed)
{
	const Level *level = placement->level;
	Balancer balancer = {placement,
	                     level,
	                     in_waves || placement->contiguity != NULL,
	                     seed,
	                     level->effort->spent + credit,
	                     .height = NEW_ARRAY(int, placement->unassigned + 1),
	                     .branch = NEW_ARRAY(int, LARGEST_BRANCH + 1)};
	int *order = NEW_ARRAY(int, placement->unassigned);
	double least = placement_violation(placement);

	for (int nidle = 0; nidle < IDLE_WAVES && !is_over(&balancer) && choose_limit(&balancer);
	     nidle++)
	{
		run_round(&balancer, order, nidle > 0);

		double violation = placement_violation(placement);

		if (violation < least)
		{
			nidle = violation < least * CLEAR_PROGRESS ? -1 : nidle;
			least = violation;
			balancer.nlogged = 0;
		}
	}
	for (; balancer.nlogged > 0; balancer.nlogged--)
		placement_move(placement, balancer.log[balancer.nlogged - 1].vertex,
		               balancer.log[balancer.nlogged - 1].part);
	host_free(balancer.height);
	host_free(balancer.branch);
	host_free(balancer.queue.entries);
	host_free(balancer.log);
	host_free(order);
}
