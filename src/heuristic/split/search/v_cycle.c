/* Crossing two plans coarsens only what both keep together, and refines one of them from there. */
#include "heuristic/split/search/v_cycle.h"

#include "base/container/labels.h"
#include "heuristic/split/model/affinity.h"

Plan
descend(Attempt *attempt, Steps *steps, Plan plan)
{
	if (steps->count > 1)
	{
		while (steps->count > 1)
		{
			plan.part = steps_descend(steps, plan.part);
			if (steps->count == 1 || !host_counters.is_late)
				plan = settle(attempt, coarsest(steps), plan, (Settling){BALANCING});
		}
		plan = plan_add_cut(coarsest(steps), plan);
	}
	steps_free(steps);
	return plan;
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

/* The same for vertices that are pinned, or may enter different parts. */
static int *
zones_by_kind(const Model *model, const Level *level, int *zone)
{
	int *label = NEW_ARRAY(int, level->n);

	for (int v = 0; level->pinned != NULL && v < level->n; v++)
		label[v] = level->pinned[v] + 1;
	if (level->pinned != NULL)
		zone = narrow_zones(zone, label, model->nparts + 1, level->n);
	for (int v = 0; model->group_of_element != NULL && v < level->n; v++)
		label[v] = model->group_of_element[level->elements.items[level->elements.first[v]]];
	if (model->group_of_element != NULL)
		zone = narrow_zones(zone, label, model->nparts, level->n);
	for (int i = 0; i < model->rules.neligibility; i++)
	{
		const int *class_of = eligibility_classes(model->rules.eligibility[i]);

		for (int v = 0; class_of != NULL && v < level->n; v++)
			label[v] = class_of[level->elements.items[level->elements.first[v]]];
		if (class_of != NULL)
			zone = narrow_zones(zone, label, model->rules.nelements, level->n);
	}
	host_free(label);
	return zone;
}

/* What one of the smaller parts holds of the load. */
static Wide
typical_limit(const Model *model, int load)
{
	Wide limit = model->rules.limits[load];
	Wide mean =
		model->rules.totals[load] / (model->may_be_empty ? model_most_parts(model) : model->nparts);

	if (model_is_signed(model, load))
		return limit;
	for (int part = 0; part < model->nrows; part++)
	{
		limit = LESSER(limit, model_most(model, part, load));
		if (model_least(model, part, load) > 0)
			limit = LESSER(limit, 2 * mean);
	}
	return LESSER(GREATER(limit, mean / 2), model->rules.limits[load]);
}

/*
 * Any one vertex can be in a cluster, unless it fills a part. A terminal does, and may be cheapest
 * to cut off alone.
 */
Steps
coarsen_for(Attempt *attempt, const Level *level, int *zone, int enough, int share)
{
	const Model *model = attempt->model;
	Wide *limits = NEW_ARRAY(Wide, level->nloads);
	bool only_adjacent = zone != NULL || level->nlinks > 0 || share == 1;

	for (int load = 0; load < level->nloads; load++)
	{
		limits[load] = typical_limit(model, load) / share;
		for (int v = 0; share > 1 && v < level->n; v++)
		{
			host_tick_at(v);
			if (!level_is_pinned(level, v) &&
			    level_loads(level, v)[load] < model->rules.limits[load])
				limits[load] = GREATER(limits[load], level_loads(level, v)[load]);
		}
	}
	zone = zones_by_kind(model, level, zone);

	Affinity affinity = affinity_of(model);
	Steps steps =
		coarsen(level, &(Coarsening){&model->rules, limits, zone, enough, only_adjacent,
	                                 &attempt->seed, model_rates_merges(model) ? &affinity : NULL});

	host_free(limits);
	host_free(zone);
	return steps;
}

/* Moving load takes smaller clusters than lowering a cut does. */
Plan
v_cycle(Attempt *attempt, const Level *level, Plan plan, const Plan *other)
{
	int *zone =
		overlay_labels(plan.part, plan.nparts + 1, other->part, other->nparts + 1, level->n);
	Steps steps = coarsen_for(attempt, level, zone, plan.nparts,
	                          plan.violation > 0 ? VERTICES_A_PART : CLUSTERS_A_PART);

	plan.part = steps_carry_up(&steps, plan.part);
	return descend(attempt, &steps,
	               settled(attempt, coarsest(&steps), plan, (Settling){BALANCING}));
}

void
cross_plans(Attempt *attempt, const Level *level, Plan *found, const Plan *best)
{
	const Plan *other = best->part != NULL ? best : found;
	bool leads = plan_is_better(found, best);

	if ((plan_is_feasible(found) || plan_is_feasible(best) || level->nlinks > 0) &&
	    model_uses(attempt->model, "crossing"))
		keep_better_plan(found,
		                 v_cycle(attempt, level, leads ? *found : *other, leads ? other : found));
}
