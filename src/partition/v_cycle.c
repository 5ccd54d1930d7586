/* Coarsens, tries several first splits, and repairs and refines the best at each level down. */
#include "partition/v_cycle.h"

#include <math.h>

#include "core/union_find.h"
#include "multilevel/coarsen.h"
#include "partition/bisect.h"
#include "partition/grow.h"
#include "partition/pack.h"
#include "partition/refine.h"
#include "partition/tuning.h"

typedef enum Start
{
	START_MERGE,
	START_GROW,
	START_BISECT,
	START_BISECT_LOOSELY,
	NSTARTS
} Start;

static double
greatest_demand(const Rules *rules)
{
	double demand = 1;

	for (int load = 0; load < rules->nloads; load++)
		demand = GREATER(demand, rules_demand(rules, load));
	return demand;
}

/* Enough parts that each can have some slack. */
static int
likely_parts(const Goal *goal, double slack)
{
	double wanted = ceil(greatest_demand(goal->rules) * slack);

	return goal->exactly || wanted > goal->most ? goal->most
	                                            : GREATER((int) wanted, LESSER(2, goal->most));
}

/* Large vertices cannot meet a tight limit, so a coarse level's is looser by about one of them. */
static Wide *
limits_at(const Goal *goal, const Level *level)
{
	const Rules *rules = goal->rules;
	Wide *limits = host_copy(rules->limits, rules->nloads, sizeof(Wide));

	for (int load = 0; level->n < rules->nelements && load < rules->nloads; load++)
	{
		Wide total = rules->totals[load];

		limits[load] = GREATER(limits[load], total / goal->most + total / level->n);
	}
	return limits;
}

/* Each empty bin takes a vertex that has company, those of least degree first. */
static void
fill_empty_bins(Bins *bins)
{
	const Level *level = bins->level;
	Keyed *by_degree = NULL;

	for (int bin = 0, at = 0; bin < bins->count; bin++)
	{
		host_tick_at(bin);
		if (bins->bins[bin].size > 0)
			continue;
		if (by_degree == NULL)
		{
			by_degree = NEW_ARRAY(Keyed, level->n);
			for (int v = 0; v < level->n; v++)
				by_degree[v] = (Keyed){level_degree(level, v), v};
			sort_keyed(by_degree, level->n);
		}
		while (bins->bins[bins->of[by_degree[at].item]].size == 1)
			at++;
		bins_move(bins, by_degree[at].item, bin);
	}
	host_free(by_degree);
}

/* Past the caches each step is slower, so a very large level gets fewer passes. */
static int64_t
refining_credit(const Level *level)
{
	int64_t size = level_size(level);

	return LEAST_REFINING + LESSER(REFINING_PASSES * size, FEWEST_PASSES * size + FULL_REFINING);
}

/* Returns whether the loads are then within their limits. */
static bool
refine_split(Goal *goal, const Level *level, const Wide *limits, Split *split)
{
	int with_spares =
		goal->exactly ? goal->most : LESSER(goal->most, split->nparts + split->nparts / 8 + 1);
	int nbins = GREATER(split->nparts, with_spares);
	Bins bins = bins_create(level, goal->rules, nbins, limits);
	bool within = true;

	bins_fill(&bins, split->part);
	host_free(split->part);
	if (goal->exactly)
		fill_empty_bins(&bins);
	refine(&bins, &(Refinement){goal->exactly, refining_credit(level), &goal->seed});
	for (int bin = 0; bin < nbins; bin++)
		within &= !bin_is_overloaded(&bins, bin);
	split->part = bins_finish(&bins);
	split->nparts = renumber_labels(split->part, level->n, nbins);
	return within;
}

static int64_t
packing_credit(const Level *level)
{
	int64_t n = LESSER(level->n, LEAST_PACKING);

	/* A few vertices have only so many packings. */
	return PACKING_PASSES * level_size(level) +
	       LESSER(n * n, LEAST_PACKING / PACKING_PASSES / n) * n * PACKING_PASSES;
}

/* Unless `obedient`, the split may break any rule; else only the loads' limits. */
static void
settle(Goal *goal, const Level *level, Split *split, bool obedient)
{
	bool finest = level->n == goal->rules->nelements;
	Wide *limits = limits_at(goal, level);
	Packing packing = {goal->rules, limits,
	                   goal->most,  finest ? packing_credit(level) : level_size(level),
	                   &goal->seed, obedient};

	if (!obedient || split->nparts > goal->most || !refine_split(goal, level, limits, split))
	{
		split->nparts = pack(level, split->part, split->nparts, &packing);
		refine_split(goal, level, limits, split);
	}
	host_free(limits);
}

/* From a settled split of the coarsest level. Frees the steps. */
static Split
descend(Goal *goal, Steps *steps, Split split)
{
	while (steps->count > 1)
	{
		split.part = steps_descend(steps, split.part);
		settle(goal, coarsest(steps), &split, true);
	}
	split.cost = level_cost(coarsest(steps), split.part, split.nparts);
	steps_free(steps);
	return split;
}

