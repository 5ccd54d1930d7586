/* Coarsens, settles several first splits of the coarsest level, and takes the best one down. */
#include "heuristic/split/search/new_plan.h"

#include <math.h>

#include "heuristic/multilevel/contraction.h"
#include "heuristic/multilevel/excerpt.h"
#include "heuristic/split/initial/bisect.h"
#include "heuristic/split/initial/match.h"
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

	double least = model->has_lower_limits ? 1 : model->nlinks > 0 ? model->nparts : 2;

	return (int) LESSER(GREATER(filled > 1 ? ceil(filled * slack) : 1, least),
	                    model_most_parts(model));
}

static Plan
settled(Attempt *attempt, const Level *level, Plan plan, const Refiner *preset, bool is_raw)
{
	return plan_add_cut(level, settle(attempt, level, plan, (Settling){preset, is_raw}));
}

/*
 * Where the number of parts is open and has a lower limit too, later turns draw one. Once a plan is
 * feasible, they stay near its number.
 */
static int
parts_for_turn(Attempt *attempt, int turn)
{
	const Model *model = attempt->model;
	int least = likely_parts(model, 1);
	int most = LESSER(model_most_parts(model), 2 * least);

	if (!model->may_be_empty || !model->has_lower_limits || (turn < 2 && attempt->nparts == 0))
		return likely_parts(model, turn % 4 == 1 ? LOOSE_SLACK : SLACK);

	int drawn = attempt->nparts > 0 ? attempt->nparts + turn % 2 * (turn % 4 - 2)
	                                : least + random_below(&attempt->seed, most - least + 1);

	return GREATER(LESSER(drawn, model_most_parts(model)), least);
}

static Plan
nothing_assigned(Attempt *attempt, const Level *level)
{
	const Model *model = attempt->model;
	int nparts = model->has_lower_limits && !model_has_terms(model)
	                 ? likely_parts(model, LOOSE_SLACK)
	                 : model->nparts;

	return (Plan){filled_array(level->n, nparts), nparts};
}

static Plan
grown(Attempt *attempt, const Level *level, int turn)
{
	return settled(attempt, level, nothing_assigned(attempt, level), IN_WAVES,
	               level->pinned != NULL || level->nlinks > 0);
}

/* Each vertex is a part, if there are enough. Else they are packed, and the rest must find room. */
static Plan
packed(Attempt *attempt, const Level *level, int turn)
{
	const Model *model = attempt->model;
	Plan plan = {NULL, level->n};

	if (!model_is_packing(model))
		return grown(attempt, level, turn);
	plan.part = level->n <= model->nparts ? identity_array(level->n)
	                                      : pack_by_bulk(level, model, false, &plan.nparts);
	plan.nparts = LESSER(plan.nparts, model->nparts);
	for (int v = 0; v < level->n; v++)
		plan.part[v] = LESSER(plan.part[v], plan.nparts);
	return settled(attempt, level, plan, DIRECTLY, false);
}

static Plan
merged(Attempt *attempt, const Level *level, int turn)
{
	Steps steps = coarsen_for(
		attempt, level, NULL,
		model_is_packing(attempt->model) ? 1 : likely_parts(attempt->model, LOOSE_SLACK), 1);

	return descend(attempt, &steps, packed(attempt, coarsest(&steps), turn));
}

/* One turn in four fills more parts. */
static Plan
bisected(Attempt *attempt, const Level *level, int turn)
{
	const Model *model = attempt->model;
	bool fills_all = model->may_be_empty || model->has_lower_limits ||
	                 model_least(model, 0, 0) > 0 || model_has_terms(model);
	Level sparse =
		level->stored != NULL ? level_sparsify(level, NULL, model->rules.nparts) : *level;
	Plan plan = {NULL, parts_for_turn(attempt, turn)};

	if (model->may_be_empty && !model->has_lower_limits && model_has_terms(model) &&
	    model->nparts < model->rules.nelements)
		plan.nparts = model->nparts;
	plan.part = bisect_recursively(&sparse, model, plan.nparts,
	                               fills_all       ? INFINITY
	                               : turn % 4 == 1 ? LOOSE_SLACK
	                                               : SLACK,
	                               &attempt->seed);
	if (model_uses(model, "matching"))
		match_parts(&sparse, model, plan.part);
	if (level->stored != NULL)
		sparsifier_destroy(&sparse);
	return settled(attempt, level, plan, IN_WAVES, true);
}

typedef struct Start
{
	const char *name;
	Plan (*make)(Attempt *attempt, const Level *level, int turn);
} Start;

/* The first few always run, and then they take turns while there is time. */
static const Start starts[] = {
	{"merging", merged}, {"growing", grown}, {"bisection", bisected}, {"bisection", bisected}};

#define NSTARTS 4

static Plan
best_first_plan(Attempt *attempt, const Level *level, int64_t credit)
{
	const Model *model = attempt->model;
	int64_t deadline = level->effort->spent + credit;
	int loose = likely_parts(model, LOOSE_SLACK);
	bool is_varied =
		!model->are_alike || loose > likely_parts(model, SLACK) || model->has_lower_limits;
	int nstarts = model_is_packing(model) && loose > MANY_PARTS && loose < model->nparts
	                  ? 2
	                  : NSTARTS - !is_varied;
	int nbisections = 0;
	Plan best = {0};

	if (model->may_be_empty && model->has_lower_limits && attempt->nparts == 0)
		deadline += UNIT_WORK / MAX_ATTEMPTS;
	for (int tries = 0;
	     tries < nstarts || (tries < 2 * MAX_ATTEMPTS && level->effort->spent < deadline); tries++)
	{
		const Start *start = &starts[tries < nstarts                 ? tries
		                             : tries % 2 == 0 && nstarts > 2 ? 2
		                                                             : tries / 2 % nstarts];

		if (model_uses(model, start->name))
			keep_better_plan(
				&best, start->make(attempt, level, start->make == bisected ? nbisections++ : 0));
	}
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

/* At random, and then repaired. */
static Plan
dealt(Attempt *attempt, const Level *level)
{
	return settled(attempt, level, nothing_assigned(attempt, level), REPAIRING,
	               level->pinned != NULL);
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
		return dealt(attempt, level);

	Level *bins = level_contract(level, label, count);

	attempt->nfinest = count;

	Plan plan = best_first_plan(attempt, bins, 0);

	if (!plan_is_feasible(&plan))
		keep_better_plan(&plan, dealt(attempt, bins));
	if (!plan_is_feasible(&plan) && credit > 0)
		plan = settle(
			attempt, bins, plan,
			(Settling){REPAIRING, false,
		               LESSER(credit, credit_for(bins, PLACING_PASSES * PLACING_PASSES * 4))});
	attempt->nfinest = level->n;
	plan.part = steps_descend(&(Steps){(Step[]){{level, label}, {bins}}, 2}, plan.part);
	return settled(attempt, level, plan, DIRECTLY, false);
}
