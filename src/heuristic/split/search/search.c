/* Sets a search up, and says what one unit of effort does. units.c chooses the units. */
#include "heuristic/split/search/search.h"

#include "heuristic/split/search/attempt.h"
#include "heuristic/split/search/exhaust.h"
#include "heuristic/split/search/new_plan.h"
#include "heuristic/split/search/pieces.h"
#include "heuristic/split/search/units.h"

static int64_t
unit_work(const Search *search)
{
	int64_t size = LESSER(level_size(search->finest.level), SMALL_LEVEL);

	if (model_is_tight(&search->model))
		return GREATER(LESSER(size * size * 1000, TIGHT_UNIT_WORK), UNIT_WORK);
	return search->start.part == NULL && has_tries(search->finest.level) ? FRESH_UNIT_WORK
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
 * Two new plans, crossed, depend less on luck than one and its V-cycle. That pays where the tries
 * on the middle level see little of it: in the choice of groups, and of a stored level's large
 * clusters.
 */
static bool
wants_second_attempt(const Search *search)
{
	const Level *level = search->finest.level;

	if (search->start.part != NULL)
		return search->course.is_far;
	return search->model.has_groups || (level->stored != NULL && search->model.nparts <= FEW_PARTS);
}

static void
make_attempt(Search *search)
{
	const Level *level = search->finest.level;
	const Plan *start = &search->start;
	int turn = search->course.nattempts++;
	Task task = {turn,
	             &search->best,
	             start,
	             start->part == NULL || (search->course.is_far ? turn % 2 == 1 : turn % 4 == 3),
	             !wants_second_attempt(search) &&
	                 (level->stored == NULL || level_size(level) <= MOST_CYCLED),
	             rescue_work(search)};
	Plan found = run_attempt(&search->model, level, &task);

	if (turn == 0 && start->part != NULL)
		search->course.is_far = !plan_is_feasible(&found) ||
		                        (search->model.moving == NULL &&
		                         (start->violation > LARGE_BREACH * search->model.rules.nelements ||
		                          (double) found.cost < LARGE_GAIN * (double) start->cost));
	offer_plan(search, found);
	search->course.is_settled |= search->is_impossible;
}

/* A few attempts in a row that gain nothing end the unit. Those from one start are much alike. */
static bool
has_converged(const Search *search, int first)
{
	return plan_is_feasible(&search->best) && !model_is_tight(&search->model) &&
	       search->course.nattempts - GREATER(search->course.nfruitful, first) >=
	           (search->start.part != NULL ? FEW_TRIES - 2 : FEW_TRIES);
}

/*
 * One attempt at least, and another if half of it would fit. A good start needs fewer. Goals need
 * these attempts only until one is feasible.
 */
static void
spend_unit(Search *search, int64_t begun, int first)
{
	for (; !search->course.is_settled && !host_counters.is_late; make_attempt(search))
	{
		bool is_near = first == 0 && search->start.part != NULL && !search->course.is_far &&
		               plan_is_feasible(&search->best);
		int share = !is_near ? 1 : search->start.violation > 0 ? 3 : 2 * FEW_TRIES;
		int count = search->course.nattempts - first;
		int64_t spent = search->effort.spent - begun;
		int64_t rescue = rescue_work(search);
		int most = model_is_tight(&search->model) ? 16 * MAX_ATTEMPTS
		           : rescue > 0                   ? 4 * MAX_ATTEMPTS
		                                          : 2 * FEW_TRIES;

		if (count * share >= most ||
		    (search->request->ngoals > 0 && plan_is_feasible(&search->best)) ||
		    has_converged(search, first) ||
		    (count > (first == 0 && rescue == 0 && wants_second_attempt(search)) &&
		     spent + spent / count / 2 >= unit_work(search) / share && spent >= rescue))
			return;
	}
}

static void
build_level(Search *search, int cap)
{
	Model *model = &search->model;

	search->finest = finest_create(&search->migration, model, cap, &search->effort);

	const Level *level = search->finest.level;

	search->course.is_settled = model->nparts == 1;
	if (search->best.part != NULL)
		search->best = assess_plan(model, level, search->best);
	if (search->request->start != NULL)
	{
		host_free(search->start.part);
		search->start = assess_plan(model, level, plan_of_starts(level, model->nparts));
		offer_plan(search, plan_copy(level, search->start));
	}
	if (model->nparts == 1)
		offer_plan(search, assess_plan(model, level, (Plan){NEW_ZEROED(int, level->n), 1}));
	if (level->n > MOST_EXHAUSTED)
		return;

	bool finished;
	Plan found =
		exhaust(model, level, search->request->ngoals > 0 ? &(Referee){offer_split, search} : NULL,
	            &finished);

	search->is_impossible |= finished && found.part == NULL && !model->is_rounded;
	offer_plan(search, found);
	search->course.is_settled |= finished && plan_is_feasible(&search->best);
	search->is_exhausted = finished && !model->is_rounded;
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
		if (!search->course.is_settled && !host_counters.is_late)
			make_attempt(search);
		if (round == MAX_ATTEMPTS || !plan_is_feasible(best) || best->cost == 0 ||
		    best->cost > TRUSTED_UNITS * (Weight) search->request->edges->nedges)
			return;

		Assignment found = assignment_of(search, best);
		Decimal cost = true_cost_of(&search->migration, 0, found.part, found.nparts);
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

/* What a unit beside this one's parent has found is not lost, although its plan has. */
static void
cross_parents(Search *search, const Plan *other)
{
	if (!plan_is_feasible(other) || !plan_is_better(&search->best, other))
		return;
	offer_plan(search, run_attempt(&search->model, search->finest.level,
	                               &(Task){-1, &search->best, other}));
}

static bool
needs_packing(Search *search)
{
	if (plan_is_feasible(&search->best) || !model_is_packing(&search->model))
		return false;
	if (search->packing.part == NULL && !host_counters.is_late)
		search->packing = plan_of_few_parts(&search->model, search->finest.level);
	return search->packing.part != NULL;
}

/* The attempts that `focus` has made count toward a first unit. */
static void
work_unit(Search *search, Pursuit *pursuit, const Plan *other)
{
	bool is_first = search->course.nunits == 0;
	int64_t begun = is_first ? 0 : search->effort.spent;

	if (pursuit != NULL && is_first)
		pursuit_begin(pursuit);
	report_progress(search);
	if (pursuit == NULL)
	{
		cross_parents(search, other);
		spend_unit(search, begun, is_first ? 0 : search->course.nattempts);
	}
	else if (!plan_is_feasible(&search->best))
		spend_unit(search, search->effort.spent, search->course.nattempts);
	if (is_first && needs_packing(search) && search->packing.nparts <= search->request->most)
		offer_plan(search, plan_copy(search->finest.level, search->packing));
	if (pursuit != NULL && plan_is_feasible(&search->best) && !host_counters.is_late)
		pursue(pursuit);
	search->course.nunits++;
}

/* It takes the same steps in each process. Returns the pursuit of its goals, or NULL. */
static Pursuit *
open_search(Search *search)
{
	const SplitRequest *request = search->request;

	search->model = model_create(request);
	search->migration = migration_cost_create(request);
	if (may_break_into_pieces(request))
		search->model.nlinks = 0;
	search->is_impossible = rules_least_parts(request->rules) > request->most;
	focus(search);
	return request->ngoals > 0 ? pursuit_create(search) : NULL;
}

static void
close_search(Search *search, Pursuit *pursuit)
{
	if (pursuit != NULL)
		pursuit_destroy(pursuit);
	standing_free(&search->standing);
	finest_destroy(&search->finest);
	model_destroy(&search->model, search->request);
	host_free(search->start.part);
	host_free(search->best.part);
	host_free(search->packing.part);
}

Assignment
search_split(const SplitRequest *request, Recruit *recruit)
{
	Search search = {request};
	Pursuit *pursuit = open_search(&search);

	lead_units(&search, pursuit, work_unit, recruit);

	Assignment found =
		assignment_of(&search, needs_packing(&search) ? &search.packing : &search.best);

	if (pursuit != NULL)
		pursuit_give_bounds(pursuit, &found);
	else
		found.has_bound[0] = true;
	close_search(&search, pursuit);
	return found;
}

void
join_search(const SplitRequest *request, Team *team)
{
	Search search = {request};
	Pursuit *pursuit = open_search(&search);

	join_units(&search, pursuit, work_unit, team);
	close_search(&search, pursuit);
}
