/*
 * The goals take turns, each with the earlier ones held. An attempt works on a copy of the model in
 * which the goal in hand has a target. The methods share the time, and one that succeeds gets more.
 * The attempts do not depend on the effort, which only says where to stop.
 */
#include "heuristic/split/search/pursuit.h"

#include <math.h>

#include "base/number/rounding.h"
#include "heuristic/split/initial/leiden.h"
#include "heuristic/split/model/aim.h"
#include "heuristic/split/search/attempt.h"
#include "heuristic/split/search/bounds.h"
#include "heuristic/split/search/methods.h"
#include "heuristic/split/search/sites.h"

struct Pursuit
{
	Search *search;
	Stage stages[MAX_GOALS];
	Survey survey; /* of the best plan, if that is feasible, as are the `values` */
	Decimal values[MAX_GOALS];
	int nsurveyed; /* the search's `nbests` at the time */
	bool is_moot;  /* the search was settled before any goal had a turn */
};

/* Where a goal has changed, the ranges of the later ones' relaxations have. */
static void
survey_best(Pursuit *pursuit)
{
	const Search *search = pursuit->search;
	const SplitRequest *request = search->request;

	if (!plan_is_feasible(&search->best) ||
	    (pursuit->survey.values != NULL && pursuit->nsurveyed == search->nbests))
		return;

	Assignment best = assignment_of(search, &search->best);
	bool has_changed = false;

	survey_destroy(&pursuit->survey, &search->model);
	pursuit->survey = survey_create(request, &search->model, best.part, best.nparts);
	pursuit->nsurveyed = search->nbests;
	for (int goal = 0; goal < request->ngoals; goal++)
	{
		Decimal value = goal_value(request, &request->goals[goal], best.part, best.nparts);

		if (has_changed)
			forget_relaxation(&pursuit->stages[goal]);
		has_changed |= decimals_compare(&value, &pursuit->values[goal]) != 0;
		decimal_free(&pursuit->values[goal]);
		pursuit->values[goal] = value;
	}
	host_free(best.part);
}

/* NMETHODS if there is none. */
static Method
choose_method(const Pursuit *pursuit, const Stage *stage)
{
	Method chosen = NMETHODS;

	for (Method method = 0; method < NMETHODS; method++)
		if (method_applies(pursuit->search, stage, method) &&
		    (chosen == NMETHODS || stage->progress.debts[method] < stage->progress.debts[chosen]))
			chosen = method;
	return method_applies(pursuit->search, stage, METHOD_PRICING) ? METHOD_PRICING : chosen;
}

/* A plan that misses its target may still be the best so far, once it meets the true limits. */
static Plan
within_true_limits(Search *search, Intent intent, Plan plan)
{
	intent.holds_earlier = intent.confines = false;

	Model model = model_aimed(&search->model, &intent);
	Attempt attempt = {&model, *intent.seed, .nfinest = search->finest.level->n};

	plan = settled(&attempt, search->finest.level, plan, (Settling){BALANCING});
	penalties_destroy(&attempt.penalties);
	aimed_model_destroy(&model);
	return plan;
}

