/*
 * Parts that are alike are packed into fewer. Fixed ones are mended and balanced, and what is still
 * broken is left to annealing.
 */
#include "heuristic/split/search/settle.h"

#include "base/container/labels.h"
#include "heuristic/multilevel/contraction.h"
#include "heuristic/multilevel/excerpt.h"
#include "heuristic/split/refine/anneal.h"
#include "heuristic/split/refine/balance.h"
#include "heuristic/split/refine/displace.h"
#include "heuristic/split/refine/insert.h"
#include "heuristic/split/refine/mend.h"
#include "heuristic/split/search/improve.h"
#include "heuristic/split/search/pack.h"
#include "heuristic/split/search/tuning.h"

/* Large vertices cannot meet a tight limit, so a coarse level's is looser by about one of them. */
static Wide *
limits_at(const Goal *goal, const Level *level)
{
	const Rules *rules = goal->rules;
	Wide *limits = host_copy(rules->limits, rules->nloads, sizeof(Wide));

	for (int load = 0; level->n < goal->nfinest && load < rules->nloads; load++)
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

	Placement placement = placement_of_bins(bins);

	improve(goal, &placement);
	for (int bin = 0; bin < nbins; bin++)
		within &= !bin_is_overloaded(&placement.bins, bin);
	split->part = placement_finish(&placement);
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
settle_alike_parts(Goal *goal, const Level *level, Split *split, bool obedient)
{
	bool finest = level->n == goal->nfinest;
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

/* As limits_at, for both ends of each range. */
static Wide *
slack_at(const Goal *goal, const Level *level)
{
	const PartTable *table = goal->table;
	int nloads = level->nloads;
	Wide *slack = NEW_ZEROED(Wide, nloads);

	for (int load = 0; level->n < goal->nfinest && !goal->is_strict && load < nloads; load++)
	{
		double total = (double) goal->rules->totals[load];
		double above = -total;
		double below = total;

		for (int part = 0; part < table->count; part++)
		{
			Wide upper = part_upper(table, part, load);
			Wide width =
				table->width != NULL ? table->width[(size_t) part * nloads + load] : UNBOUNDED;

			above += (double) upper;
			below -= (double) (upper - width);
		}

		double wanted =
			table->count / table->scale[load] / level->n - LESSER(above, below) / table->count;

		slack[load] = (Wide) GREATER(wanted, 0);
	}
	return slack;
}

static void
finish(Placement *placement, Split *split, bool counts_pieces)
{
	const Level *level = placement->level;

	split->violation = placement_violation(placement);
	split->part = placement_finish(placement);
	if (counts_pieces)
		split->nstray = count_stray_pieces(level, split->part, split->nparts);
	split->violation += split->nstray;
}

static Placement
start_placement(const Goal *goal, const Level *level, const Wide *slack, int *part, bool obedient)
{
	Placement placement = placement_create(level, goal->table, slack, part, obedient);

	host_free(part);
	return placement;
}

/* Where every part refuses a vertex, others must make way. */
static void
place_all(Goal *goal, Placement *placement, const Wide *slack)
{
	const Level *level = placement->level;
	int64_t credit = GROWING_PASSES * (level_size(level) + goal->rules->nelements) + LEAST_GROWING;

	drain_unassigned(placement, credit, &goal->seed);
	if (placement->nunassigned > 0 && level->conflicts != NULL && level->nlinks == 0)
		displace_conflicts(placement,
		                   level->n == goal->nfinest ? packing_credit(level) + credit
		                                             : level_size(level),
		                   &goal->seed);
	if (placement->nunassigned == 0 || goal->rules->rest == NULL || level->nlinks > 0)
		return;

	int *part = placement_finish(placement);

	pack(level, part, goal->most,
	     &(Packing){goal->rules, goal->rules->limits, goal->most,
	                level->n == goal->nfinest ? packing_credit(level) : level_size(level),
	                &goal->seed, true, .table = goal->table});
	*placement = start_placement(goal, level, slack, part, true);
	drain_unassigned(placement, credit, &goal->seed);
}

static void
repair(Goal *goal, Placement *placement, bool in_waves)
{
	int64_t size = level_size(placement->level);

	for (int turn = 0; turn < (placement->contiguity != NULL ? 1 : 2); turn++)
		if (placement_violation(placement) > 0)
			rebalance(placement, in_waves == (turn == 0), BALANCING_PASSES * size + LEAST_REPAIRING,
			          &goal->seed);
	if (placement_violation(placement) > 0)
		anneal(placement, 0,
		       placement->level->n == goal->nfinest
		           ? LAST_REPAIRING_PASSES * size + LESSER(size * size, LEAST_LAST_REPAIRING)
		           : REPAIRING_PASSES * size + LESSER(size * size, LEAST_REPAIRING),
		       &goal->seed);
}

static void
settle_fixed_parts(Goal *goal, const Level *level, Split *split, int how)
{
	bool mends = level->nlinks > 0 && (!(how & SETTLE_OBEDIENT) || split->nstray > 0);
	Wide *slack = slack_at(goal, level);

	for (int v = 0; level->pinned != NULL && v < level->n; v++)
		split->part[v] = level_is_pinned(level, v) ? level->pinned[v] : split->part[v];
	if (mends)
		bridge_pieces(level, split->part, goal->most,
		              BALANCING_PASSES * level_size(level) + LEAST_GROWING, &goal->seed);

	Placement placement =
		start_placement(goal, level, slack, split->part, (how & SETTLE_OBEDIENT) && !mends);

	if (mends)
		drop_stray_pieces(&placement);
	if (placement.nunassigned > 0)
		place_all(goal, &placement, slack);
	repair(goal, &placement, how & SETTLE_IN_WAVES);
	improve(goal, &placement);
	finish(&placement, split, mends);
	host_free(slack);
}

static void
settle_in_memory(Goal *goal, const Level *level, Split *split, int how)
{
	if (goal->table != NULL)
		settle_fixed_parts(goal, level, split, how);
	else
		settle_alike_parts(goal, level, split, how & SETTLE_OBEDIENT);
}

/* Of a split that is known to be obedient. With a table, it sets the violation. */
static bool
is_within(const Goal *goal, const Level *level, const Wide *leeway, Split *split)
{
	if (goal->table != NULL)
	{
		Placement placement = start_placement(goal, level, leeway, split->part, true);

		finish(&placement, split, split->nstray > 0);
		return split->violation == 0;
	}

	Bins bins = bins_create(level, NULL, split->nparts, leeway);
	bool within = goal->exactly ? split->nparts == goal->most : split->nparts <= goal->most;

	bins_fill(&bins, split->part);
	for (int bin = 0; bin < bins.count; bin++)
		within &= !bin_is_overloaded(&bins, bin);
	bins_destroy(&bins);
	return within;
}

/* A repair may need any vertex, and can do with few arcs. Refinement is the other way round. */
static Level
sparsify_for_repairs(const Goal *goal, const Level *level, const Split *split)
{
	Level sparse = level_sparsify(level, goal->table != NULL ? split->part : NULL, split->nparts);

	sparse.is_rough = true;
	return sparse;
}

static void
improve_stored(Goal *goal, const Level *level, const Wide *leeway, Split *split)
{
	improve_in_windows(goal, level, leeway, split);
	if (goal->table == NULL)
		split->nparts = renumber_labels(split->part, level->n, split->nparts);
	else if (split->violation > 0)
		is_within(goal, level, leeway, split);
}

void
settle(Goal *goal, const Level *level, Split *split, int how)
{
	if (level->stored == NULL)
	{
		settle_in_memory(goal, level, split, how);
		return;
	}

	Wide *leeway = goal->table != NULL ? slack_at(goal, level) : limits_at(goal, level);

	if (!(how & SETTLE_OBEDIENT) || !is_within(goal, level, leeway, split))
	{
		Level sparse = sparsify_for_repairs(goal, level, split);

		settle_in_memory(goal, &sparse, split, how);
		sparsifier_destroy(&sparse);
	}
	improve_stored(goal, level, leeway, split);
	host_free(leeway);
}

void
assess(Goal *goal, const Level *level, Split *split)
{
	Placement placement = start_placement(goal, level, NULL, split->part, false);

	finish(&placement, split, true);
	split->cost = level_cost(level, split->part, split->nparts + 1);
}

void
anneal_split(Goal *goal, const Level *level, Split *split, double heat, int64_t credit)
{
	Level seen = level->stored != NULL ? sparsify_for_repairs(goal, level, split) : *level;
	Placement placement = start_placement(goal, &seen, NULL, split->part, true);

	anneal(&placement, heat, credit, &goal->seed);
	improve(goal, &placement);
	finish(&placement, split, split->nstray > 0);
	if (level->stored != NULL)
	{
		sparsifier_destroy(&seen);
		improve_stored(goal, level, NULL, split);
	}
	split->cost = level_cost(level, split->part, split->nparts + 1);
}

static bool
is_untied(const Level *level, int v)
{
	return level->stored == NULL && level->first[v] == level->first[v + 1] &&
	       (level->nets.nedges == 0 || level->incidence.first[v] == level->incidence.first[v + 1]);
}

/* A part moves as a whole, but for its vertices without ties, which move alone at no cost. */
void
join_parts(Goal *goal, const Level *level, Split *split)
{
	const Rules *rules = goal->rules;
	int least = rules_least_parts(rules);

	if (goal->table != NULL || goal->exactly || split->nparts <= least)
		return;

	int *whole = filled_array(split->nparts, -1);
	int *joined = NEW_ARRAY(int, level->n);
	int count = 0;

	for (int v = 0; v < level->n; v++)
	{
		int part = split->part[v];

		host_tick_at(v);
		if (!is_untied(level, v) && whole[part] >= 0)
		{
			split->part[v] = whole[part];
			continue;
		}
		if (!is_untied(level, v))
			whole[part] = count;
		joined[count] = part;
		split->part[v] = count++;
	}

	Level *movers = level_contract(level, split->part, count);

	split->nparts = pack(
		movers, joined, split->nparts,
		&(Packing){rules, rules->limits, least, packing_credit(level), &goal->seed, true, true});
	split->cost = level_cost(movers, joined, split->nparts);
	for (int v = 0; v < level->n; v++)
	{
		host_tick_at(v);
		split->part[v] = joined[split->part[v]];
	}
	level_destroy(movers);
	host_free(whole);
	host_free(joined);
}
