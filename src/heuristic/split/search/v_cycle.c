/*
 * Coarsens, tries several first splits (merging up to the limits, greedy growth, recursive
 * bisection), and repairs and refines the best at each level down. Given two splits, it coarsens
 * only what both keep together, and refines the better one from there.
 */
#include "heuristic/split/search/v_cycle.h"

#include <math.h>

#include "base/container/labels.h"
#include "heuristic/multilevel/coarsen.h"
#include "heuristic/multilevel/contraction.h"
#include "heuristic/multilevel/excerpt.h"
#include "heuristic/split/initial/bisect.h"
#include "heuristic/split/initial/match.h"
#include "heuristic/split/initial/sorting.h"
#include "heuristic/split/search/grow.h"
#include "heuristic/split/search/settle.h"
#include "heuristic/split/search/tuning.h"

typedef enum Start
{
	START_MERGE,
	START_GROW,
	START_BISECT,
	START_BISECT_OTHERWISE, /* into more parts, or with an eye on where each vertex belongs */
	NSTARTS
} Start;

static double
most_parts_filled(const Rules *rules)
{
	double constraint = 1;

	for (int load = 0; load < rules->nloads; load++)
		constraint = GREATER(constraint, rules_parts_filled(rules, load));
	return constraint;
}

/* Enough parts that each can have some slack. */
static int
likely_parts(const Goal *goal, double slack)
{
	double wanted = ceil(most_parts_filled(goal->rules) * slack);

	return goal->exactly || goal->table != NULL || wanted > goal->most
	           ? goal->most
	           : GREATER((int) wanted, LESSER(2, goal->most));
}

/* From a settled split of the coarsest level. Frees the steps. */
static Split
descend(Goal *goal, Steps *steps, Split split)
{
	while (steps->count > 1)
	{
		split.part = steps_descend(steps, split.part);
		settle(goal, coarsest(steps), &split, SETTLE_OBEDIENT | SETTLE_IN_WAVES);
	}
	split.cost = level_cost(coarsest(steps), split.part, split.nparts + 1);
	steps_free(steps);
	return split;
}

/* Frees the zones, and returns ones that also tell apart the labels, which are under `count`. */
static int *
narrow_zones(int *zone, const int *label, int count, int n)
{
	int *narrower =
		overlay_labels(label, count, zone != NULL ? zone : label, zone != NULL ? n : count, n);

	host_free(zone);
	return narrower;
}

/* The same for vertices that are pinned, or may enter different parts. `zone` may be NULL. */
static int *
zones_by_kind(const Goal *goal, const Level *level, int *zone)
{
	const Rules *rules = goal->rules;
	int *label = NEW_ARRAY(int, level->n);

	for (int v = 0; level->pinned != NULL && v < level->n; v++)
		label[v] = level->pinned[v] + 1;
	if (level->pinned != NULL)
		zone = narrow_zones(zone, label, goal->most + 1, level->n);
	for (int i = 0; i < rules->neligibility; i++)
	{
		const int *class_of = eligibility_classes(rules->eligibility[i]);

		for (int v = 0; class_of != NULL && v < level->n; v++)
			label[v] = class_of[level->elements.items[level->elements.first[v]]];
		if (class_of != NULL)
			zone = narrow_zones(zone, label, rules->nelements, level->n);
	}
	host_free(label);
	return zone;
}

/* What a part holds of the load: with a table, one of the smaller ones. */
static Wide
typical_limit(const Goal *goal, int load)
{
	const PartTable *table = goal->table;
	Wide limit = goal->rules->limits[load];

	if (table == NULL || table->is_signed[load])
		return limit;
	for (int part = 0; part < table->count; part++)
	{
		limit = LESSER(limit, part_upper(table, part, load));
		if (part_lower(table, part, load) > 0)
			limit = LESSER(limit, goal->rules->totals[load] / table->count * 2);
	}
	return LESSER(GREATER(limit, goal->rules->totals[load] / table->count / 2),
	              goal->rules->limits[load]);
}

