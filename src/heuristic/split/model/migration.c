/* In exact decimals. */
#include "heuristic/split/model/migration.h"

/* By default, moving a tenth of the vertices must save a hundredth of the crossing weight. */
#define DEFAULT_DIVISOR 10

/* Of the default move cost, where it only steers the search. */
#define SCALED_DIGITS 3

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
	migration.start_weight =
		crossing_weight(request->edges, request->start, nstarts, request->metric);
	if (request->move_costs == NULL)
		migration.divisor.mantissa = DEFAULT_DIVISOR * (Wide) GREATER(n, 1);
	return migration;
}

Decimal
true_cost_of(const MigrationCost *migration, const int *part, int nparts)
{
	const SplitRequest *request = migration->request;
	Decimal crossing = crossing_weight(request->edges, part, nparts, request->metric);
	Decimal scaled = decimal_multiply(&crossing, &migration->divisor);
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
	decimal_free(&crossing);
	decimal_free(&scaled);
	return sum_finish(&sum);
}

bool
is_truly_better(const MigrationCost *migration, const int *one, const int *other, int nparts)
{
	const int *start = migration->request->start;
	Decimal costs[2] = {true_cost_of(migration, one, nparts),
	                    true_cost_of(migration, other, nparts)};
	int order = decimals_compare(&costs[0], &costs[1]);
	int more_moves = 0;

	for (int i = 0; order == 0 && start != NULL && i < migration->request->rules->nelements; i++)
	{
		host_tick_at(i);
		more_moves += start[i] == NO_PART ? 0 : (start[i] != one[i]) - (start[i] != other[i]);
	}
	decimal_free(&costs[0]);
	decimal_free(&costs[1]);
	return order != 0 ? order < 0 : more_moves < 0;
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