static Split
first_split(Goal *goal, const Level *level, Start start)
{
	const Rules *rules = goal->rules;
	Steps steps = coarsen(
		level, &(Coarsening){rules, rules->limits, NULL,
	                         start == START_MERGE ? (goal->exactly ? goal->most : 1) : level->n,
	                         true, &goal->seed});
	Split split = {.nparts = coarsest(&steps)->n};

	if (start == START_MERGE)
		split.part = identity_array(split.nparts);
	else if (start == START_GROW)
	{
		split.part = grow_bins(
			level, rules, goal->most,
			GROWING_PASSES * (level_size(level) + rules->nelements) + LEAST_GROWING, &goal->seed);
		split.nparts = renumber_labels(split.part, level->n, level->n);
	}
	else
	{
		split.nparts = likely_parts(goal, start == START_BISECT ? SLACK : LOOSE_SLACK);
		split.part = bisect_recursively(level, rules, split.nparts, &goal->seed);
	}
	settle(goal, coarsest(&steps), &split,
	       rules->rest == NULL || start == START_MERGE || start == START_GROW);
	split = descend(goal, &steps, split);
	return split;
}

/* A cluster takes a small share of each limit, but any one vertex can be in a cluster. */
static Steps
coarsen_for(Goal *goal, const Level *level, const int *zone, int enough, int share)
{
	const Rules *rules = goal->rules;
	Wide *limits = NEW_ARRAY(Wide, rules->nloads);

	for (int load = 0; load < rules->nloads; load++)
	{
		limits[load] = rules->limits[load] / share;
		for (int v = 0; v < level->n; v++)
		{
			host_tick_at(v);
			limits[load] = GREATER(limits[load], level_loads(level, v)[load]);
		}
	}

	Steps steps =
		coarsen(level, &(Coarsening){rules, limits, zone, enough, zone != NULL, &goal->seed});

	host_free(limits);
	return steps;
}

/* Where parts are many and their number is free, merging does as well in a tenth of the time. */
static int
count_starts(const Goal *goal)
{
	int loose = likely_parts(goal, LOOSE_SLACK);

	if (loose > MANY_PARTS && loose < goal->most)
		return START_BISECT;
	return loose > likely_parts(goal, SLACK) ? NSTARTS : START_BISECT_LOOSELY;
}

Split
split_afresh(Goal *goal, const Level *level, bool coarsening)
{
	int64_t enough =
		GREATER((int64_t) likely_parts(goal, 1) * VERTICES_PER_PART, COARSEST_VERTICES);
	Steps steps = coarsen_for(
		goal, level, NULL, coarsening ? (int) LESSER(enough, level->n) : level->n, SHARES_AFRESH);
	int64_t deadline = level->effort->spent + STARTING_PASSES * level_size(level);
	int nstarts = count_starts(goal);
	Split best = {0};

	for (int tries = 0; tries < nstarts || (tries < MAX_STARTS && level->effort->spent < deadline);
	     tries++)
	{
		bool bisects = tries % 2 == 0 && nstarts > START_BISECT;
		int start = tries < nstarts ? tries : bisects ? START_BISECT : tries / 2 % nstarts;

		keep_better_split(goal, &best, first_split(goal, coarsest(&steps), start));
	}
	return descend(goal, &steps, best);
}

/* Labels the vertices by the pair of parts that they are in. */
static int *
overlay(const Split *split, const Split *other, int n)
{
	Buckets parts = buckets_by_label(split->part, n, split->nparts);
	int *zone = NEW_ARRAY(int, n);
	int *latest = NEW_ZEROED(int, other->nparts); /* one more than a place in `parts` */

	for (int part = 0; part < split->nparts; part++)
		for (int at = parts.first[part]; at < parts.first[part + 1]; at++)
		{
			int *place = &latest[other->part[parts.items[at]]];

			host_tick_at(at);
			if (*place <= parts.first[part])
				*place = at + 1;
			zone[parts.items[at]] = *place;
		}
	buckets_free(&parts);
	host_free(latest);
	return zone;
}

Split
v_cycle(Goal *goal, const Level *level, const Split *split, const Split *other)
{
	int *zone = overlay(split, other, level->n);
	Steps steps = coarsen_for(goal, level, zone, split->nparts, SHARES_AGAIN);
	Split again = {steps_carry_up(&steps, split->part), split->nparts};

	host_free(zone);
	settle(goal, coarsest(&steps), &again, true);
	return descend(goal, &steps, again);
}

void
join_parts(Goal *goal, const Level *level, Split *split)
{
	const Rules *rules = goal->rules;
	int least = rules_least_parts(rules);

	if (goal->exactly || split->nparts <= least)
		return;

	Level *parts = level_contract(level, split->part, split->nparts);
	int *joined = identity_array(parts->n);

	split->nparts = pack(
		parts, joined, parts->n,
		&(Packing){rules, rules->limits, least, packing_credit(level), &goal->seed, true, true});
	split->cost = level_cost(parts, joined, split->nparts);
	for (int v = 0; v < level->n; v++)
	{
		host_tick_at(v);
		split->part[v] = joined[split->part[v]];
	}
	level_destroy(parts);
	host_free(joined);
}
