/*
 * Simulated annealing on the whole cost, by random moves and swaps. The prices keep it to the edge
 * of what is feasible. While a limit is broken, most proposals are about that limit.
 */
#include <math.h>

#include "heuristic/split/refine/refiner.h"
#include "heuristic/split/refine/sampler.h"

typedef struct Annealer
{
	Partition *partition;
	Sampler sampler;
	double unit; /* of the penalties */
	double heat;
} Annealer;

static void
propose(Annealer *annealer, Move move, int partner)
{
	Partition *partition = annealer->partition;
	Move moves[2] = {move, {partner, partition->part[move.vertex]}};

	if (!filter_may_allow(partition, move.vertex, move.part) ||
	    (partner != NO_VERTEX && !filter_may_allow(partition, partner, moves[1].part)))
		return;

	double allowed = -annealer->heat *
	                 logf((float) (random_below(annealer->sampler.seed, 1 << 23) + 1) / (1 << 23));
	Weight gain = partition_gain(partition, move.vertex, move.part) +
	              (partner != NO_VERTEX ? partition_gain(partition, partner, moves[1].part) : 0);

	/* Nothing could make up for that. */
	if ((double) -gain > allowed && partition->penalties->broken.count == 0 &&
	    partition->model->goals == NULL)
		return;
	level_spend(partition->level, 2 * (int64_t) partition->bins.nloads);

	Delta delta = partition_delta(partition, move, partner);
	size_t length = partition->nlogged;
	Weight before = partition->cost;

	allowed -= annealer->unit * delta.penalty;
	if ((double) delta.cost > allowed ||
	    !filter_apply(partition, moves, partner != NO_VERTEX ? 2 : 1, false))
		return;
	if ((double) (partition->cost - before) > allowed)
		partition_undo(partition, length);
	else
		partition_keep_if_better(partition);
}

static void
take_step(Annealer *annealer)
{
	const Partition *partition = annealer->partition;
	const Sampler *sampler = &annealer->sampler;
	int dice = random_below(sampler->seed, 256);
	int limit = dice % 4 > 0 ? urn_draw(&partition->penalties->broken, sampler->seed) : -1;
	int v = limit >= 0
	            ? draw_culprit(sampler, limit)
	            : draw_member(sampler,
	                          partition->part[random_below(sampler->seed, partition->level->n)],
	                          NO_PART);
	int from = v != NO_VERTEX ? partition->part[v] : part_of_limit(partition, limit);
	int nconnections = v != NO_VERTEX ? partition->cache.rows[v].count : 0;
	bool goes_far = nconnections == 0 ||
	                (dice / 4 % 4 == 0 && (partition->contiguity == NULL || dice / 64 == 0));
	int to =
		goes_far
			? random_below(sampler->seed, partition->nparts)
			: connections_of(&partition->cache, v)[random_below(sampler->seed, nconnections)].head;

	level_spend(partition->level, 3 + nconnections / 2);
	if (to == from || from == NO_PART ||
	    (partition->contiguity != NULL && v != NO_VERTEX && goes_far &&
	     partition->members[to].count > 0))
		return;

	/* One comes the other way, or the vertex goes, or both. */
	int kind = v == NO_VERTEX ? 0 : dice / 16 % 4;
	int partner = kind == 1 ? NO_VERTEX : draw_member(sampler, to, from);

	if (kind > 0)
		propose(annealer, (Move){v, to}, partner);
	else if (partner != NO_VERTEX)
		propose(annealer, (Move){partner, from}, NO_VERTEX);
}

/* A limit is broken for about one period in so many as there are parts. */
void
anneal(Partition *partition, Budget budget)
{
	Effort *effort = partition->level->effort;
	double credit = (double) (budget.deadline - effort->spent);
	double unit = partition_unit(partition);
	double first_heat = LAST_HEAT * (2 + random_below(budget.seed, 100) / 25.0);
	double fall = pow(PRICE_RISE, -1.0 / partition->nparts);
	Annealer annealer = {partition, sampler_create(partition, budget.seed), FIRST_PRICE / 8 * unit};

	unit *= (double) partition->model->rules.nelements / partition->level->n;
	while (!is_spent(partition, budget))
	{
		annealer.heat =
			unit * LAST_HEAT *
			pow(first_heat / LAST_HEAT, (double) (budget.deadline - effort->spent) / credit);
		for (int i = SAMPLE_SIZE + partition->nparts * partition->bins.nloads;
		     i > 0 && !is_spent(partition, budget); i--)
			take_step(&annealer);
		penalties_adapt(partition->penalties, PRICE_RISE, fall, budget.seed, effort);
	}
	sampler_destroy(&annealer.sampler);
}
