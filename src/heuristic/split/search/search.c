/*
 * A higher effort makes the same attempts first, and a plan replaces the best only if it is truly
 * cheaper. So more effort is never worse.
 */
#include "heuristic/split/search/search.h"

#include "heuristic/split/search/attempt.h"
#include "heuristic/split/search/exhaust.h"
#include "heuristic/split/search/finest.h"
#include "heuristic/split/search/new_plan.h"
#include "heuristic/split/search/pieces.h"

typedef struct Search
{
	const SplitRequest *request;
	Model model;
	MigrationCost migration;
	Effort effort;
	Finest finest;
	Plan start; /* as far as the filters allow it; or none */
	Plan best;
	int nattempts;
	int nfruitful;      /* the attempts up to the latest that found a better plan */
	int unit;           /* of effort, that is in hand */
	bool is_settled;    /* no attempt can do better */
	bool is_impossible; /* then one attempt finds the nearest plan, for the message */
	bool is_far;        /* from the start, so that new plans are worth their time */
	Value reported;     /* the best one's true value, in the host's units */
} Search;

/* The plan that the call would return. */
static Assignment
assignment_of(const Search *search, const Plan *plan)
{
	Assignment found = {finest_parts(&search->finest, search->request, plan), plan->nparts,
	                    plan_is_feasible(plan) && plan->nparts <= search->request->most,
	                    search->is_impossible};

	if (may_break_into_pieces(search->request) && found.is_feasible)
		found.nparts = break_into_pieces(search->request, found.part, found.nparts);
	return found;
}

static void
report_progress(const Search *search)
{
	host_progress("solving", (double) search->unit / search->request->effort,
	              plan_is_feasible(&search->best) ? &search->reported : NULL);
}

/* The value is the crossing weight for named parts, and else the total of the parts' values. */
static void
report_best(Search *search)
{
	const SplitRequest *request = search->request;
	Assignment found = assignment_of(search, &search->best);
	Decimal value = request->rules->nparts > 0
	                    ? crossing_weight(request->edges, found.part, found.nparts, request->metric)
	                    : total_of_values(request->edges, found.part, found.nparts);

	search->reported.whole = value.mantissa;
	host_counters.value_exponent = value.exponent;
	report_progress(search);
	host_free(found.part);
}

static bool
is_truly_cheaper(const Search *search, const Plan *plan, const Plan *other)
{
	Assignment found[2] = {assignment_of(search, plan), assignment_of(search, other)};
	bool is_cheaper = is_truly_better(&search->migration, found[0].part, found[1].part,
	                                  GREATER(found[0].nparts, found[1].nparts));

	host_free(found[0].part);
	host_free(found[1].part);
	return is_cheaper;
}

/* Frees the plan that loses. */
static void
offer(Search *search, Plan found)
{
	Plan *best = &search->best;
	bool is_exact = search->finest.is_exact && !may_break_into_pieces(search->request);
	bool is_better = plan_is_better(&found, best) && (is_exact || !plan_is_feasible(best) ||
	                                                  is_truly_cheaper(search, &found, best));

	host_free(is_better ? best->part : found.part);
	*best = is_better ? found : *best;
	search->nfruitful = is_better ? search->nattempts : search->nfruitful;
	if (is_better && plan_is_feasible(best))
		report_best(search);
	search->is_settled |= plan_is_feasible(best) && best->cost == 0;
}

/* Moves alone do not meet lower limits on connected parts. */
static bool
is_tight(const Search *search)
{
	return search->model.nlinks > 0 && search->model.has_lower_limits;
}

static int64_t
unit_work(const Search *search)
{
	int64_t size = LESSER(level_size(search->finest.level), SMALL_LEVEL);

	return is_tight(search) ? GREATER(LESSER(size * size * 1000, TIGHT_UNIT_WORK), UNIT_WORK)
	                        : UNIT_WORK;
}

/* What a unit may add, where it would end in an error. A few vertices have only so many plans. */
static int64_t
rescue_work(const Search *search)
{
	const Level *level = search->finest.level;
	int64_t n = LESSER(level->n, SMALL_LEVEL);

	if (plan_is_feasible(&search->best) || search->is_impossible)
		return 0;
	return GREATER(LESSER(n * n * n * 1000, RESCUE_WORK + unit_work(search)),
	               credit_for(level, 3 * PLACING_PASSES));
}

/*
 * Two new plans, crossed, depend less on luck than one and its V-cycle. With many parts, or on a
 * large level in memory, luck matters little.
 */
static bool
wants_second_attempt(const Search *search)
{
	const Level *level = search->finest.level;

	if (search->start.part != NULL)
		return search->is_far;
	return search->model.nparts <= FEW_PARTS &&
	       (level_size(level) < MOST_TRIED_TWICE || level->stored != NULL);
}

