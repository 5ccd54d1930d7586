/* Each solve sets the budget just under the last answer's, so there is one solve a row. */
#include "cut/frontier.h"

#include "core/host.h"
#include "family/terms.h"

/* The minimizer of least budget, and of those the first. */
static int
thriftiest(const FrontierProblem *problem, const SetList *sets, Decimal *least)
{
	int best = 0;
	int best_first = 0;

	for (int set = 0; set < sets->count; set++)
	{
		Decimal budget =
			decimal_list_sum(problem->amounts, set_members(sets, set), sets->sets[set].size);
		int first = set_first_member(sets, set, problem->compare_vertices, problem->context);
		int order = set == 0 ? -1 : decimals_compare(&budget, least);

		if (order == 0)
			order = problem->compare_vertices(first, best_first, problem->context);
		decimal_free(order < 0 ? least : &budget);
		if (order < 0)
		{
			*least = budget;
			best = set;
			best_first = first;
		}
	}
	return best;
}

static Decimal
add_row(ValuedSets *rows, const FrontierProblem *problem, const Minimizers *found)
{
	SetNumbers row = {.value = found->value};
	int set = thriftiest(problem, &found->sets, &row.measure);
	int size = found->sets.sets[set].size;

	/* With rounded weights, a smaller budget may turn out to do as well. */
	while (rows->list.count > 0 &&
	       decimals_compare(&row.value, &rows->numbers[rows->list.count - 1].value) <= 0)
		rows->list.count--;
	memcpy(valued_sets_append(rows, size, row), set_members(&found->sets, set), size * sizeof(int));
	return row.measure;
}

ValuedSets
frontier_find(const FrontierProblem *problem, Engine engine, bool *rounded)
{
	ValuedSets rows = {0};
	TotalLimit *budget = total_limit_create(problem->amounts, problem->edges->network.nvertices);
	Condition *condition = condition_term(budget->term);

	if (problem->condition != NULL)
		condition = condition_join(CONDITION_AND, condition, problem->condition);

	Family *family =
		family_create(problem->edges->network.nvertices, condition, problem->allow_whole);

	for (bool more = true; more;)
	{
		Minimizers found = true_minimize(problem->edges, false, family, engine);

		*rounded = found.rounded;
		more = found.sets.count > 0;
		if (more)
		{
			Decimal spent = add_row(&rows, problem, &found);

			more = total_limit_set(budget, &spent, true);
		}
		set_list_free(&found.sets);
	}
	return rows;
}