/* Ranges may close the very parts that prices for pairs prefer, so those are held less often. */
static Plan
run_method(Pursuit *pursuit, int goal, Method method)
{
	Search *search = pursuit->search;
	Stage *stage = &pursuit->stages[goal];
	int number = stage->progress.nturns[method]++;
	uint64_t seed = seed_of_turn(&search->model, search->course.nattempts++);
	Ranges ranges = method_ranges(method);
	bool has_best = pursuit->survey.values != NULL;
	Intent intent = {has_best ? &pursuit->survey : NULL,
	                 goal,
	                 method == METHOD_RESTARTING && number % 2 == 1 ? 0 : stage->progress.reach,
	                 ranges == RANGES_FOR_ALL || (ranges == RANGES_FOR_EARLIER &&
	                                              (number % 3 != 2) == (stage->weights == NULL)),
	                 ranges == RANGES_FOR_ALL,
	                 &seed};

	if (method == METHOD_PRICING && has_best && model_uses(&search->model, "siting"))
		intent.is_closed = choose_sites(&search->model, search->finest.level, &intent);

	Model model = model_aimed(&search->model, &intent);
	Turn turn = {search, stage, {&model, seed, .nfinest = search->finest.level->n}, number};

	model.shortlist =
		stage->progress.has_shortlist && method != METHOD_PRICING ? &stage->shortlist : NULL;

	Plan found = method_run(&turn, method);
	bool has_missed = found.part != NULL && found.violation > 0 && model.is_narrowed;

	penalties_destroy(&turn.attempt.penalties);
	aimed_model_destroy(&model);
	host_free(intent.is_closed);
	intent.is_closed = NULL;
	if (ranges == RANGES_FOR_ALL && has_best && intent.reach > 0)
		stage->progress.reach = has_missed ? stage->progress.reach / 2 : stage->progress.reach;
	return has_missed && !host_counters.is_late ? within_true_limits(search, intent, found) : found;
}

/* Once the reach is too short to matter, it starts again. */
static bool
take_turn(Pursuit *pursuit, int goal)
{
	Search *search = pursuit->search;
	Stage *stage = &pursuit->stages[goal];
	Method method = choose_method(pursuit, stage);
	int64_t begun = search->effort.spent;
	double reach = stage->progress.reach;
	double before = decimal_to_real(pursuit->values[goal]);
	int nbests = search->nbests;

	if (method == NMETHODS)
		return false;
	offer_plan(search, run_method(pursuit, goal, method));

	bool is_better = search->nbests != nbests;

	effort_spend(&search->effort,
	             SAMPLE_SIZE + search->request->rules->nelements + search->request->edges->nedges);
	survey_best(pursuit);
	stage->progress.is_gaining =
		before - decimal_to_real(pursuit->values[goal]) > CLEAR_GAIN * fabs(before);
	if (method == METHOD_TIGHTENING && stage->progress.reach == reach)
		stage->progress.reach = is_better ? (1 + reach) / 2 : reach / 2;
	stage->progress.reach = stage->progress.reach < LEAST_REACH ? 1 : stage->progress.reach;
	stage->progress.spent += search->effort.spent - begun;
	stage->progress.debts[method] += (search->effort.spent - begun) / (is_better ? FEW_TRIES : 1);
	return true;
}

/* A new plan seldom matches an earlier goal's cut, so the other methods go first. */
static Progress
first_progress(const Pursuit *pursuit, int goal)
{
	Progress progress = {.reach = 1};

	for (int earlier = 0; earlier < goal; earlier++)
		progress.debts[METHOD_RENEWING] += pursuit->stages[earlier].has_edges;
	return progress;
}

static void
set_up_stage(Pursuit *pursuit, int goal)
{
	const Search *search = pursuit->search;
	const Model *model = &search->model;
	Stage *stage = &pursuit->stages[goal];

	stage->progress = first_progress(pursuit, goal);
	stage->has_communities = goal == 0 && seeks_communities(model, search->finest.level);
	for (const Meter *meter = model->meters; meter < model->meters + model->nmeters; meter++)
		if (meter->measure != NULL && meter->goal == goal && !is_constant(meter->measure))
		{
			bool rates_merges = meter->measure->ops->merge != NULL;

			stage->has_ranges |=
				!rates_merges && (!meter->measure->is_total || meter->quantity->codes != NULL);
			stage->has_edges |= rates_merges || is_of_edges(meter->quantity);
		}
	if (!model->may_be_empty &&
	    (int64_t) model->nparts * search->finest.level->n <= MOST_RELAXED_PAIRS)
		stage->weights = weights_of_pairs(model, goal, &(int){0});
}

