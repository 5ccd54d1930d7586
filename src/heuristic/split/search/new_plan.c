/* Coarsens, settles several first splits of the coarsest level, and takes the best one down. */
#include "heuristic/split/search/new_plan.h"

#include <math.h>

#include "base/container/labels.h"
#include "heuristic/multilevel/contraction.h"
#include "heuristic/split/initial/bisect.h"
#include "heuristic/split/initial/pack.h"
#include "heuristic/split/search/v_cycle.h"

/* Enough that each can have some slack. */
static int
likely_parts(const Model *model, double slack)
{
	double filled = 1;

	if (!model->may_be_empty)
		return model->nparts;
	for (int load = 0; load < model->rules.nloads; load++)
		if (model_most(model, 0, load) > 0)
			filled = GREATER(filled, (double) model->rules.totals[load] /
			                             (double) model_most(model, 0, load));

	double least = model->has_lower_limits ? GREATER(model->least_parts, 1)
	               : model->nlinks > 0     ? model->nparts
	                                       : 2;

	return (int) LESSER(GREATER(filled > 1 ? ceil(filled * slack) : 1, least),
	                    model_most_parts(model));
}

/*
 * Where the number of parts is open and has a lower limit too, later turns draw one. Once a plan is
 * feasible, they stay near its number.
 */
static int
parts_to_bisect(Attempt *attempt)
{
	const Model *model = attempt->model;
	int turn = attempt->nbisections++;
	int count = likely_parts(model, turn % 4 == 1 ? LOOSE_SLACK : SLACK);

	if (!model->may_be_empty || !model->has_lower_limits)
		return model_has_terms(model) && model->nparts < model->rules.nelements ? model->nparts
		                                                                        : count;

	int most = model_most_parts(model);
	int least = likely_parts(model, 1);

	if (attempt->nparts > 0)
		count = attempt->nparts + turn % 2 * (turn % 4 - 2);
	else if (turn >= 2)
		count = least + random_below(&attempt->seed, LESSER(most - least, least) + 1);
	return LESSER(GREATER(count, least), most);
}

static Plan
grown(Attempt *attempt, const Level *level)
{
	const Model *model = attempt->model;
	int nparts = model->has_lower_limits && !model_has_terms(model)
	                 ? likely_parts(model, LOOSE_SLACK)
	                 : model->nparts;

	return settled(attempt, level, (Plan){filled_array(level->n, nparts), nparts},
	               (Settling){BALANCING, level->pinned != NULL || level->nlinks > 0});
}

static Plan
merged(Attempt *attempt, const Level *level)
{
	Steps steps = coarsen_for(
		attempt, level, NULL,
		model_is_packing(attempt->model) ? 1 : likely_parts(attempt->model, LOOSE_SLACK), 1);

	return descend(attempt, &steps, grown(attempt, coarsest(&steps)));
}

static Plan
bisected(Attempt *attempt, const Level *level)
{
	Plan plan = {NULL, parts_to_bisect(attempt)};

	plan.part = bisect_recursively(level, attempt->model, plan.nparts, &attempt->seed);
	return settled(attempt, level, plan, (Settling){BALANCING, true});
}

/* They take turns while there is time. */
static const struct
{
	const char *name;
	Plan (*make)(Attempt *attempt, const Level *level);
} starts[] = {
	{"merging", merged}, {"growing", grown}, {"bisection", bisected}, {"bisection", bisected}};

/* Each way has one turn at least, and bisection two where the number of parts is in doubt. */
static Plan
best_first_plan(Attempt *attempt, const Level *level, int64_t credit)
{
	const Model *model = attempt->model;
	int64_t deadline = level->effort->spent + credit;
	int loose = likely_parts(model, LOOSE_SLACK);
	bool is_many = model_is_packing(model) && loose > MANY_PARTS && loose < model->nparts;
	int nstarts = level->stored != NULL || is_many ? 2 : 4;
	int nsure =
		LESSER(nstarts, 3 + (loose > likely_parts(model, SLACK) || model->has_lower_limits));
	Plan best = {0};

	if (model->may_be_empty && model->has_lower_limits)
		deadline += UNIT_WORK / MAX_ATTEMPTS;
	for (int tries = 0;
	     tries < nsure || (tries < 2 * MAX_ATTEMPTS && level->effort->spent < deadline); tries++)
		if (model_uses(model, starts[tries % nstarts].name))
			keep_better_plan(&best, starts[tries % nstarts].make(attempt, level));
	return best;
}

Plan
plan_for_the_cut(Attempt *attempt, const Level *level)
{
	int64_t enough = GREATER((int64_t) likely_parts(attempt->model, 1) * VERTICES_A_PART,
	                         level->nets.nedges > 0 ? COARSEST_WITH_NETS : COARSEST_VERTICES);
	Steps steps =
		coarsen_for(attempt, level, NULL, (int) LESSER(enough, level->n), VERTICES_A_PART / 2);

	return descend(attempt, &steps,
	               best_first_plan(attempt, coarsest(&steps), REFINING_PASSES * level_size(level)));
}

/* Bins of what belongs together are the finest level of a search of their own. */
Plan
plan_for_the_terms(Attempt *attempt, const Level *level, int turn, int64_t credit)
{
	int count;
	int *label = turn % 4 < 3 && model_uses(attempt->model, "sorting by value")
	                 ? pack_by_value(level, attempt->model, turn - turn / 4, &count)
	                 : NULL;

	if (label == NULL)
		return (Plan){0};

	Level *bins = level_contract(level, label, count);

	attempt->nfinest = count;

	Plan plan = best_first_plan(attempt, bins, 0);

	if (!plan_is_feasible(&plan) && credit > 0)
		plan = settle(attempt, bins, plan, (Settling){REPAIRING, false, credit / 2});
	attempt->nfinest = level->n;
	plan.part = steps_descend(&(Steps){(Step[]){{level, label}, {bins}}, 2}, plan.part);
	return settled(attempt, level, plan, (Settling){BALANCING});
}

Plan
plan_of_few_parts(const Model *model, const Level *level)
{
	Penalties penalties = {0};
	Partition partition = partition_create(
		model, level, &penalties, (Plan){filled_array(level->n, level->n), level->n}, NULL);

	run_refiners(&partition, PACKING, 0, NULL);

	Plan plan = partition_finish(&partition);

	plan.nparts = renumber_labels(plan.part, level->n, level->n + 1);
	penalties_destroy(&penalties);
	return plan_add_cut(level, plan);
}