/*
 * A cluster takes a small share of each limit, but any one vertex can be in a cluster. Frees the
 * zones.
 */
static Steps
coarsen_for(Goal *goal, const Level *level, int *zone, int enough, int share)
{
	const Rules *rules = goal->rules;
	Wide *limits = NEW_ARRAY(Wide, rules->nloads);
	bool only_adjacent = zone != NULL || level->nlinks > 0 || share == 1;

	for (int load = 0; load < rules->nloads; load++)
	{
		limits[load] = typical_limit(goal, load) / share;
		for (int v = 0; share > 1 && v < level->n; v++)
		{
			host_tick_at(v);
			if (!level_is_pinned(level, v))
				limits[load] = GREATER(limits[load], level_loads(level, v)[load]);
		}
	}
	zone = zones_by_kind(goal, level, zone);

	Steps steps =
		coarsen(level, &(Coarsening){rules, limits, zone, enough, only_adjacent, &goal->seed});

	host_free(limits);
	host_free(zone);
	return steps;
}

static bool
has_preferences(const Goal *goal, const Level *level)
{
	return level->assignment_costs != NULL || level->pinned != NULL ||
	       goal->rules->neligibility > 0;
}

static Split
bisected(Goal *goal, const Level *level, bool otherwise)
{
	bool heeds = otherwise && has_preferences(goal, level);
	double slack = otherwise && !heeds ? LOOSE_SLACK : SLACK;
	Split split = {.nparts = likely_parts(goal, slack)};

	if (goal->table != NULL)
	{
		split.part = bisect_recursively(level, goal->table, slack, heeds, &goal->seed);
		match_parts(level, goal->table, split.part);
		return split;
	}

	PartTable table = part_table_plain(goal->rules, split.nparts);

	split.part = bisect_recursively(level, &table, INFINITY, false, &goal->seed);
	part_table_destroy(&table);
	return split;
}

static Split
first_split(Goal *goal, const Level *level, Start start)
{
	const Rules *rules = goal->rules;
	int enough = start != START_MERGE ? level->n : goal->exactly ? goal->most : 1;
	Steps steps = coarsen_for(goal, level, NULL, enough, 1);
	Split split = {.nparts = coarsest(&steps)->n};
	bool obedient = goal->table == NULL && (rules->rest == NULL || start < START_BISECT);

	if (start >= START_BISECT)
		split = bisected(goal, level, start == START_BISECT_OTHERWISE);
	else if (goal->table != NULL)
		split = (Split){filled_array(split.nparts, goal->most), goal->most};
	else if (start == START_MERGE)
		split.part = identity_array(split.nparts);
	else
	{
		split.part = grow_bins(
			level, rules, goal->most,
			GROWING_PASSES * (level_size(level) + rules->nelements) + LEAST_GROWING, &goal->seed);
		split.nparts = renumber_labels(split.part, level->n, level->n);
	}
	settle(goal, coarsest(&steps), &split, SETTLE_IN_WAVES | (obedient ? SETTLE_OBEDIENT : 0));
	return descend(goal, &steps, split);
}

/* Only merging can do without the arcs at hand. */
static Split
first_split_anywhere(Goal *goal, const Level *level, Start start)
{
	if (level->stored == NULL || (start == START_MERGE && goal->table == NULL))
		return first_split(goal, level, start);

	Level sparse = level_sparsify(level, NULL, goal->table != NULL ? goal->most : 0);
	Split split = first_split(goal, &sparse, start);

	sparsifier_destroy(&sparse);
	settle(goal, level, &split, SETTLE_OBEDIENT | SETTLE_IN_WAVES);
	split.cost = level_cost(level, split.part, split.nparts + 1);
	return split;
}

