/* It finds a plan, rescues it if need be, and crosses it with the best. */
#include "heuristic/split/search/attempt.h"

#include "base/container/labels.h"
#include "heuristic/multilevel/contraction.h"
#include "heuristic/split/search/groups_first.h"
#include "heuristic/split/search/new_plan.h"
#include "heuristic/split/search/v_cycle.h"

/*
 * Where moves are limited, a price on a crowded value does not tell which of its holders should use
 * one up.
 */
static Plan
settled_near_start(Attempt *attempt, const Level *level, Plan plan, Settling how)
{
	const Model *model = attempt->model;
	Model strict = *model;

	strict.bars_crowding = model->moving != NULL && model->rules.ntallies > 0 &&
	                       model->nlinks == 0 && !model->has_groups;
	attempt->model = &strict;
	plan = settled(attempt, level, plan, how);
	attempt->model = model;
	return plan;
}

/*
 * Clusters move more than they must. So until a plan is feasible, an attempt that fails, or whose
 * moves are limited, goes back to the start with single vertices. A part in pieces may do better to
 * give them up, or to join them, so both are tried.
 */
static void
retry_from_start(Attempt *attempt, const Level *level, const Task *task, Plan *found)
{
	if (level->nlinks > 0 && !plan_is_feasible(found))
		keep_better_plan(
			found, settled(attempt, level, plan_copy(level, *task->start), (Settling){BALANCING}));
	keep_better_plan(
		found, settled_near_start(
				   attempt, level,
				   without_closed_parts(attempt->model, level,
	                                    plan_of_starts(level, attempt->model->nparts),
	                                    attempt->model->nnamed),
				   (Settling){BALANCING, true, plan_is_feasible(found) ? 0 : task->rescuing}));
}

/*
 * A plan for the terms alone comes first, with time of its own. Every other turn takes up the best
 * plan so far. The filter of connected parts may bar each move that helps at once, and a repair
 * makes no others. So those are recombined first, and then on such a turn they anneal.
 */
static void
rescue(Attempt *attempt, const Level *level, const Task *task, Plan *found)
{
	bool takes_best = task->turn % 2 == 1;
	int64_t deadline = attempt->deadline;

	attempt->deadline = level->effort->spent + task->rescuing;
	keep_better_plan(found, plan_for_the_terms(attempt, level, task->turn, task->rescuing));
	if (takes_best && plan_is_better(task->best, found))
		keep_better_plan(found, plan_copy(level, *task->best));

	int64_t left = level->nlinks > 0 ? 0 : deadline - level->effort->spent;
	Settling how = {takes_best && level->nlinks > 0 ? ANNEALING : REPAIRING, false,
	                GREATER(task->rescuing / 10, left)};

	attempt->deadline = 0;
	if (level->nlinks > 0 && !plan_is_feasible(found))
		*found =
			settled(attempt, level, *found, (Settling){RECOMBINING, false, task->rescuing / 2});
	if (!plan_is_feasible(found))
		*found = task->is_new ? settled(attempt, level, *found, how)
		                      : settled_near_start(attempt, level, *found, how);
}

static int
parts_in_use(const Level *level, const Plan *plan)
{
	int *label = host_copy(plan->part, level->n, sizeof(int));
	int count = renumber_labels(label, level->n, plan->nparts);

	host_free(label);
	return count;
}

/* A part moves as a whole, but for its vertices without ties, which move alone at no cost. */
static void
join_parts(const Model *model, const Level *level, Plan *plan)
{
	int *whole = filled_array(plan->nparts, NO_VERTEX);
	int *label = NEW_ARRAY(int, level->n);
	int nused = parts_in_use(level, plan);
	int count = 0;

	for (int v = 0; v < level->n; v++)
	{
		int *own = level->stored == NULL && level_degree(level, v) == 0 ? &(int){NO_VERTEX}
		                                                                : &whole[plan->part[v]];

		host_tick_at(v);
		label[v] = *own = *own != NO_VERTEX ? *own : count++;
	}
	if (nused > rules_least_parts(&model->rules))
	{
		Level *parts = level_contract(level, label, count);
		Plan joined = plan_of_few_parts(model, parts);

		for (int v = 0; joined.nparts < nused && v < level->n; v++)
			plan->part[v] = joined.part[label[v]];
		if (joined.nparts < nused)
			*plan = (Plan){plan->part, joined.nparts, .cost = joined.cost};
		level_destroy(parts);
		host_free(joined.part);
	}
	host_free(whole);
	host_free(label);
}

static Plan
new_plan(Attempt *attempt, const Level *level, int turn)
{
	Plan plan = turn % 3 < 2 ? plan_by_groups(attempt, level) : (Plan){0};

	return plan.part != NULL ? plan : plan_for_the_cut(attempt, level);
}

Plan
without_closed_parts(const Model *model, const Level *level, Plan plan, int nparts)
{
	for (int v = 0; model->is_closed != NULL && v < level->n; v++)
	{
		host_tick_at(v);
		if (plan.part[v] < nparts && model->is_closed[plan.part[v]])
			plan.part[v] = plan.nparts;
	}
	return plan;
}

Plan
run_attempt(const Model *model, const Level *level, const Task *task)
{
	bool crosses = task->is_new && (task->best->part != NULL || task->needs_cycle);
	Attempt attempt = {model,
	                   seed_of_turn(model, task->turn),
	                   .deadline = task->rescuing > 0 ? level->effort->spent + task->rescuing : 0,
	                   .nparts = model->may_be_empty && plan_is_feasible(task->best)
	                                 ? parts_in_use(level, task->best)
	                                 : 0,
	                   .nfinest = level->n,
	                   .is_draft = crosses,
	                   .is_strict =
	                       model->moving != NULL || (task->turn > 0 && task->turn % 2 == 0)};
	Plan found = task->is_new ? new_plan(&attempt, level, task->turn)
	                          : v_cycle(&attempt, level,
	                                    plan_is_feasible(task->best) ? *task->best : *task->start,
	                                    task->start);

	if (host_counters.is_late)
	{
		penalties_destroy(&attempt.penalties);
		return found;
	}
	if (!task->is_new && (!plan_is_feasible(&found) || model->moving != NULL) && task->rescuing > 0)
		retry_from_start(&attempt, level, task, &found);
	if (!plan_is_feasible(&found) && task->rescuing > 0)
		rescue(&attempt, level, task, &found);
	attempt.is_draft = false;
	if (crosses)
		cross_plans(&attempt, level, &found, task->best);
	if (model_is_packing(model) && !model_has_charges(model) && plan_is_feasible(&found))
		join_parts(model, level, &found);
	penalties_destroy(&attempt.penalties);
	return found;
}

Plan
assess_plan(const Model *model, const Level *level, Plan plan)
{
	Attempt attempt = {model, .nfinest = level->n};

	plan = settled(&attempt, level, plan, (Settling){NULL, true});
	penalties_destroy(&attempt.penalties);
	return plan;
}
