/*
 * Spends the allowance for moves as a knapsack is filled: the move that gains most for what it
 * uses goes first. Gains mostly shrink as moves are made, so a vertex is looked at again only when
 * it comes to the top (Minoux's lazy greedy method).
 */
#include "base/container/gain_queue.h"
#include "heuristic/split/refine/refiner.h"

/* What a move that is free counts as using, in mean elements. */
#define NO_TOLL 1e-9

typedef struct Spender
{
	Partition *partition;
	Budget budget;
	int held;                     /* a vertex that stays where it is, or NO_VERTEX */
	int targets[2 * SAMPLE_SIZE]; /* all parts; or the latest that were best, and some others */
	int ntargets;
	int oldest;   /* of those that were best */
	Weight *keys; /* by vertex: of its latest entry in the queue, or 0 */
	GainQueue queue;
} Spender;

typedef struct Bargain
{
	Move move;
	double rate;
} Bargain;

/* A limit that is broken comes before any goal. */
static double
gain_of(const Partition *partition, Delta delta)
{
	return -((double) delta.cost + delta.charge +
	         VIOLATION_GRAINS * partition->model->grain * delta.penalty);
}

static void
consider(const Spender *spender, int part, Bargain *best)
{
	const Partition *partition = spender->partition;
	Move move = {best->move.vertex, part};

	if (move.vertex == spender->held || !filter_may_allow(partition, move.vertex, part))
		return;

	Delta delta = partition_delta(partition, move, NO_VERTEX);
	double rate = gain_of(partition, delta) / GREATER(delta.toll, NO_TOLL);

	if (delta.penalty <= 0 && rate > best->rate)
		*best = (Bargain){move, rate};
}

static void
favour(Spender *spender, int part)
{
	for (int i = 0; i < SAMPLE_SIZE; i++)
		if (spender->targets[i] == part)
			return;
	spender->targets[spender->oldest] = part;
	spender->oldest = (spender->oldest + 1) % SAMPLE_SIZE;
}

/* Its rate is 0 if no move gains. */
static Bargain
best_bargain(Spender *spender, int v)
{
	const Partition *partition = spender->partition;
	Bargain best = {{v, NO_PART}};
	bool samples = spender->ntargets < partition->nparts;

	level_spend(partition->level, spender->ntargets);
	for (int i = 0; i < spender->ntargets; i++)
		consider(spender,
		         samples && i >= SAMPLE_SIZE ? random_below(spender->budget.seed, partition->nparts)
		                                     : spender->targets[i],
		         &best);
	for (int i = 0; samples && i < partition->cache.rows[v].count; i++)
		consider(spender, connections_of(&partition->cache, v)[i].head, &best);
	if (samples && best.rate > 0)
		favour(spender, best.move.part);
	return best;
}

static void
enqueue(Spender *spender, Bargain bargain)
{
	Weight key = spender->keys[bargain.move.vertex] = (Weight) real_sort_key(bargain.rate);

	if (bargain.rate > 0)
		gain_queue_push(&spender->queue, bargain.move.vertex, key);
}

/* Returns whether it moved any. */
static bool
spend_once(Spender *spender)
{
	Partition *partition = spender->partition;
	const GainCache *cache = &partition->cache;
	size_t length = partition->nlogged;

	for (int v = 0; v < partition->level->n && !is_spent(partition, spender->budget); v++)
		enqueue(spender, best_bargain(spender, v));
	while (spender->queue.count > 0 && !is_spent(partition, spender->budget))
	{
		Gain top = gain_queue_pop(&spender->queue, partition->level->effort);

		if (top.gain != spender->keys[top.vertex])
			continue;

		Bargain bargain = best_bargain(spender, top.vertex);

		spender->keys[top.vertex] = 0;
		if ((Weight) real_sort_key(bargain.rate) < top.gain)
			enqueue(spender, bargain);
		else if (filter_apply(partition, &bargain.move, 1, false))
			for (size_t i = 0; i < cache->nrisen; i++)
				enqueue(spender, best_bargain(spender, cache->risen[i]));
	}
	return partition->nlogged > length;
}

