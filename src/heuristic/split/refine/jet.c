/*
 * In a graph with hubs, a dense core should fill a part, at the price of leaves that can go
 * anywhere. No move within the limits leads there. So each round moves all that gain by it, or
 * nearly, and then sheds what loses least for its size (Gilbert, Madduri, Boman and Rajamanickam's
 * Jet).
 */
#include "heuristic/split/refine/refiner.h"

typedef struct Jet
{
	Partition *partition;
	int round;
	int *moved;  /* by vertex: the round in which it last moved of its own accord */
	int *target; /* by vertex: where it wants to go in this round, or NO_PART */
	Weight *gain;
	int *wanting;
} Jet;

/* Returns the number that want to move. Clusters may do so at a greater loss. */
static int
find_targets(Jet *jet)
{
	const GainCache *cache = &jet->partition->cache;
	bool is_finest = cache->level->n == jet->partition->model->rules.nelements;
	int count = 0;

	level_spend(cache->level, cache->level->n);
	for (int v = 0; v < cache->level->n; v++)
	{
		Weight own = cache->rows[v].own;

		jet->target[v] = NO_PART;
		if (cache->rows[v].count == 0 || jet->moved[v] == jet->round - 1)
			continue;
		level_spend(cache->level, cache->rows[v].count);

		Arc best = strongest_connection(cache, v);

		if (own - best.weight > (own - 1) / 8 * (is_finest ? 3 : 5) ||
		    !filter_may_allow(jet->partition, v, best.head))
			continue;
		jet->target[jet->wanting[count++] = v] = best.head;
		jet->gain[v] = best.weight - own;
	}
	return count;
}

/* Its gain if each neighbour that gains more has moved. */
static bool
still_gains(const Jet *jet, int v)
{
	const Level *level = jet->partition->level;
	const int *part = jet->partition->part;
	Weight gain = jet->gain[v];

	level_spend(level, 1 + level->first[v + 1] - level->first[v]);
	for (const Arc *arc = level->arcs + level->first[v]; arc < level->arcs + level->first[v + 1];
	     arc++)
	{
		int u = arc->head;

		if (jet->target[u] == NO_PART || jet->gain[u] < jet->gain[v] ||
		    (jet->gain[u] == jet->gain[v] && u > v))
			continue;
		gain += arc->weight * ((jet->target[u] == jet->target[v]) - (jet->target[u] == part[v]) -
		                       (part[u] == jet->target[v]) + (part[u] == part[v]));
	}
	return gain >= 0;
}

static void
run_round(Jet *jet)
{
	Partition *partition = jet->partition;
	int nwanting = find_targets(jet);
	int count = 0;

	for (int i = 0; i < nwanting; i++)
		if (still_gains(jet, jet->wanting[i]))
			jet->wanting[count++] = jet->wanting[i];
	for (int i = 0; i < count; i++)
	{
		int v = jet->wanting[i];

		jet->moved[v] = jet->round;
		if (partition->bins.bins[partition->part[v]].size > 1 &&
		    partition_fits(partition, v, partition->part[v], -1))
			filter_apply(partition, &(Move){v, jet->target[v]}, 1, false);
	}
}

/*
 * The unassigned are in no part that could shed them again. A core may gather in one part over many
 * rounds, so a clear gain buys more time.
 */
void
refine_by_jet(Partition *partition, Budget budget)
{
	if (partition->nunassigned > 0)
		return;

	int n = partition->level->n;
	Jet jet = {partition,        1, filled_array(n, -1), NEW_ARRAY(int, n), NEW_ARRAY(Weight, n),
	           NEW_ARRAY(int, n)};
	int64_t credit = budget.deadline - partition->level->effort->spent;
	int64_t end = budget.deadline + FEW_TRIES * credit;
	double clear_gain = 2 * LEAST_GAIN * gain_cache_boundary(&partition->cache);

	budget.deadline -= partition->movers != NULL ? credit / 2 : 0; /* shedding moves is dear */
	for (int nidle = 0; nidle < JET_PATIENCE && !is_spent(partition, budget); jet.round++)
	{
		Weight before = partition->kept_cost;

		run_round(&jet);
		shed_overloads(partition, (Budget){budget.deadline + credit, budget.seed});
		nidle = partition_keep_if_better(partition) ? 0 : nidle + 1;
		if ((double) (before - partition->kept_cost) > clear_gain)
			budget.deadline =
				LESSER(GREATER(budget.deadline, partition->level->effort->spent + credit / 3), end);
	}
	host_free(jet.moved);
	host_free(jet.target);
	host_free(jet.gain);
	host_free(jet.wanting);
}
