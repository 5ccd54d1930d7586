/*
 * Simulated annealing on the whole cost, by random moves and swaps. The prices keep it to the edge
 * of what is feasible. While a limit is broken, most proposals are about that limit.
 */
#include <math.h>

#include "heuristic/split/goal/measures.h"
#include "heuristic/split/refine/refiner.h"
#include "heuristic/split/refine/sampler.h"

typedef struct Annealer
{
	Partition *partition;
	Sampler sampler;
	double unit; /* of the penalties */
	double heat;
	double grain;               /* about what a move costs */
	int nclimbs;                /* moves of this period that cost more than a tie */
	const Shortlist *shortlist; /* or NULL */
	bool pays_for_parts;        /* a part that is not empty costs something */
	bool was_feasible;          /* at some time in this period */
} Annealer;

/* What a proposal may cost. */
static inline double
draw_allowance(const Annealer *annealer)
{
	return -annealer->heat *
	       logf((float) (random_below(annealer->sampler.seed, 1 << 23) + 1) / (1 << 23));
}

static void
propose(Annealer *annealer, Move move, int partner)
{
	Partition *partition = annealer->partition;
	Move moves[2] = {move, {partner, partition->part[move.vertex]}};

	if (!filter_may_allow(partition, move.vertex, move.part) ||
	    (partner != NO_VERTEX && !filter_may_allow(partition, partner, moves[1].part)))
		return;

	double allowed = draw_allowance(annealer);
	Weight gain = partition_gain(partition, move.vertex, move.part) +
	              (partner != NO_VERTEX ? partition_gain(partition, partner, moves[1].part) : 0);

	/* Nothing could make up for that. */
	if ((double) -gain > allowed && partition->penalties->broken.count == 0 &&
	    partition->meters == NULL)
		return;
	level_spend(partition->level, 2 * (int64_t) partition->bins.nloads);

	Delta delta = partition_delta(partition, move, partner);
	size_t length = partition->nlogged;
	double before = partition_rise(partition);

	allowed -= annealer->unit * delta.penalty;
	if ((double) delta.cost + delta.charge > allowed ||
	    !filter_apply(partition, moves, partner != NO_VERTEX ? 2 : 1, false))
		return;
	if (partition_rise(partition) - before > allowed)
	{
		partition_undo(partition, length);
		return;
	}
	annealer->nclimbs += (double) delta.cost + delta.charge + annealer->unit * delta.penalty >
	                     annealer->grain / HEAT_RANGE;
	annealer->was_feasible |= partition->penalties->broken.count == 0;
	partition_keep_if_better(partition);
}

/* Of a few that are empty, the one that suits the vertex best; or NO_PART. */
static int
draw_empty_part(const Annealer *annealer, int v)
{
	const Partition *partition = annealer->partition;
	double least = INFINITY;
	int best = NO_PART;

	for (int tries = LESSER(partition->nparts, SAMPLE_SIZE); tries > 0; tries--)
	{
		int part = random_below(annealer->sampler.seed, partition->nparts);

		level_spend(partition->level, 2);
		if (partition->members[part].count > 0 || !filter_may_allow(partition, v, part))
			continue;

		Delta delta = partition_delta(partition, (Move){v, part}, NO_VERTEX);

		best = (double) delta.cost + delta.charge < least ? part : best;
		least = fmin(least, (double) delta.cost + delta.charge);
	}
	return best;
}

/*
 * The vertex's whole part moves to an empty one, as a depot does to another site (Teitz and Bart).
 */
static void
propose_relocation(Annealer *annealer, int v)
{
	Partition *partition = annealer->partition;
	const Urn *members = &partition->members[partition->part[v]];
	int to = draw_empty_part(annealer, v);
	int count = to != NO_PART ? members->count : 0;
	Move *moves = NEW_ARRAY(Move, count);
	size_t length = partition->nlogged;
	double before = partition_rise(partition) + annealer->unit * partition->penalties->total;

	level_spend(partition->level, 4 * (int64_t) count);
	for (int i = 0; i < count; i++)
		moves[i] = (Move){members->items[i], to};
	if (count > 0 && filter_apply(partition, moves, count, true) &&
	    partition_rise(partition) + annealer->unit * partition->penalties->total - before <=
	        draw_allowance(annealer))
		partition_keep_if_better(partition);
	else
		partition_undo(partition, length);
	host_free(moves);
}

/* A part from its shortlist, beside it, or else any. NO_PART if that would leave one in pieces. */
static int
draw_target(const Annealer *annealer, int v, int dice)
{
	const Partition *partition = annealer->partition;
	uint64_t *seed = annealer->sampler.seed;
	int nconnections = v != NO_VERTEX ? partition->cache.rows[v].count : 0;

	if (annealer->pays_for_parts && partition->contiguity == NULL && dice % 4 > 0 &&
	    (v == NO_VERTEX || level_degree(partition->level, v) == 0))
		return partition->part[random_below(seed, partition->level->n)];
	if (v != NO_VERTEX && annealer->shortlist != NULL &&
	    dice % 16 >= (level_degree(partition->level, v) > 0 ? 8 : 1))
		return shortlist_of(
			annealer->shortlist,
			v)[(int) (annealer->shortlist->length * random_share(seed) * (1 - random_share(seed)))];
	if (nconnections > 0 && (dice % 4 > 0 || (partition->contiguity != NULL && dice / 4 > 0)))
		return connections_of(&partition->cache, v)[random_below(seed, nconnections)].head;

	int to = partition->model->may_be_empty && dice / 4 % 2 == 1
	             ? partition->part[random_below(seed, partition->level->n)]
	             : random_below(seed, partition->nparts);

	return partition->contiguity != NULL && v != NO_VERTEX && partition->members[to].count > 0
	           ? NO_PART
	           : to;
}

