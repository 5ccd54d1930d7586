/* The engine below SQL: measures that know nothing of the moves, and attempts. */
#include "constraint/term/terms.h"
#include "heuristic/split/goal/measures.h"
#include "heuristic/split/search/attempt.h"
#include "heuristic/split/search/finest.h"
#include "heuristic/split/search/split.h"
#include "support/samples.h"

#define NPARTS 3

static const DecimalList ones = {0};

/* The squares of the parts' sizes, added up. It has no bound, and names no ranges. */
static Decimal
squares_value(const Measure *measure, const Holdings *holdings, bool is_open)
{
	Decimal total = {0};

	for (int holder = 0; holder < holdings->count; holder++)
		total.mantissa += (Wide) holdings->sizes[holder] * holdings->sizes[holder];
	return total;
}

static bool
squares_bound(const Meter *meter, const Model *model, int sign, Decimal *bound)
{
	return false;
}

static double
squares_share(const Meter *meter, int holder, double amount)
{
	return amount * amount;
}

static void
squares_aim(Aim *aim)
{
}

static const MeasureOps sized_squares = {squares_value, squares_bound, squares_share, NULL,
                                         squares_aim};

typedef struct Workshop
{
	Weighted edges;
	Rules rules;
	Measure measure;
	Goal goal;
	SplitRequest request;
} Workshop;

/* No part may hold more than half. With NULL, the goal is the cut. */
static Workshop *
open_workshop(int number, int n, const MeasureOps *ops, int factor)
{
	start_case(number);

	Workshop *shop = NEW_ZEROED(Workshop, 1);

	shop->edges = with_true_weights(roll(3) ? random_graph(n) : random_hypergraph(n), REACH_NARROW);
	shop->rules = rules_for_parts(condition_size((n + 1) / 2), n, NPARTS);
	shop->measure = (Measure){ops, {QUANTITY_TOTAL, &ones}, .factor = {factor}};
	shop->goal = (Goal){&shop->measure, 1};
	shop->request = (SplitRequest){
		whole(&shop->edges), identity_array(n),    &shop->rules,         NPARTS, false, 1,
		.nnamed = NPARTS,    .goals = &shop->goal, .ngoals = ops != NULL};
	return shop;
}

static int
squares_reached(const Workshop *shop)
{
	Assignment found = find_split(&shop->request, NULL);

	CHECK(found.is_feasible);
	return (int) wide_abs(
		goal_value(&shop->request, &shop->goal, found.part, found.nparts).mantissa);
}

/* They are least if the parts are even, and most if two are full. Annealing alone gets there. */
static void
a_measure_needs_only_its_value_and_its_share(void)
{
	int nunannealed = 0;

	for (int size = 2; size < 30; size += 3)
	{
		CHECK(squares_reached(open_workshop(size, 6 * size, &sized_squares, 1)) ==
		      3 * (2 * size) * (2 * size));

		Workshop *most = open_workshop(size, 6 * size, &sized_squares, -1);

		CHECK(squares_reached(most) == 2 * (3 * size) * (3 * size));
		most->request.without = "annealing";
		nunannealed += squares_reached(most) == 2 * (3 * size) * (3 * size);
	}
	CHECK(nunannealed < 10);
}

static void
search(void *request)
{
	find_split(request, NULL);
}

static void
a_search_stops_at_its_bounds(void)
{
	const MeasureOps *kinds[] = {&max_measure, &variance_measure, &parts_used_measure};
	const int64_t most = 5000000;

	for (int number = 0; number < 3; number++)
	{
		Workshop *shop = open_workshop(number, 1000, kinds[number], 1);

		shop->goal.is_rounded = true;
		shop->request.effort = INT_MAX;
		CHECK(work_of(search, &shop->request, most) < most);
	}
}

/* The values are strewn over the graph, so no split for the cut is near a feasible one. */
static void
a_count_of_distinct_values_is_not_repaired_for_long(void)
{
	const int n = 120;
	int64_t work = 0;

	for (int number = 0; number < 8; number++)
	{
		Workshop *shop = open_workshop(number, n, NULL, 0);
		int *codes = identity_array(n);

		for (int v = 0; v < n; v++)
			codes[v] %= 3 * NPARTS;
		shop->rules = rules_for_parts(condition_term(distinct_term(codes, NULL, 3)), n, NPARTS);
		CHECK(find_split(&shop->request, NULL).is_feasible);
		work += work_of(search, &shop->request, INT_MAX);
	}
	CHECK(work < 17000000);
}

static Plan
attempt_in(const Model *model, const Level *level, int turn, const Plan *best)
{
	return run_attempt(model, level, &(Task){turn, best, &(Plan){0}, true, true});
}

static void
an_attempt_depends_only_on_its_task(void)
{
	const int n = 200;
	int ndifferent = 0;

	for (int number = 0; number < 20; number++)
	{
		const Workshop *shop = open_workshop(number, n, NULL, 0);
		Model model = model_create(&shop->request);
		MigrationCost migration = migration_cost_create(&shop->request);
		Effort effort = {0};
		const Level *level = finest_create(&migration, &model, NO_CAP, &effort).level;
		Plan parent = attempt_in(&model, level, 0, &(Plan){0});
		Plan first = attempt_in(&model, level, 1, &parent);
		Plan other = attempt_in(&model, level, 2, &(Plan){0});
		Plan again = attempt_in(&model, level, 1, &parent);

		CHECK(memcmp(first.part, again.part, n * sizeof(int)) == 0);
		ndifferent += memcmp(parent.part, other.part, n * sizeof(int)) != 0;
	}
	CHECK(ndifferent > 10);
}

const Test engine_tests[] = {
	{"a_measure_needs_only_its_value_and_its_share", a_measure_needs_only_its_value_and_its_share},
	{"a_search_stops_at_its_bounds", a_search_stops_at_its_bounds},
	{"a_count_of_distinct_values_is_not_repaired_for_long",
     a_count_of_distinct_values_is_not_repaired_for_long},
	{"an_attempt_depends_only_on_its_task", an_attempt_depends_only_on_its_task},
	{NULL, NULL},
};
