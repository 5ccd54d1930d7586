/*
 * Each solve sets the budget just under the last answer's. On a graph, the rows after the first
 * few are read off one hierarchy instead: each is an extreme set or a single vertex.
 */
#include "exact/extreme/frontier.h"

#include "base/container/union_find.h"
#include "constraint/term/terms.h"
#include "exact/extreme/true_extreme.h"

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

static void
append_row(ValuedSets *rows, SetNumbers row, const SetList *sets, int set)
{
	int size = sets->sets[set].size;

	/* With rounded weights, a smaller budget may turn out to do as well. */
	while (rows->list.count > 0 &&
	       decimals_compare(&row.value, &rows->numbers[rows->list.count - 1].value) <= 0)
		rows->list.count--;
	host_tick(size);
	memcpy(valued_sets_append(rows, size, row), set_members(sets, set), size * sizeof(int));
}

/* Nested sets overlap in their list, so their budgets are differences of running totals. */
static ValuedSets
feasible_extreme_sets(const FrontierProblem *problem, Family *family, Engine engine)
{
	Hierarchy hierarchy = true_extreme_sets(problem->edges, family, engine);
	const SetList *list = &hierarchy.list;
	ValuedSets sets = {*list, NEW_ARRAY(SetNumbers, list->count), list->count};
	Decimal *totals = NEW_ZEROED(Decimal, list->nmembers + 1);

	for (size_t at = 0; at < list->nmembers; at++)
	{
		Decimal amount = decimal_list_get_or_one(problem->amounts, list->members[at]);

		host_tick(2);
		totals[at + 1] = decimal_add(&totals[at], &amount);
	}
	for (int i = 0; i < list->count; i++)
	{
		const Decimal *before = &totals[list->sets[i].start];

		host_tick(2);
		sets.numbers[i] =
			(SetNumbers){hierarchy.value[i], decimal_subtract(before + list->sets[i].size, before)};
	}
	host_free(totals);
	host_free(hierarchy.parent);
	host_free(hierarchy.value);
	host_free(hierarchy.inner);
	return sets;
}

static void
add_feasible_vertices(const FrontierProblem *problem, Family *family, ValuedSets *sets)
{
	Boundary boundary = boundary_create(&problem->edges->network);

	for (int v = 0; v < family->nelements; v++)
	{
		VertexGroup alone = group_of(v);

		if (family_admits(family, &alone))
			*valued_sets_append(sets, 1,
			                    (SetNumbers){true_cut_value(problem->edges, &boundary, &v, 1),
			                                 decimal_list_get_or_one(problem->amounts, v)}) = v;
		host_tick(1);
	}
	boundary_destroy(&boundary);
}

static int
compare_budgets(int left, int right, void *numbers)
{
	const SetNumbers *a = (const SetNumbers *) numbers + left;
	const SetNumbers *b = (const SetNumbers *) numbers + right;
	int order = decimals_compare(&a->measure, &b->measure);

	return order != 0 ? order : decimals_compare(&a->value, &b->value);
}

/* Leaves in `order` the first set of each row, by rising budget, and returns their number. */
static int
keep_improvements(const FrontierProblem *problem, const ValuedSets *sets, int *order)
{
	int nrows = 0;
	int first = 0;

	for (int i = 0; i < sets->list.count; i++)
	{
		int set = order[i];
		int last = nrows > 0 ? order[nrows - 1] : -1;
		bool improves =
			last < 0 || decimals_compare(&sets->numbers[set].value, &sets->numbers[last].value) < 0;

		host_tick(2);
		if (!improves && compare_budgets(set, last, sets->numbers) != 0)
			continue;

		int member =
			set_first_member(&sets->list, set, problem->compare_vertices, problem->context);

		nrows += improves;
		if (improves || problem->compare_vertices(member, first, problem->context) < 0)
		{
			order[nrows - 1] = set;
			first = member;
		}
	}
	return nrows;
}

static void
add_rows_from_hierarchy(ValuedSets *rows, const FrontierProblem *problem, Family *family,
                        Engine engine)
{
	ValuedSets sets = feasible_extreme_sets(problem, family, engine);

	add_feasible_vertices(problem, family, &sets);

	int *order = identity_array(sets.list.count);

	sort_items(order, sets.list.count, compare_budgets, sets.numbers);
	for (int row = keep_improvements(problem, &sets, order) - 1; row >= 0; row--)
		append_row(rows, sets.numbers[order[row]], &sets.list, order[row]);
	host_free(order);
	valued_sets_free(&sets);
}

/* About what it costs: three solves on a tiny graph, and sixteen on ten million edges. */
static int
solves_for_a_hierarchy(const Network *graph)
{
	return 1 + 2 * (int) __builtin_log2(1.0 + graph->nedges) / 3;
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

	for (int nsolves = 0;; nsolves++)
	{
		if (nsolves == solves_for_a_hierarchy(&problem->edges->network) &&
		    problem->edges->network.first_pin == NULL && engine != ENGINE_REFERENCE)
		{
			add_rows_from_hierarchy(&rows, problem, family, engine);
			return rows;
		}

		Minimizers found = true_minimize(problem->edges, false, family, engine);
		SetNumbers row = {.value = found.value};
		bool more = found.sets.count > 0;

		*rounded = found.rounded;
		if (more)
		{
			int set = thriftiest(problem, &found.sets, &row.measure);

			append_row(&rows, row, &found.sets, set);
		}
		set_list_free(&found.sets);
		if (!more || !total_limit_set(budget, &row.measure, true))
			return rows;
	}
}