/* Where another process has looked for it, this one finds it again without a trace. */
static void
prove_bound(Pursuit *pursuit, int goal)
{
	const Search *search = pursuit->search;
	Stage *stage = &pursuit->stages[goal];
	Stage aside = {.weights = stage->weights};
	Stage *priced = stage->progress.is_bounded ? &aside : stage;

	if (stage->progress.is_bounded && stage->knows_bound)
		return;
	forget_relaxation(priced);
	if (stage->weights != NULL && !pursuit->is_moot && !host_counters.is_late)
		relax_stage(priced, &search->model, search->finest.level, false);
	priced->progress.is_bounded = true;
	priced->progress.spent = 0;
	if (!stage->knows_bound)
		stage->has_bound = goal_bound(
			&search->model, goal, priced->is_relaxed ? &priced->relaxation : NULL, &stage->bound);
	stage->knows_bound = true;
	forget_relaxation(&aside);
}

static bool
needs_first_plan(const Search *search)
{
	return !plan_is_feasible(&search->best) && !search->course.is_settled &&
	       !search->is_impossible && !host_counters.is_late;
}

Pursuit *
pursuit_create(Search *search)
{
	Pursuit *pursuit = NEW_ZEROED(Pursuit, 1);

	pursuit->search = search;
	pursuit->is_moot = search->course.is_settled;
	for (int goal = 0; goal < search->request->ngoals; goal++)
		set_up_stage(pursuit, goal);
	return pursuit;
}

/* A time limit may leave no time for a bound. So a plan comes first, and a later goal's waits. */
void
pursuit_begin(Pursuit *pursuit)
{
	const Search *search = pursuit->search;

	if (needs_first_plan(search))
		take_turn(pursuit, 0);
	prove_bound(pursuit, 0);
	if (needs_first_plan(search) &&
	    method_applies(pursuit->search, pursuit->stages, METHOD_PRICING))
		take_turn(pursuit, 0);
}

/* With a start, the last goal can still gain by fewer moves. */
static bool
is_met(const Pursuit *pursuit, int goal)
{
	const Search *search = pursuit->search;
	const Stage *stage = &pursuit->stages[goal];

	if (!stage->has_bound || decimals_compare(&pursuit->values[goal], &stage->bound) > 0)
		return false;
	return goal + 1 < search->request->ngoals || search->start.part == NULL ||
	       (search->start.nparts == search->best.nparts &&
	        memcmp(search->start.part, search->best.part, search->finest.level->n * sizeof(int)) ==
	            0);
}

/* What a goal may spend in a unit of effort. */
static double
goal_work(const Search *search)
{
	int64_t n = LESSER(search->finest.level->n, SMALL_LEVEL);
	int64_t work = LESSER(n * n * GOAL_WORK_A_PAIR, TIGHT_UNIT_WORK / 2) +
	               credit_for(search->finest.level, GOAL_PASSES);

	return (double) work * (model_is_tight(&search->model) ? TIGHT_GOAL_UNITS : 1);
}

/* A goal that still gains may borrow from its next unit. Free communities need no first unit. */
static int
units_for(const Search *search, const Stage *stage)
{
	const Rules *rules = search->request->rules;
	bool has_limits =
		rules->nloads > 1 || rules->limits[0] < rules->nelements || model_has_terms(&search->model);

	return search->course.nunits +
	       (stage->has_communities && !has_limits ? 0 : 1 + stage->progress.is_gaining);
}

void
pursue(Pursuit *pursuit)
{
	Search *search = pursuit->search;
	bool is_settled = true;

	survey_best(pursuit);
	for (int goal = 0; goal < search->request->ngoals && !search->course.is_settled; goal++)
	{
		const Stage *stage = &pursuit->stages[goal];

		prove_bound(pursuit, goal);
		while ((double) stage->progress.spent < goal_work(search) * units_for(search, stage) &&
		       !host_counters.is_late && !is_met(pursuit, goal) && take_turn(pursuit, goal))
			;
		is_settled &= is_met(pursuit, goal);
	}
	search->course.is_settled |= is_settled;
}