/* A member of the one part that might well go to the other. */
static int
draw_partner(const Annealer *annealer, int part, int other)
{
	const Shortlist *shortlist = annealer->shortlist;
	int partner = NO_VERTEX;

	if (shortlist == NULL)
		return draw_member(&annealer->sampler, part, other);
	for (int tries = 0; tries < FEW_TRIES; tries++)
	{
		level_spend(shortlist->level, 1);
		partner = urn_draw(&annealer->partition->members[part], annealer->sampler.seed);
		for (int i = 0; i < shortlist->length; i++)
			if (partner == NO_VERTEX || shortlist_of(shortlist, partner)[i] == other)
				return partner;
	}
	return partner;
}

static void
take_step(Annealer *annealer)
{
	const Partition *partition = annealer->partition;
	Sampler *sampler = &annealer->sampler;
	int dice = random_below(sampler->seed, 2048);
	int limit = dice % 4 > 0 ? urn_draw(&partition->penalties->broken, sampler->seed) : -1;
	int v = limit >= 0 ? draw_culprit(sampler, limit)
	                   : random_below(sampler->seed, partition->level->n);

	if (limit < 0 && partition->cache.rows[v].count == 0)
		v = draw_member(sampler, partition->part[v], NO_PART);

	int from = v != NO_VERTEX ? partition->part[v] : draw_part_of_limit(sampler, limit);

	level_spend(partition->level, 3 + (v != NO_VERTEX ? partition->cache.rows[v].count / 8 : 0));
	if (annealer->pays_for_parts && v != NO_VERTEX &&
	    random_below(sampler->seed,
	                 FEW_TRIES * (SAMPLE_SIZE / 2 + partition->members[from].count)) < 2)
	{
		propose_relocation(annealer, v);
		return;
	}
	if (v != NO_VERTEX && dice / 256 == 0 && annealer->shortlist == NULL &&
	    partition->contiguity == NULL)
	{
		int count;
		const int *likes = draw_likes(sampler, v, &count);
		int like = likes[random_below(sampler->seed, count)];

		propose(annealer, (Move){v, partition->part[like]}, like);
		return;
	}

	int to = draw_target(annealer, v, dice / 4 % 16);

	if (to == from || from == NO_PART || to == NO_PART)
		return;

	/* One comes the other way, or the vertex goes, or both. */
	int kind = v == NO_VERTEX ? 0 : dice / 64 % 4;
	int partner = kind == 1 ? NO_VERTEX : draw_partner(annealer, to, from);

	if (kind > 0)
		propose(annealer, (Move){v, to}, partner);
	else if (partner != NO_VERTEX)
		propose(annealer, (Move){partner, from}, NO_VERTEX);
}

static bool
pays_for_parts(const Model *model)
{
	for (const Meter *meter = model->meters; meter < model->meters + model->nmeters; meter++)
		if (meter->weight > 0 && meter->measure->ops == &parts_used_measure &&
		    !model->may_be_empty && !model->are_alike)
			return true;
	return false;
}

/*
 * The heat follows the share of steps that climb, which falls as time runs out. The prices start
 * high, rise slowly where a limit is broken, and all fall after a period in which none was.
 */
void
anneal(Partition *partition, Budget budget)
{
	const Model *model = partition->model;
	const Level *level = partition->level;
	double credit = (double) (budget.deadline - level->effort->spent);
	double grain = model->grain > 0 ? model->grain
	                                : partition_unit(partition) * model->rules.nelements / level->n;
	double first_share =
		FIRST_CLIMBS * fmin(1, credit / level->n / LONG_ANNEALING) * random_share(budget.seed);
	int period =
		SAMPLE_SIZE + partition->nparts * (partition->bins.nloads + (partition->meters != NULL));
	double rise = fmin(exp(PRICE_DRIFT * period / credit), PRICE_RISE);
	Annealer annealer = {partition,
	                     sampler_create(partition, budget.seed),
	                     grain * MANY_PARTS,
	                     grain / SAMPLE_SIZE,
	                     grain,
	                     .pays_for_parts = pays_for_parts(model),
	                     .shortlist = model->shortlist != NULL && model->shortlist->level == level
	                                      ? model->shortlist
	                                      : NULL};

	while (!is_spent(partition, budget))
	{
		double share = first_share *
		               pow(COOLING, 1 - (double) (budget.deadline - level->effort->spent) / credit);

		annealer.nclimbs = 0;
		annealer.was_feasible = partition->penalties->broken.count == 0;
		for (int i = 0; i < period && !is_spent(partition, budget); i++)
			take_step(&annealer);
		annealer.heat *= exp(fmax(share * period - annealer.nclimbs, -SAMPLE_SIZE) /
		                     (SAMPLE_SIZE + share * period * FEW_TRIES));
		annealer.heat =
			fmin(fmax(annealer.heat, grain / HEAT_RANGE / FEW_TRIES), grain * FEW_TRIES);

		double fall = annealer.was_feasible ? fmax(pow(rise, -3 * FEW_TRIES), 1 / PRICE_RISE) : 1;

		penalties_adapt(partition->penalties, rise, fall, budget.seed, level->effort);
		annealer.unit = fmax(annealer.unit * fall, grain / SAMPLE_SIZE);
	}
	sampler_destroy(&annealer.sampler);
}