/* Where parts are many and their number is free, merging does as well in a tenth of the time. */
static int
count_starts(const Goal *goal, const Level *level)
{
	int loose = likely_parts(goal, LOOSE_SLACK);

	if (goal->table != NULL)
		return has_preferences(goal, level) ||
		               LOOSE_SLACK * most_parts_filled(goal->rules) < goal->most
		           ? NSTARTS
		           : START_BISECT_OTHERWISE;
	if (loose > MANY_PARTS && loose < goal->most)
		return START_BISECT;
	return loose > likely_parts(goal, SLACK) ? NSTARTS : START_BISECT_OTHERWISE;
}

Split
split_afresh(Goal *goal, const Level *level, bool coarsening)
{
	int64_t enough = GREATER((int64_t) likely_parts(goal, 1) * VERTICES_PER_PART,
	                         level->nets.nedges > 0 ? COARSEST_WITH_NETS : COARSEST_VERTICES);
	Steps steps = coarsen_for(
		goal, level, NULL, coarsening ? (int) LESSER(enough, level->n) : level->n, SHARES_AFRESH);
	int64_t deadline = goal->effort.spent + STARTING_PASSES * level_size(level);
	int nstarts = count_starts(goal, level);
	Split best = {0};

	for (int tries = 0; tries < nstarts || (tries < MAX_STARTS && goal->effort.spent < deadline);
	     tries++)
	{
		bool bisects = tries % 2 == 0 && nstarts > START_BISECT;
		int start = tries < nstarts ? tries : bisects ? START_BISECT : tries / 2 % nstarts;

		keep_better_split(goal, &best, first_split_anywhere(goal, coarsest(&steps), start));
	}
	return descend(goal, &steps, best);
}

/* The clusters are the finest level of a search of their own, so that it meets the true limits. */
static Split
split_of_clusters(Goal *goal, const Level *level, int *label, int count)
{
	Level *clusters = level_contract(level, label, count);
	int nfinest = goal->nfinest;

	goal->nfinest = count;

	Split split = split_afresh(goal, clusters, false);

	if (split.violation > 0)
		anneal_split(goal, clusters, &split, 0, LAST_REPAIRING_PASSES * level_size(level));
	goal->nfinest = nfinest;
	for (int v = 0; v < level->n; v++)
		label[v] = split.part[label[v]];
	host_free(split.part);
	level_destroy(clusters);
	split.part = label;
	return split;
}

Split
split_for_terms(Goal *goal, const Level *level, int turn)
{
	int count;
	int *label = level->conflicts == NULL || turn % 2 == 1
	                 ? gather_alike(goal, level, turn / (1 + (level->conflicts != NULL)), &count)
	                 : NULL;
	Split split = label != NULL ? split_of_clusters(goal, level, label, count)
	                            : (Split){deal_out(goal, level), goal->most};

	settle(goal, level, &split, level->nlinks > 0 ? 0 : SETTLE_OBEDIENT);
	split.cost = level_cost(level, split.part, split.nparts + 1);
	return split;
}

/*
 * There are many ways to repair a split, and the coarsest level is where trying them costs least.
 */
Split
v_cycle(Goal *goal, const Level *level, const Split *split, const Split *other)
{
	int *zone =
		overlay_labels(split->part, split->nparts + 1, other->part, other->nparts + 1, level->n);
	bool repairs = split->violation > 0;
	Steps steps =
		coarsen_for(goal, level, zone, split->nparts, repairs ? SHARES_TO_REPAIR : SHARES_AGAIN);
	int64_t deadline = goal->effort.spent + STARTING_PASSES * level_size(level);
	int *part = steps_carry_up(&steps, split->part);
	const Level *top = coarsest(&steps);
	Split best = {0};

	for (int tries = 0;
	     tries < 1 + repairs || (repairs && tries < MAX_STARTS && goal->effort.spent < deadline);
	     tries++)
	{
		Split again = *split;

		again.part = host_copy(part, top->n, sizeof(int));
		settle(goal, top, &again, SETTLE_OBEDIENT | (tries % 2 == 0 ? SETTLE_IN_WAVES : 0));
		again.cost = repairs ? level_cost(top, again.part, again.nparts + 1) : 0;
		keep_better_split(goal, &best, again);
	}
	host_free(part);
	return descend(goal, &steps, best);
}