/* With move costs, the best plan need not be the best on the last goal. */
void
pursuit_give_bounds(Pursuit *pursuit, Assignment *found)
{
	const Search *search = pursuit->search;
	int ngoals = search->request->ngoals;
	bool has_move_costs =
		search->request->start != NULL &&
		(search->request->move_costs != NULL || search->migration.start_weight.mantissa != 0);

	survey_best(pursuit);
	for (int goal = 0; goal < ngoals; goal++)
	{
		Stage *stage = &pursuit->stages[goal];
		bool is_proved = search->is_exhausted && (goal + 1 < ngoals || !has_move_costs);

		if (found->is_feasible && !stage->knows_bound)
			prove_bound(pursuit, goal);
		found->bounds[goal] = is_proved ? pursuit->values[goal] : stage->bound;
		found->has_bound[goal] = is_proved || stage->has_bound;
	}
}

/* The values stay, since they may be the bounds. */
void
pursuit_destroy(Pursuit *pursuit)
{
	const Search *search = pursuit->search;

	for (int goal = 0; goal < search->request->ngoals; goal++)
	{
		forget_relaxation(&pursuit->stages[goal]);
		host_free(pursuit->stages[goal].weights);
	}
	survey_destroy(&pursuit->survey, &search->model);
	host_free(pursuit);
}

/* A multiple of 8. */
static size_t
shortlist_bytes(const Search *search, const Stage *stage)
{
	size_t count = (size_t) search->finest.level->n * shortlist_length(search->model.nparts);

	return stage->weights != NULL ? (count + count % 2) * sizeof(int) : 0;
}

size_t
pursuit_saved_bytes(const Pursuit *pursuit)
{
	size_t bytes = 0;

	for (int goal = 0; goal < pursuit->search->request->ngoals; goal++)
		bytes += sizeof(Progress) + shortlist_bytes(pursuit->search, &pursuit->stages[goal]);
	return bytes;
}

void
pursuit_save(const Pursuit *pursuit, char *saved)
{
	const Search *search = pursuit->search;

	for (const Stage *stage = pursuit->stages; stage < pursuit->stages + search->request->ngoals;
	     stage++)
	{
		*(Progress *) saved = stage->progress;
		if (stage->progress.has_shortlist)
			memcpy(saved + sizeof(Progress), stage->shortlist.parts,
			       (size_t) search->finest.level->n * stage->shortlist.length * sizeof(int));
		saved += sizeof(Progress) + shortlist_bytes(search, stage);
	}
}

/* The survey comes first, since it forgets the prices of goals whose ranges have changed. */
void
pursuit_restore(Pursuit *pursuit, const char *saved)
{
	const Search *search = pursuit->search;
	const Level *level = search->finest.level;
	int length = shortlist_length(search->model.nparts);

	survey_destroy(&pursuit->survey, &search->model);
	pursuit->survey = (Survey){0};
	for (int goal = 0; goal < search->request->ngoals; goal++)
	{
		decimal_free(&pursuit->values[goal]);
		pursuit->values[goal] = (Decimal){0};
		forget_relaxation(&pursuit->stages[goal]);
		pursuit->stages[goal].progress = first_progress(pursuit, goal);
	}
	survey_best(pursuit);
	for (Stage *stage = pursuit->stages;
	     saved != NULL && stage < pursuit->stages + search->request->ngoals; stage++)
	{
		stage->progress = *(const Progress *) saved;
		if (stage->progress.has_shortlist)
			stage->shortlist = (Shortlist){
				level, length,
				host_copy(saved + sizeof(Progress), (size_t) level->n * length, sizeof(int))};
		saved += sizeof(Progress) + shortlist_bytes(search, stage);
	}
}