static void
make_attempt(Search *search)
{
	const Level *level = search->finest.level;
	const Plan *start = &search->start;
	int turn = search->nattempts++;
	Task task = {turn,
	             &search->best,
	             start,
	             start->part == NULL || (search->is_far ? turn % 2 == 1 : turn % 4 == 3),
	             !wants_second_attempt(search) &&
	                 (level->stored == NULL || level_size(level) <= MOST_CYCLED),
	             rescue_work(search)};
	Plan found = run_attempt(&search->model, level, &task);

	if (turn == 0 && start->part != NULL)
		search->is_far = !plan_is_feasible(&found) ||
		                 (search->model.moving == NULL &&
		                  (start->violation > LARGE_BREACH * search->model.rules.nelements ||
		                   (double) found.cost < LARGE_GAIN * (double) start->cost));
	offer(search, found);
	search->is_settled |= search->is_impossible;
}

/* A few attempts in a row that gain nothing end the unit. Those from one start are much alike. */
static bool
has_converged(const Search *search, int first)
{
	return plan_is_feasible(&search->best) && !is_tight(search) &&
	       search->nattempts - GREATER(search->nfruitful, first) >=
	           (search->start.part != NULL ? FEW_TRIES - 2 : FEW_TRIES);
}

/* One attempt at least, and another if half of it would fit. A good start needs fewer. */
static void
spend_unit(Search *search, int64_t begun, int first)
{
	for (; !search->is_settled; make_attempt(search))
	{
		bool is_near = first == 0 && search->start.part != NULL && !search->is_far &&
		               plan_is_feasible(&search->best);
		int share = !is_near ? 1 : search->start.violation > 0 ? 3 : 2 * FEW_TRIES;
		int count = search->nattempts - first;
		int64_t spent = search->effort.spent - begun;
		int64_t rescue = rescue_work(search);
		int most = is_tight(search) ? 16 * MAX_ATTEMPTS
		           : rescue > 0     ? 4 * MAX_ATTEMPTS
		                            : 2 * FEW_TRIES;

		if (count * share >= most || has_converged(search, first) ||
		    (count > (first == 0 && rescue == 0 && wants_second_attempt(search)) &&
		     spent + spent / count / 2 >= unit_work(search) / share && spent >= rescue))
			return;
	}
}

static void
build_level(Search *search, int cap)
{
	const Model *model = &search->model;
	const Level *level =
		(search->finest = finest_create(&search->migration, model, cap, &search->effort)).level;

	search->is_settled = model->nparts == 1;
	if (search->best.part != NULL)
		search->best = assess_plan(model, level, search->best);
	if (search->request->start != NULL)
	{
		host_free(search->start.part);
		search->start = assess_plan(model, level, plan_of_starts(level, model->nparts));
		offer(search, plan_copy(level, search->start));
	}
	if (model->nparts == 1)
		offer(search, assess_plan(model, level, (Plan){NEW_ZEROED(int, level->n), 1}));
	if (level->n > MOST_EXHAUSTED)
		return;

	bool finished;
	Plan found = exhaust(model, level, &finished);

	search->is_impossible |= finished && found.part == NULL && !model->is_rounded;
	offer(search, found);
	search->is_settled |= finished && plan_is_feasible(&search->best);
}

/*
 * Weights that fall away with no gap may still outspan their scale. A first plan then shows which
 * of them matter: none that outweighs it is worth cutting, so those are capped. The cap falls each
 * time.
 */
static void
focus(Search *search)
{
	const Plan *best = &search->best;

	for (int cap = NO_CAP, round = 0;; round++)
	{
		build_level(search, cap);
		if (search->finest.is_sharp)
			return;
		if (!search->is_settled)
			make_attempt(search);
		if (round == MAX_ATTEMPTS || !plan_is_feasible(best) || best->cost == 0 ||
		    best->cost > TRUSTED_UNITS * (Weight) search->request->edges->nedges)
			return;

		Assignment found = assignment_of(search, best);
		Decimal cost = true_cost_of(&search->migration, found.part, found.nparts);
		int finer = cost.mantissa != 0 ? decimal_magnitude(&cost) -
		                                     decimal_magnitude(&search->migration.divisor) + 3
		                               : cap;

		host_free(found.part);
		if (finer >= cap)
			return;
		cap = finer;
		finest_destroy(&search->finest);
	}
}

Assignment
search_split(const SplitRequest *request)
{
	Search search = {request, model_create(request), migration_cost_create(request)};
	Plan packing = {0}; /* where only their number is limited, it tells how many parts would do */

	if (may_break_into_pieces(request))
		search.model.nlinks = 0;
	search.is_impossible = rules_least_parts(request->rules) > request->most;
	focus(&search);
	for (; search.unit < request->effort && (search.unit == 0 || !search.is_settled); search.unit++)
	{
		report_progress(&search);
		spend_unit(&search, search.unit == 0 ? 0 : search.effort.spent,
		           search.unit == 0 ? 0 : search.nattempts);
		if (search.unit == 0 && !plan_is_feasible(&search.best) && model_is_packing(&search.model))
			packing = plan_of_few_parts(&search.model, search.finest.level);
		if (search.unit == 0 && packing.part != NULL && packing.nparts <= request->most)
			offer(&search, plan_copy(search.finest.level, packing));
	}

	Assignment found = assignment_of(
		&search, plan_is_feasible(&search.best) || packing.part == NULL ? &search.best : &packing);

	finest_destroy(&search.finest);
	model_destroy(&search.model, request);
	host_free(search.start.part);
	host_free(search.best.part);
	host_free(packing.part);
	return found;
}
