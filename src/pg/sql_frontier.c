/*
 * ssfm_frontier. Each solve sets the budget just under the last answer's, so there is
 * one solve a row, all on the input as it was read once.
 */
#include "pg/server.h"

#include "family/terms.h"
#include "pg/output.h"
#include "pg/run.h"
#include "pg/weights.h"

/* Set i of `sets` has its budget as its value, and values[i] as its cut. Budgets fall. */
typedef struct Frontier
{
	SetList sets;
	Numeric *values;
	size_t capacity;
} Frontier;

static Wide
budget_of(const SetList *list, int set, const Wide *amounts)
{
	Wide total = 0;

	host_tick(list->sets[set].size);
	for (int i = 0; i < list->sets[set].size; i++)
		total += amounts[set_members(list, set)[i]];
	return total;
}

/* Adds the minimizer of least budget, the first in output order, and returns its budget. */
static Wide
add_thriftiest(Frontier *frontier, const Ids *ids, const Minimizers *found, const Wide *amounts)
{
	int *order = output_order(ids, &found->sets);
	Wide least = WIDE_LIMIT;
	int best = 0;

	for (int position = 0; position < found->sets.count; position++)
	{
		Wide budget = budget_of(&found->sets, order[position], amounts);

		if (budget < least)
		{
			least = budget;
			best = order[position];
		}
	}
	host_free(order);

	/* With rounded weights, a smaller budget may turn out to do as well. */
	while (frontier->sets.count > 0 &&
	       numerics_compare(found->value, frontier->values[frontier->sets.count - 1]) <= 0)
		frontier->sets.count--;

	int size = found->sets.sets[best].size;

	RESERVE(frontier->values, frontier->capacity, frontier->sets.count + 1);
	frontier->values[frontier->sets.count] = found->value;
	memcpy(set_list_append(&frontier->sets, size, (Value){.whole = least}),
	       set_members(&found->sets, best), size * sizeof(int));
	return least;
}

static Frontier
find_frontier(Problem *problem, const Wide *amounts)
{
	Frontier frontier = {0};
	Wide limit = WIDE_LIMIT;
	Condition *within_budget = condition_term(sum_term(amounts, &limit));

	problem->condition = problem->condition == NULL
	                         ? within_budget
	                         : condition_join(CONDITION_AND, within_budget, problem->condition);

	Family *family = problem_family(problem);

	while (limit >= 0)
	{
		Minimizers found = problem_minimize(problem, family, false);

		limit = found.sets.count == 0
		            ? -1
		            : add_thriftiest(&frontier, problem->edges.ids, &found, amounts) - 1;
		set_list_free(&found.sets);
	}
	return frontier;
}

RUN_FUNCTION(ssfm_frontier)
{
	output_start(fcinfo);

	Problem *problem = problem_open(required_text_argument(fcinfo, 0, "edges"),
	                                text_argument(fcinfo, 2), text_argument(fcinfo, 3), false);
	SetConstraint *budget =
		budget_parse(PG_ARGISNULL(1) ? "count(*)" : text_argument(fcinfo, 1), problem->vertices);
	int exponent;

	problem_read(problem);

	Frontier frontier = find_frontier(problem, budget_amounts(budget, &exponent));

	run_finish_solving();
	for (int row = frontier.sets.count - 1; row >= 0; row--)
	{
		const Set *set = &frontier.sets.sets[row];

		output_begin_row();

		Datum values[] = {NumericGetDatum(numeric_from_units(set->value.whole, exponent)),
		                  NumericGetDatum(frontier.values[row]), Int32GetDatum(set->size),
		                  PointerGetDatum(ids_text_array(
							  problem->edges.ids, set_members(&frontier.sets, row), set->size))};

		output_set_row(fcinfo, values, NULL);
	}
	return 0;
}
