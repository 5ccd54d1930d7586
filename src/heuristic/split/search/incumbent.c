/* The level's costs rank plans where they are exact. Otherwise the true ones do. */
#include "heuristic/split/search/incumbent.h"

#include "base/container/labels.h"
#include "heuristic/split/initial/leiden.h"
#include "heuristic/split/model/measure.h"
#include "heuristic/split/search/pieces.h"

Assignment
assignment_of(const Search *search, const Plan *plan)
{
	Assignment found = {finest_parts(&search->finest, search->request, plan), plan->nparts,
	                    plan_is_feasible(plan) && plan->nparts <= search->request->most,
	                    search->is_impossible, host_counters.is_late};

	if (may_break_into_pieces(search->request) && found.is_feasible)
		found.nparts = break_into_pieces(search->request, found.part, found.nparts);
	return found;
}

void
report_progress(const Search *search)
{
	const SplitRequest *request = search->request;
	bool is_negated = request->ngoals > 0 && request->goals->is_descending;
	Value best = {.whole = is_negated ? -search->reported.mantissa : search->reported.mantissa};

	host_counters.value_exponent = search->reported.exponent;
	host_progress("solving", (double) search->unit / request->effort,
	              search->has_reported ? &best : NULL);
}

/* It reports the first goal, the crossing weight of named parts, or the total of the values. */
static void
note_best(Search *search, const Assignment *found)
{
	const SplitRequest *request = search->request;
	Decimal value =
		request->ngoals > 0 ? goal_value(request, request->goals, found->part, found->nparts)
		: request->rules->nparts > 0
			? crossing_weight(request->edges, found->part, found->nparts, request->metric)
			: total_of_values(request->edges, found->part, found->nparts);

	/* A later unit may start from a worse plan than one that this process has had. */
	if (!search->has_reported || search->unit == 0 ||
	    decimals_compare(&value, &search->reported) < 0)
		search->reported = (Decimal){value.mantissa, value.exponent};
	search->has_reported = true;
	decimal_free(&value);
	standing_free(&search->standing);
	search->has_standing = false;
}

static bool
beats_best(Search *search, const Assignment *found)
{
	if (!search->has_standing)
	{
		Assignment best = assignment_of(search, &search->best);

		search->standing = standing_of(&search->migration, best.part, best.nparts);
		search->has_standing = true;
		host_free(best.part);
	}
	return is_truly_better(&search->migration, found->part, found->nparts, &search->standing);
}

/* The pieces of a community are feasible, and have no lower modularity. */
static void
part_communities(const Level *level, Plan *plan)
{
	int *own = identity_array(level->n);
	int *piece = links_pieces(&(Links){(Level *) level, own}, plan->part, plan->nparts);

	host_free(own);
	host_free(plan->part);
	plan->part = piece;
	plan->nparts = renumber_labels(piece, level->n, level->n);
}

/* Under goals, the costs of plans from different attempts do not compare. */
bool
offer_plan(Search *search, Plan found)
{
	Plan *best = &search->best;
	bool has_goals = search->request->ngoals > 0;
	bool is_exact = search->finest.is_exact && !may_break_into_pieces(search->request);
	bool is_better = plan_is_better(&found, best) || (has_goals && plan_is_feasible(&found));

	if (is_better && plan_is_feasible(&found))
	{
		if (search->request->ngoals == 1 && seeks_communities(&search->model, search->finest.level))
			part_communities(search->finest.level, &found);

		Assignment assignment = assignment_of(search, &found);

		is_better = is_exact || !plan_is_feasible(best) || beats_best(search, &assignment);
		if (is_better)
			note_best(search, &assignment);
		host_free(assignment.part);
	}
	host_free(is_better ? best->part : found.part);
	*best = is_better ? found : *best;
	search->nbests += is_better;
	search->course.nfruitful = is_better ? search->course.nattempts : search->course.nfruitful;
	search->course.is_settled |= !has_goals && plan_is_feasible(best) && best->cost == 0;
	report_progress(search);
	return is_better;
}

void
restart_search(Search *search, Plan plan, Course course)
{
	host_free(search->best.part);
	search->best = (Plan){0};
	search->nbests++;
	offer_plan(search, plan);
	search->course = course;
}

void
offer_split(void *search, Plan plan)
{
	const SplitRequest *request = ((Search *) search)->request;

	effort_spend(&((Search *) search)->effort,
	             2 * (request->rules->nelements + request->edges->nedges) +
	                 8 * (int64_t) plan.nparts);
	offer_plan(search, plan);
}
