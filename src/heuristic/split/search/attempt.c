/* It finds a plan for the cut, rescues that if it is not feasible, anneals it, and joins its parts.
 */
#include "heuristic/split/search/attempt.h"

#include "base/container/labels.h"
#include "heuristic/multilevel/contraction.h"
#include "heuristic/split/initial/pack.h"
#include "heuristic/split/search/new_plan.h"
#include "heuristic/split/search/v_cycle.h"

/* The limit on moves would only hold a new plan back. Without that, it is good for crossing. */
static Plan
plan_for_any_moves(Attempt *attempt, const Level *level)
{
	const Model *model = attempt->model;
	Model unlimited = *model;

	unlimited.moving = NULL;
	attempt->model = &unlimited;

	Plan plan = plan_for_the_cut(attempt, level);

	attempt->model = model;
	return model->moving != NULL ? assess_plan(model, level, plan) : plan;
}

static Plan
cross_with_new_plan(Attempt *attempt, const Level *level, const Task *task)
{
	const Plan *best = task->best;
	Plan found = plan_for_any_moves(attempt, level);

	if (level->nlinks == 0 && !plan_is_feasible(&found) && !plan_is_feasible(best))
		keep_better_plan(&found,
		                 plan_for_the_terms(attempt, level,
		                                    task->start->part != NULL ? task->turn / 2 : task->turn,
		                                    task->rescuing));

	const Plan *other = best->part != NULL ? best : &found;
	bool leads = plan_is_better(&found, best);

	if ((best->part != NULL || task->needs_cycle) &&
	    (plan_is_feasible(&found) || plan_is_feasible(best) || level->nlinks > 0) &&
	    model_uses(attempt->model, "crossing"))
		keep_better_plan(&found,
		                 v_cycle(attempt, level, leads ? &found : other, leads ? other : &found));
	return found;
}

/* Where few may move, a cluster may be too much. So if that fails, it tries single vertices. */
static Plan
work_on_start(Attempt *attempt, const Level *level, const Task *task)
{
	const Plan *from = plan_is_feasible(task->best) ? task->best : task->start;
	Plan found = v_cycle(attempt, level, from, task->start);

	if (!plan_is_feasible(&found) && !plan_is_feasible(from))
		keep_better_plan(
			&found,
			plan_add_cut(level, settle(attempt, level, plan_copy(level, *from),
		                               (Settling){task->turn / 2 % 2 == 0 ? DIRECTLY : IN_WAVES})));
	return found;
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
		int *joined = pack_by_bulk(parts, model, false, &count);

		for (int v = 0; count < nused && v < level->n; v++)
			plan->part[v] = joined[label[v]];
		if (count < nused)
			*plan = (Plan){plan->part, count, .cost = level_cost(parts, joined, count)};
		level_destroy(parts);
		host_free(joined);
	}
	host_free(whole);
	host_free(label);
}

Plan
run_attempt(const Model *model, const Level *level, const Task *task)
{
	Attempt attempt = {model, random_mix(task->turn),
	                   .nparts = plan_is_feasible(task->best) ? parts_in_use(level, task->best) : 0,
	                   .nfinest = level->n,
	                   .is_strict = model->moving != NULL || task->turn % 4 == 2};
	Plan found = (task->is_new ? cross_with_new_plan : work_on_start)(&attempt, level, task);

	if (!plan_is_feasible(&found) && !plan_is_feasible(task->best) && task->rescuing > 0)
	{
		if (task->turn % 2 == 1 && plan_is_better(task->best, &found))
			keep_better_plan(&found, plan_copy(level, *task->best));
		found = plan_add_cut(
			level,
			settle(&attempt, level, found,
		           (Settling){level->nlinks > 0 && task->turn % 4 != 1 ? ANNEALING : REPAIRING,
		                      false, task->rescuing}));
	}
	if (task->annealing > 0)
		found = plan_add_cut(
			level, settle(&attempt, level, found, (Settling){ANNEALING, false, task->annealing}));
	if (model_is_packing(model) && model->goals == NULL && plan_is_feasible(&found))
		join_parts(model, level, &found);
	penalties_destroy(&attempt.penalties);
	return found;
}

Plan
assess_plan(const Model *model, const Level *level, Plan plan)
{
	Attempt attempt = {model, .nfinest = level->n};

	plan = settle(&attempt, level, plan, (Settling){NULL, true});
	penalties_destroy(&attempt.penalties);
	return plan_add_cut(level, plan);
}
