/* The engine below its requests: goals that know nothing of the moves, and attempts. */
#include "heuristic/split/search/attempt.h"
#include "heuristic/split/search/exhaust.h"
#include "heuristic/split/search/finest.h"
#include "support/samples.h"

#define NPARTS 3

/* A rent for each part in use, and a charge that grows with the square of its size. */
typedef struct Rent
{
	Goal goal;
	Weight by_part[NPARTS];
	Weight crowding;
} Rent;

static Weight
rent_of(const Goal *goal, int part, const Wide *loads)
{
	const Rent *rent = (const Rent *) goal;

	return loads[0] > 0 ? rent->by_part[part] + rent->crowding * (Weight) (loads[0] * loads[0]) : 0;
}

typedef struct Workshop
{
	Weighted edges;
	Rules rules;
	SplitRequest request;
	Rent rent;
	Model model;
	Effort effort;
	const Level *level;
} Workshop;

/* No part may hold more than half, and the rents are about as large as the cuts. */
static Workshop *
open_workshop(int number, int n)
{
	start_case(number);

	Workshop *shop = NEW_ZEROED(Workshop, 1);

	shop->edges = with_true_weights(roll(3) ? random_graph(n) : random_hypergraph(n), REACH_NARROW);
	shop->rules = rules_for_parts(condition_size((n + 1) / 2), n, NPARTS);
	shop->request =
		(SplitRequest){whole(&shop->edges), identity_array(n), &shop->rules, NPARTS, false, 1};
	shop->model = model_create(&shop->request);

	MigrationCost migration = migration_cost_create(&shop->request);

	shop->level = finest_create(&migration, &shop->model, NO_CAP, &shop->effort).level;

	Weight unit = level_cost(shop->level, identity_array(n), n) / n / n + 1;

	shop->rent = (Rent){{rent_of}, .crowding = roll(3) * unit / 2};
	for (int part = 0; part < NPARTS; part++)
		shop->rent.by_part[part] = unit * roll(3 * n);
	shop->model.goals = &shop->rent.goal;
	shop->model.are_alike = false;
	return shop;
}

/* WEIGHT_MAX if it is not feasible. */
static Weight
true_cost(const Workshop *shop, const int *part)
{
	Wide sizes[NPARTS + 1] = {0};
	Weight cost = level_cost(shop->level, part, NPARTS + 1);

	for (int v = 0; v < shop->level->n; v++)
		sizes[part[v]]++;
	for (int i = 0; i < NPARTS; i++)
	{
		if (sizes[i] > shop->rules.limits[0] || sizes[NPARTS] > 0)
			return WEIGHT_MAX;
		cost += rent_of(&shop->rent.goal, i, &sizes[i]);
	}
	return cost;
}

static Weight
least_cost(const Workshop *shop)
{
	int part[SMALL + 1] = {0};
	Weight least = WEIGHT_MAX;

	while (part[shop->level->n] == 0)
	{
		Weight cost = true_cost(shop, part);

		least = LESSER(least, cost);
		for (int v = 0; ++part[v] == NPARTS; v++)
			part[v] = 0;
	}
	return least;
}

static Plan
attempt_in(const Workshop *shop, int turn, const Plan *best)
{
	return run_attempt(&shop->model, shop->level, &(Task){turn, best, &(Plan){0}, true, true});
}

static void
a_goal_needs_only_its_cost(void)
{
	const int ncases = 200;
	int noptimal = 0;
	int nunannealed = 0;

	for (int number = 0; number < ncases; number++)
	{
		Workshop *shop = open_workshop(number, 3 + number % 6);
		Weight least = least_cost(shop);
		bool finished;
		Plan exact = exhaust(&shop->model, shop->level, &finished);
		Plan found = attempt_in(shop, 0, &(Plan){0});

		for (int turn = 1; turn < 4; turn++)
			keep_better_plan(&found, attempt_in(shop, turn, &found));
		CHECK(finished && exact.cost == least && true_cost(shop, exact.part) == least);
		CHECK(plan_is_feasible(&found) && true_cost(shop, found.part) == found.cost);
		noptimal += found.cost == least;
		shop->model.without = "annealing";
		found = attempt_in(shop, 0, &(Plan){0});
		for (int turn = 1; turn < 4; turn++)
			keep_better_plan(&found, attempt_in(shop, turn, &found));
		nunannealed += found.cost == least;
	}
	CHECK(noptimal > ncases * 9 / 10);
	CHECK(nunannealed < noptimal);
}

static void
an_attempt_depends_only_on_its_task(void)
{
	const int n = 200;
	int ndifferent = 0;

	for (int number = 0; number < 20; number++)
	{
		const Workshop *shop = open_workshop(number, n);
		Plan parent = attempt_in(shop, 0, &(Plan){0});
		Plan first = attempt_in(shop, 1, &parent);
		Plan other = attempt_in(shop, 2, &(Plan){0});
		Plan again = attempt_in(shop, 1, &parent);

		CHECK(memcmp(first.part, again.part, n * sizeof(int)) == 0);
		ndifferent += memcmp(parent.part, other.part, n * sizeof(int)) != 0;
	}
	CHECK(ndifferent > 10);
}

const Test engine_tests[] = {
	{"a_goal_needs_only_its_cost", a_goal_needs_only_its_cost},
	{"an_attempt_depends_only_on_its_task", an_attempt_depends_only_on_its_task},
	{NULL, NULL},
};
