/* `bench/run goal-ablation` leaves a method out by its name. */
#include "heuristic/split/search/methods.h"

#include "heuristic/split/initial/leiden.h"
#include "heuristic/split/initial/priced.h"
#include "heuristic/split/search/attempt.h"
#include "heuristic/split/search/exhaust.h"

void
forget_relaxation(Stage *stage)
{
	if (stage->is_relaxed)
		relaxation_destroy(&stage->relaxation);
	if (stage->progress.has_shortlist)
		host_free(stage->shortlist.parts);
	stage->is_relaxed = stage->progress.has_shortlist = stage->progress.is_priced = false;
}

void
relax_stage(Stage *stage, const Model *model, const Level *level, bool is_rough)
{
	int64_t credit =
		UNIT_WORK + (int64_t) RELAXING_PASSES * level->n * GREATER(model->nparts, SAMPLE_SIZE);

	forget_relaxation(stage);
	stage->relaxation = relaxation_create(model, level, stage->weights, is_rough ? 0 : credit);
	stage->shortlist = shortlist_create(&stage->relaxation);
	stage->is_relaxed = stage->progress.has_shortlist = true;
}

/* A copy of the plan, as it stands in the aimed model. */
static Plan
adopt(const Turn *turn, const Plan *plan, int nparts)
{
	const Model *model = turn->attempt.model;
	const Level *level = turn->search->finest.level;

	return plan->part == NULL
	           ? *plan
	           : assess_plan(model, level,
	                         without_closed_parts(model, level, plan_copy(level, *plan), nparts));
}

static Plan
run_pricing(Turn *turn)
{
	const Level *level = turn->search->finest.level;
	Stage *stage = turn->stage;
	int64_t credit = credit_for(level, PLACING_PASSES) + UNIT_WORK;

	if (turn->attempt.model->is_narrowed || !stage->is_relaxed)
		relax_stage(stage, turn->attempt.model, level, !stage->progress.is_bounded);
	stage->progress.is_priced = true;
	stage->relaxation.model = turn->attempt.model;

	Plan plan =
		plan_by_prices(&stage->relaxation, stage->progress.is_bounded ? SAMPLE_SIZE : FEW_TRIES);

	stage->relaxation.model = NULL;
	plan = settled(&turn->attempt, level, plan, (Settling){BALANCING, true, credit});

	/* Prices know nothing of the pieces, but a plan made without prices is far dearer. */
	for (int i = 0; i < FEW_TRIES && level->nlinks > 0 && stage->progress.is_bounded &&
	                !plan_is_feasible(&plan);
	     i++)
		plan = settled(&turn->attempt, level, plan,
		               (Settling){i % 2 == 0 ? ANNEALING : BALANCING, false, 2 * credit});
	return plan;
}

/* Every other turn starts afresh, so that the best plan does not shape them all. */
static Plan
run_clustering(Turn *turn)
{
	const Plan *best = &turn->search->best;
	const Level *level = turn->search->finest.level;
	const int *known = plan_is_feasible(best) && turn->number % 2 == 0 ? best->part : NULL;
	Plan plan = {0};

	plan.part =
		find_communities(turn->attempt.model, level, known, &turn->attempt.seed, &plan.nparts);

	/* It has kept the rules, but knows nothing of the links. */
	return level->nlinks > 0 ? settled(&turn->attempt, level, plan, (Settling){BALANCING, true})
	                         : plan;
}

static Plan
run_ordinary_attempt(Turn *turn, bool is_new)
{
	const Search *search = turn->search;
	const Model *model = turn->attempt.model;
	Plan best = is_new || turn->number % 2 == 1 ? adopt(turn, &search->best, search->best.nparts)
	                                            : (Plan){0};
	Plan start = is_new ? (Plan){0} : adopt(turn, &search->start, model->nnamed);
	bool crosses = plan_is_feasible(&best) && turn->stage->has_edges;
	Task task = {turn->number,
	             crosses ? &best : &(Plan){0},
	             &start,
	             is_new,
	             turn->stage->has_edges,
	             crosses ? 0 : credit_for(search->finest.level, BALANCING_PASSES)};
	Plan found = run_attempt(model, search->finest.level, &task);

	host_free(best.part);
	host_free(start.part);
	return found;
}

static Plan
run_renewing(Turn *turn)
{
	return run_ordinary_attempt(turn, true);
}

