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

static const FrontierRow *
add_row(Frontier *frontier, const FrontierProblem *problem, const Minimizers *found)
{
	FrontierRow row = {.value = found->value};
	int set = thriftiest(problem, &found->sets, &row.budget);
	int size = found->sets.sets[set].size;
	SetList *sets = &frontier->sets;

	/* With rounded weights, a smaller budget may turn out to do as well. */
	while (sets->count > 0 &&
	       decimals_compare(&row.value, &frontier->rows[sets->count - 1].value) <= 0)
		sets->count--;
	RESERVE(frontier->rows, frontier->capacity, sets->count + 1);
	frontier->rows[sets->count] = row;
	memcpy(set_list_append(sets, size, (Value){0}), set_members(&found->sets, set),
	       size * sizeof(int));
	return &frontier->rows[sets->count - 1];
}

Frontier
frontier_find(const FrontierProblem *problem, Engine engine)
{
	Frontier frontier = {0};
	TotalLimit *budget = total_limit_create(problem->amounts);
	Condition *condition = condition_term(budget->term);

	if (problem->condition != NULL)
		condition = condition_join(CONDITION_AND, condition, problem->condition);

	Family *family =
		family_create(problem->edges->network.nvertices, condition, problem->allow_whole);

	for (bool more = true; more;)
	{
		Minimizers found = true_minimize(problem->edges, false, family, engine);

		frontier.rounded = found.rounded;
		more = found.sets.count > 0 &&
		       total_limit_set(budget, &add_row(&frontier, problem, &found)->budget, true);
		set_list_free(&found.sets);
	}
	return frontier;
}
