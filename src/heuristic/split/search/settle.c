/*
 * A stored level is settled in windows. What they leave broken is repaired on all the vertices,
 * without the arcs.
 */
#include "heuristic/split/search/settle.h"

#include <math.h>

#include "heuristic/multilevel/windows.h"

/*
 * Where parts exist only while they have members, a plan has just those, the named and some spare
 * ones: enough for each vertex, if a term may turn any out. Under lower limits, only terms get it
 * more.
 */
static Plan
with_spare_parts(const Model *model, const Level *level, Plan plan, bool is_raw)
{
	int *number = NEW_ZEROED(int, (size_t) plan.nparts + 1);
	int count = 0;

	level_spend(level, level->n / 2);
	for (int v = 0; v < level->n; v++)
		number[plan.part[v]] = 1;

	bool has_unassigned = number[plan.nparts] > 0;
	bool needs_many = has_unassigned || plan.violation > 0 || (is_raw && model_has_terms(model));

	for (int part = 0; part < plan.nparts; part++)
		number[part] = number[part] > 0 || part < model->nnamed ? count++ : NO_PART;
	if (model->has_set_count)
		count = model->nparts;
	else if (!model->has_lower_limits)
		count = needs_many ? GREATER(level->n, count) : count + count / 8 + 1;
	else if (needs_many && model_has_terms(model))
		count = GREATER(count, LESSER(model_most_parts(model), level->n));
	else if (has_unassigned)
		count = plan.nparts;
	count = number[plan.nparts] = LESSER(count, model->nparts);
	for (int v = 0; v < level->n; v++)
		plan.part[v] = LESSER(number[plan.part[v]], count);
	plan.nparts = count;
	host_free(number);
	return plan;
}

/* A coarse level's limit is looser by a share of one of its vertices, unless parts are too few. */
static Wide *
slack_at(const Attempt *attempt, const Level *level, const Plan *plan)
{
	const Model *model = attempt->model;
	int nparts = model->has_lower_limits ? plan->nparts : model->nparts;

	if (level->n == attempt->nfinest || attempt->is_strict || nparts >= model->rules.nelements)
		return NULL;

	Wide *slack = NEW_ARRAY(Wide, level->nloads);

	for (int load = 0; load < level->nloads; load++)
	{
		double wanted = COARSE_SLACK * model->rules.nelements / model->scale[load] / level->n;
		double room = model_room(model, load, nparts);

		slack[load] = room >= 0 && room < wanted ? (Wide) ceil(wanted - room) : 0;
	}
	return slack;
}

/* The partition is of that level, or of a window on it. */
static void
improve(Attempt *attempt, const Level *level, Partition *partition)
{
	run_refiners(partition, IMPROVING, 0, &attempt->seed);
	if (level->n == attempt->nfinest && !attempt->is_draft)
		run_refiners(partition, FINISHING, 0, &attempt->seed);
}

static Plan
settle_in_memory(Attempt *attempt, const Level *level, Plan plan, Settling how, const Wide *slack,
                 bool improves)
{
	bool mends = how.is_raw || plan.nstray > 0;

	for (int v = 0; how.is_raw && level->pinned != NULL && v < level->n; v++)
		plan.part[v] = level_is_pinned(level, v) ? level->pinned[v] : plan.part[v];
	if (mends && how.preset != NULL && model_uses(attempt->model, "bridges"))
		bridge_pieces(level, plan.part, plan.nparts, attempt->model->moving != NULL,
		              credit_for(level, PLACING_PASSES), &attempt->seed);

	Partition partition = partition_create(attempt->model, level, &attempt->penalties, plan, slack);

	if (mends)
		run_refiners(&partition, MENDING, 0, &attempt->seed);
	if (how.preset != NULL)
		run_refiners(&partition, how.preset, how.credit, &attempt->seed);
	if (improves && (partition.movers == NULL || partition_violation(&partition) == 0))
		improve(attempt, level, &partition);
	plan = partition_finish(&partition);
	plan.nstray = mends ? count_stray_pieces(level, plan.part, plan.nparts) : 0;
	plan.violation += (double) plan.nstray * attempt->model->rules.nelements / plan.nparts;
	return plan;
}

/* Returns whether that paid. */
static bool
pass_over_windows(Attempt *attempt, const Level *level, Plan *plan, const Refiner *preset,
                  const Wide *slack)
{
	Windows windows = windows_start(level, plan->part, plan->nparts, random_mix(++attempt->seed));
	Weight gain = 0;

	for (int *part; (part = windows_next(&windows)) != NULL;)
	{
		Partition partition = partition_create(attempt->model, windows.window, &attempt->penalties,
		                                       (Plan){part, plan->nparts}, slack);

		run_refiners(&partition, preset, credit_for(windows.window, FEW_TRIES), &attempt->seed);
		gain += partition.cost;
		improve(attempt, level, &partition);
		gain -= partition.cost;
		windows_apply(&windows, partition_finish(&partition).part);
	}
	return (double) gain > 2 * LEAST_GAIN * windows.boundary;
}

static Plan
settle_stored(Attempt *attempt, const Level *level, Plan plan, Settling how, const Wide *slack)
{
	plan =
		settle_in_memory(attempt, level, plan, (Settling){NO_REFINERS, how.is_raw}, slack, false);

	bool pays = pass_over_windows(attempt, level, &plan, how.preset, slack) || plan.violation > 0;

	if (plan.violation > 0)
		plan = settle_in_memory(attempt, level, plan, how, slack, false);
	for (int pass = 1; pass < MAX_ATTEMPTS && pays && !host_counters.is_late; pass++)
		pays = pass_over_windows(attempt, level, &plan, NO_REFINERS, slack);
	if (plan.violation > 0 || attempt->model->nmeters > 0)
		plan = settle_in_memory(attempt, level, plan, (Settling){0}, slack, false);
	return plan;
}

Plan
settle(Attempt *attempt, const Level *level, Plan plan, Settling how)
{
	if (attempt->model->may_be_empty || attempt->model->has_set_count)
		plan = with_spare_parts(attempt->model, level, plan, how.is_raw);

	Wide *slack = slack_at(attempt, level, &plan);

	if (how.credit == 0)
		how.credit = credit_for(level, level->n == attempt->nfinest ? PLACING_PASSES : FEW_TRIES) +
		             (attempt->is_strict ? 2 * SMALL_LEVEL : 0);
	if (attempt->deadline > 0)
		how.credit = LESSER(how.credit, GREATER(attempt->deadline - level->effort->spent,
		                                        credit_for(level, FEW_TRIES)));
	plan = level->stored != NULL && how.preset != NULL && !host_counters.is_late
	           ? settle_stored(attempt, level, plan, how, slack)
	           : settle_in_memory(attempt, level, plan, how, slack,
	                              how.preset != NULL && !host_counters.is_late);
	host_free(slack);
	return plan;
}
