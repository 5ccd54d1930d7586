/* In exact decimals. */
#include "heuristic/split/model/migration.h"

#include "heuristic/split/model/measure.h"

/* By default, moving a tenth of the vertices must save a hundredth of the last goal. */
#define DEFAULT_DIVISOR 10

/* Of the default move cost, where it only steers the search. */
#define SCALED_DIGITS 3

static Decimal
value_of(const SplitRequest *request, int goal, const int *part, int nparts)
{
	return request->ngoals > 0 ? goal_value(request, &request->goals[goal], part, nparts)
	                           : crossing_weight(request->edges, part, nparts, request->metric);
}

/* A goal leaves out the vertices of drained parts, which have no columns. */
MigrationCost
migration_cost_create(const SplitRequest *request)
{
	MigrationCost migration = {request, {1}};
	int n = request->rules->nelements;
	int nstarts = 0;

	if (request->start == NULL)
		return migration;
	for (int element = 0; element < n; element++)
		nstarts = GREATER(nstarts, request->start[element] + 1);
	if (request->ngoals == 0 || !request->goals[request->ngoals - 1].is_excess)
		migration.start_weight = value_of(request, count_goals(request) - 1, request->start,
		                                  request->ngoals > 0 ? request->nnamed : nstarts);
	migration.start_weight.mantissa = wide_abs(migration.start_weight.mantissa);
	if (request->move_costs == NULL)
		migration.divisor.mantissa = DEFAULT_DIVISOR * (Wide) GREATER(n, 1);
	return migration;
}

Decimal
true_cost_of(const MigrationCost *migration, int goal, const int *part, int nparts)
{
	const SplitRequest *request = migration->request;
	Decimal value = value_of(request, goal, part, nparts);

	if (goal + 1 < request->ngoals)
		return value;

	Decimal scaled = decimal_multiply(&value, &migration->divisor);
	Sum sum = {0};

	sum_add(&sum, &scaled);
	for (int element = 0; request->start != NULL && element < request->rules->nelements; element++)
	{
		host_tick_at(element);
		if (request->start[element] == NO_PART || request->start[element] == part[element])
			continue;

		Decimal cost = request->move_costs != NULL ? decimal_list_get(request->move_costs, element)
		                                           : migration->start_weight;

		sum_add(&sum, &cost);
	}
	decimal_free(&value);
	decimal_free(&scaled);
	return sum_finish(&sum);
}

static int
count_moves(const SplitRequest *request, const int *part)
{
	int count = 0;

	for (int i = 0; request->start != NULL && i < request->rules->nelements; i++)
	{
		host_tick_at(i);
		count += request->start[i] != NO_PART && request->start[i] != part[i];
	}
	return count;
}

Standing
standing_of(const MigrationCost *migration, const int *part, int nparts)
{
	Standing standing = {.nmoved = count_moves(migration->request, part)};

	for (int goal = 0; goal < count_goals(migration->request); goal++)
		standing.costs[goal] = true_cost_of(migration, goal, part, nparts);
	return standing;
}

void
standing_free(Standing *standing)
{
	for (int goal = 0; goal < MAX_GOALS; goal++)
		decimal_free(&standing->costs[goal]);
}

bool
is_truly_better(const MigrationCost *migration, const int *part, int nparts, const Standing *other)
{
	for (int goal = 0; goal < count_goals(migration->request); goal++)
	{
		Decimal cost = true_cost_of(migration, goal, part, nparts);
		int order = decimals_compare(&cost, &other->costs[goal]);

		decimal_free(&cost);
		if (order != 0)
			return order < 0;
	}
	return count_moves(migration->request, part) < other->nmoved;
}

static Decimal
rounded_default(const MigrationCost *migration)
{
	if (migration->start_weight.mantissa == 0)
		return (Decimal){0};

	int digits = decimal_magnitude(&migration->divisor) + SCALED_DIGITS;
	Decimal cost = {.exponent = decimal_magnitude(&migration->start_weight) - digits};

	decimal_to_units(&migration->start_weight, cost.exponent, &cost.mantissa);
	cost.mantissa = cost.mantissa / migration->divisor.mantissa + 1;
	return cost;
}

DecimalList
migration_costs(const MigrationCost *migration)
{
	const SplitRequest *request = migration->request;
	DecimalList costs = decimal_list_with_room(request->rules->nelements);
	Decimal fallback = rounded_default(migration);

	for (int i = 0; i < request->rules->nelements; i++)
	{
		Decimal cost =
			request->move_costs != NULL ? decimal_list_get(request->move_costs, i) : fallback;

		host_tick_at(i);
		decimal_list_append(&costs, &cost);
	}
	return costs;
}