/* Of those that have left their start, about that share goes back, as far as the limits allow. */
static void
take_back(Partition *partition, double share, uint64_t *seed)
{
	for (int v = 0; v < partition->level->n; v++)
	{
		level_spend(partition->level, 1);
		foreach_entry (start, level_starts(partition->level), v)
		{
			Move move = {v, start->head};

			if (move.part < partition->nparts && filter_may_allow(partition, v, move.part) &&
			    random_share(seed) <= share)
			{
				Delta delta = partition_delta(partition, move, NO_VERTEX);

				if (delta.penalty <= 0 && delta.toll < 0)
					filter_apply(partition, &move, 1, false);
			}
		}
	}
}

/* Moves open up others, which only a second look at all the vertices finds. */
static void
spend_twice(Spender *spender, double blur)
{
	if (spender->partition->meters != NULL)
		meters_blur(spender->partition->meters, blur);
	if (spend_once(spender))
		spend_once(spender);
}

/* It keeps the state that it ends in, if that is better. */
static void
spend(Partition *partition, Budget budget, double blur, int held)
{
	Spender spender = {partition, budget, held,
	                   .ntargets = LESSER(partition->nparts, 2 * SAMPLE_SIZE),
	                   .keys = NEW_ZEROED(Weight, partition->level->n)};

	for (int i = 0; i < spender.ntargets; i++)
		spender.targets[i] = i;
	if (blur > 0)
		spend_twice(&spender, blur);
	spend_twice(&spender, 0);
	host_free(spender.keys);
	host_free(spender.queue.entries);
	partition_keep_if_better(partition);
}

void
spend_plainly(Partition *partition, Budget budget)
{
	take_back(partition, 1, budget.seed);
	spend(partition, budget, 0, NO_VERTEX);
}

void
spend_with_foresight(Partition *partition, Budget budget)
{
	take_back(partition, 1, budget.seed);
	spend(partition, budget, BLUR, NO_VERTEX);
}

void
spend_some_again(Partition *partition, Budget budget)
{
	take_back(partition, random_share(budget.seed) / 2, budget.seed);
	spend(partition, budget,
	      random_below(budget.seed, 2) == 0 ? BLUR * random_share(budget.seed) : 0, NO_VERTEX);
}

static Delta
delta_of_leaving(const Partition *partition, int v)
{
	int unassigned = partition->nparts;

	return partition_delta(partition, (Move){v, unassigned}, NO_VERTEX);
}

/*
 * The one that costs most where it is, of those that could move; or NO_VERTEX if none stands out.
 */
static int
find_misfit(const Partition *partition)
{
	double most = MISFIT_GRAINS * partition->model->grain;
	int misfit = NO_VERTEX;

	for (int v = 0; v < partition->level->n; v++)
	{
		double gain = -delta_of_leaving(partition, v).charge;

		if (gain > most && !level_is_pinned(partition->level, v) &&
		    movers_could_afford(partition->movers, v))
		{
			most = gain;
			misfit = v;
		}
	}
	return misfit;
}

/* By what it would lose there, once all moves are taken back. For host_free. */
static Keyed *
rank_targets(Partition *partition, int v, uint64_t *seed, int *count)
{
	Keyed *targets = NEW_ARRAY(Keyed, partition->nparts);

	take_back(partition, 1, seed);

	double leaving = gain_of(partition, delta_of_leaving(partition, v));

	*count = 0;
	for (int part = 0; part < partition->nparts; part++)
		if (filter_may_allow(partition, v, part))
		{
			double gain =
				gain_of(partition, partition_delta(partition, (Move){v, part}, NO_VERTEX));

			targets[(*count)++] = (Keyed){real_sort_key(GREATER(leaving - gain, 0)), part};
		}
	sort_keyed(targets, *count);
	return targets;
}

/* A vertex that no part has room for loses by any move, until others have made way there. */
void
spend_on_a_misfit(Partition *partition, Budget budget)
{
	int v = find_misfit(partition);
	int count = 0;
	Keyed *targets = v != NO_VERTEX ? rank_targets(partition, v, budget.seed, &count) : NULL;

	for (int i = 0; i < LESSER(count, MISFIT_TARGETS); i++)
	{
		Move move = {v, targets[i].item};

		take_back(partition, 1, budget.seed);
		if (filter_may_allow(partition, v, move.part) && filter_apply(partition, &move, 1, false))
			spend(partition, budget, BLUR, v);
		partition_undo(partition, 0);
	}
	host_free(targets);
}