static Plan
run_restarting(Turn *turn)
{
	return run_ordinary_attempt(turn, false);
}

/* A run on the best plan gets longer as the goal's time goes on. */
static Plan
run_on_best(Turn *turn, const Refiner *preset, int passes)
{
	const Level *level = turn->search->finest.level;
	const Plan *best = &turn->search->best;
	Plan plan =
		without_closed_parts(turn->attempt.model, level, plan_copy(level, *best), best->nparts);

	return settled(&turn->attempt, level, plan,
	               (Settling){preset, false,
	                          credit_for(level, passes) + turn->stage->progress.spent / FEW_TRIES});
}

static Plan
run_tightening(Turn *turn)
{
	return run_on_best(turn, BALANCING, BALANCING_PASSES);
}

static Plan
run_annealing(Turn *turn)
{
	return run_on_best(turn, ANNEALING, BALANCING_PASSES);
}

static Plan
run_spending(Turn *turn)
{
	return run_on_best(turn, turn->number == 0 && turn->stage->has_ranges ? SPENDING : RESPENDING,
	                   SPENDING_PASSES);
}

/* Tries every part for a few vertices, by the true values. That needs no slope and no scale. */
static Plan
run_enumerating(Turn *turn)
{
	Search *search = turn->search;
	const Level *level = search->finest.level;
	int *fixed = host_copy(search->best.part, level->n, sizeof(int));
	int *order = identity_array(level->n);
	double count = 1;

	random_shuffle(&turn->attempt.seed, order, level->n);
	for (int i = 0; i < level->n && count < MOST_REDRAWN; i++)
	{
		int v = order[i];
		int nchoices = 0;

		for (int part = 0; part < search->best.nparts && !level_is_pinned(level, v); part++)
			nchoices += model_lets_in(&search->model, level, v, part);
		fixed[v] = nchoices > 1 ? search->model.nparts : fixed[v];
		count *= GREATER(nchoices, 1);
	}
	host_free(exhaust(&search->model, level, &(Referee){offer_split, search, fixed}, &(bool){false})
	              .part);
	host_free(fixed);
	host_free(order);
	return (Plan){0};
}

static const struct
{
	const char *name;
	Plan (*run)(Turn *turn);
	Ranges ranges;
} methods[NMETHODS] = {
	[METHOD_PRICING] = {"pricing", run_pricing, RANGES_FOR_ALL},
	[METHOD_CLUSTERING] = {"clustering", run_clustering, RANGES_FOR_NONE},
	[METHOD_SPENDING] = {"spending", run_spending, RANGES_FOR_NONE},
	[METHOD_RENEWING] = {"renewing", run_renewing, RANGES_FOR_ALL},
	[METHOD_TIGHTENING] = {"tightening", run_tightening, RANGES_FOR_ALL},
	[METHOD_RESTARTING] = {"restarting", run_restarting, RANGES_FOR_ALL},
	[METHOD_ANNEALING] = {"annealing", run_annealing, RANGES_FOR_EARLIER},
	[METHOD_ENUMERATING] = {"enumerating", run_enumerating, RANGES_FOR_EARLIER},
};

Ranges
method_ranges(Method method)
{
	return methods[method].ranges;
}

Plan
method_run(Turn *turn, Method method)
{
	return methods[method].run(turn);
}

bool
method_applies(const Search *search, const Stage *stage, Method method)
{
	bool has_best = plan_is_feasible(&search->best);

	if (!model_uses(&search->model, methods[method].name))
		return false;
	if (method == METHOD_PRICING)
		return stage->weights != NULL && !stage->progress.is_priced && search->model.moving == NULL;
	if (method == METHOD_CLUSTERING)
		return stage->has_communities;
	if (method == METHOD_SPENDING)
		return has_best && search->model.moving != NULL;
	if (method == METHOD_RENEWING)
		return (has_best ? stage->has_edges || stage->has_ranges : search->start.part == NULL) &&
		       search->model.moving == NULL && !(stage->has_communities && has_best);
	if (method == METHOD_RESTARTING)
		return search->start.part != NULL;
	if (method == METHOD_ENUMERATING)
		return has_best && search->request->rules->nelements <= MOST_REDRAWN_VERTICES;
	return has_best && (method == METHOD_ANNEALING || stage->has_ranges);
}
