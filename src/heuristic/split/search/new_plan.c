/*
 * Coarsens to a middle level, where a plan costs little. There it makes several, each from the best
 * first split of a coarsest level of its own, and crosses them. It takes the best one down.
 */
#include "heuristic/split/search/new_plan.h"

#include <math.h>

#include "base/container/labels.h"
#include "heuristic/multilevel/contraction.h"
#include "heuristic/split/initial/pack.h"
#include "heuristic/split/model/affinity.h"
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
 * Growth opens parts as it needs them, but lower limits may forbid the last. So there the turns try
 * other numbers, and once a plan is feasible they stay near its number.
 */
static int
parts_to_grow(Attempt *attempt)
{
	const Model *model = attempt->model;
	int turn = attempt->ngrown++;

	if (!model->may_be_empty || !model->has_lower_limits || (model_has_terms(model) && turn < 2))
		return model->nparts;

	int most = model_most_parts(model);
	int least = likely_parts(model, 1);
	int count = likely_parts(model, turn < 2 ? LOOSE_SLACK : SLACK);

	if (attempt->nparts > 0 && turn >= 2)
		count = attempt->nparts + random_below(&attempt->seed, 3) - 1;
	else if (turn >= 4)
		count = least + random_below(&attempt->seed, LESSER(most - least, least) + 1);
	return LESSER(GREATER(count, least), most);
}

static Plan
grown(Attempt *attempt, const Level *level)
{
	int nparts = parts_to_grow(attempt);

	nparts = GREATER(nparts, attempt->model->nnamed);
	return settled(attempt, level, (Plan){filled_array(level->n, nparts), nparts},
	               (Settling){BALANCING, level->pinned != NULL || level->nlinks > 0});
}

static Plan
merged(Attempt *attempt, const Level *level)
{
	Steps steps = coarsen_for(
		attempt, level, NULL,
		model_is_packing(attempt->model) ? 1 : likely_parts(attempt->model, LOOSE_SLACK), 1);

	const Level *top = coarsest(&steps);
	int nparts = attempt->model->nparts;

	/* Growth would join what the measures have kept apart. */
	if (model_rates_merges(attempt->model) && top->n <= nparts)
		return descend(attempt, &steps,
		               settled(attempt, top, (Plan){identity_array(top->n), nparts},
		                       (Settling){BALANCING, true}));
	return descend(attempt, &steps, grown(attempt, top));
}

/* They take turns while there is time. */
static const struct
{
	const char *name;
	Plan (*make)(Attempt *attempt, const Level *level);
} starts[] = {{"merging", merged}, {"growing", grown}};

/* Each way has one turn at least, and two where the number of parts is in doubt. */
static Plan
best_first_plan(Attempt *attempt, const Level *level, int64_t credit)
{
	const Model *model = attempt->model;
	bool is_in_doubt = model->may_be_empty && model->has_lower_limits;
	int64_t deadline = level->effort->spent + credit + (is_in_doubt ? UNIT_WORK / MAX_ATTEMPTS : 0);
	int most = is_in_doubt ? 2 * MAX_ATTEMPTS : MAX_ATTEMPTS;
	Plan best = {0};

	for (int turn = 0;
	     turn < (is_in_doubt ? 4 : 2) || (turn < most && level->effort->spent < deadline); turn++)
		if (model_uses(model, starts[turn % 2].name) &&
		    (best.part == NULL || !host_counters.is_late))
			keep_better_plan(&best, starts[turn % 2].make(attempt, level));
	return best;
}

static int64_t
coarsest_size(const Model *model, const Level *level)
{
	return GREATER((int64_t) likely_parts(model, 1) * VERTICES_A_PART,
	               level->nets.nedges > 0 ? COARSEST_WITH_NETS : COARSEST_VERTICES);
}

static Steps
coarsen_to(Attempt *attempt, const Level *level, int64_t n)
{
	return coarsen_for(attempt, level, NULL, (int) LESSER(n, level->n), LEAST_CLUSTERS_A_PART);
}

static Plan
multilevel_plan(Attempt *attempt, const Level *level)
{
	Steps steps = coarsen_to(attempt, level, coarsest_size(attempt->model, level));

	return descend(attempt, &steps,
	               best_first_plan(attempt, coarsest(&steps), FEW_TRIES * level_size(level)));
}

/*
 * It starts no try that would end past its credit. Two that cost the same as the best end it too.
 */
static Plan
best_of_tries(Attempt *attempt, const Level *level, int64_t credit)
{
	int64_t begun = level->effort->spent;
	Plan best = multilevel_plan(attempt, level);

	for (int count = 1, nalike = 0;
	     count < MOST_TRIES && nalike < 2 && model_uses(attempt->model, "tries") &&
	     !effort_is_past(level->effort, begun + credit / (count + 1) * count);
	     count++)
	{
		Plan plan = multilevel_plan(attempt, level);

		if (plan_is_better(&plan, &best) || plan_is_better(&best, &plan))
			cross_plans(attempt, level, &plan, &best);
		else
			nalike++;
		keep_better_plan(&best, plan);
	}
	return best;
}

Plan
plan_for_the_cut(Attempt *attempt, const Level *level)
{
	bool has_nets = level->nets.nedges > 0;
	int64_t least = GREATER(2 * coarsest_size(attempt->model, level), LEAST_MIDDLE_VERTICES);
	int share = level->n / (has_nets ? MIDDLE_RATIO_WITH_NETS : MIDDLE_RATIO);
	Steps steps = coarsen_to(attempt, level, GREATER(least, share));
	int64_t credit =
		MIDDLE_WORK + (has_nets ? MIDDLE_PASSES_WITH_NETS : MIDDLE_PASSES) * level_size(level);

	return descend(attempt, &steps,
	               best_of_tries(attempt, coarsest(&steps), has_tries(level) ? credit : 0));
}

/*
 * Bins of what belongs together are the finest level of a search of their own. They know nothing of
 * the links, so connected parts must be mended.
 */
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
	return settled(attempt, level, plan, (Settling){BALANCING, .is_raw = level->nlinks > 0});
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
