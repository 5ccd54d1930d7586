/* Adds up true weights, in exact decimals. */
#include "heuristic/split/model/crossing.h"

/* By default, moving a tenth of the vertices must save a hundredth of the crossing weight. */
#define DEFAULT_DIVISOR 10

/* Of the default move cost, where it only steers the search. */
#define SCALED_DIGITS 3

/* Goes through the edges that touch more than one part. The outside is the part past the others. */
typedef struct Crossings
{
	EdgeCursor at;
	const int *part;
	int nparts;
	bool *is_touched;
	int *touched; /* by the edge in hand */
	int ntouched;
	Decimal weight;
} Crossings;

static Crossings
crossings_start(const EdgeStream *stream, const int *part, int nparts)
{
	return (Crossings){stream_start(stream), part, nparts,
	                   .is_touched = NEW_ZEROED(bool, (size_t) nparts + 1),
	                   .touched = NEW_ARRAY(int, (size_t) nparts + 1)};
}

static inline void
find_touched(Crossings *walk)
{
	const Network *network = &walk->at.edges->network;
	int edge = walk->at.edge;

	walk->ntouched = 0;
	for (int at = network_first_pin(network, edge); at < network_first_pin(network, edge + 1); at++)
	{
		int pin = network->pins[at];
		int part = pin < walk->at.stream->nvertices ? walk->part[pin] : walk->nparts;

		host_tick_at(at);
		if (part != NO_PART && !walk->is_touched[part])
			walk->is_touched[walk->touched[walk->ntouched++] = part] = true;
	}
	for (int i = 0; i < walk->ntouched; i++)
		walk->is_touched[walk->touched[i]] = false;
}

/* At the end it frees the walk. */
static inline bool
next_crossing(Crossings *walk)
{
	while (stream_next(&walk->at))
	{
		find_touched(walk);
		if (walk->ntouched < 2)
			continue;
		walk->weight = true_weight(walk->at.edges, walk->at.edge);
		return true;
	}
	host_free(walk->is_touched);
	host_free(walk->touched);
	return false;
}

Decimal
crossing_weight(const EdgeStream *edges, const int *part, int nparts, Metric metric)
{
	Sum sum = {0};

	for (Crossings walk = crossings_start(edges, part, nparts); next_crossing(&walk);)
	{
		if (walk.ntouched == 2 || metric == METRIC_CUT)
		{
			sum_add(&sum, &walk.weight);
			continue;
		}

		Decimal factor = metric == METRIC_FANOUT ? (Decimal){walk.ntouched - 1}
		                                         : (Decimal){5 * (Wide) walk.ntouched, -1};
		Decimal product = decimal_multiply(&walk.weight, &factor);

		sum_add(&sum, &product);
		decimal_free(&product);
	}
	return sum_finish(&sum);
}

Decimal *
part_values(const EdgeStream *edges, const int *part, int nparts)
{
	Sum *sums = NEW_ZEROED(Sum, nparts);

	for (Crossings walk = crossings_start(edges, part, nparts); next_crossing(&walk);)
		for (int i = 0; i < walk.ntouched; i++)
			if (walk.touched[i] < nparts)
				sum_add(&sums[walk.touched[i]], &walk.weight);

	Decimal *values = NEW_ARRAY(Decimal, nparts);

	for (int i = 0; i < nparts; i++)
	{
		host_tick(2);
		values[i] = sum_finish(&sums[i]);
	}
	host_free(sums);
	return values;
}

Decimal
total_of_values(const EdgeStream *edges, const int *part, int nparts)
{
	Sum sum = {0};

	for (Crossings walk = crossings_start(edges, part, nparts); next_crossing(&walk);)
		for (int i = 0; i < walk.ntouched; i++)
			if (walk.touched[i] < nparts)
				sum_add(&sum, &walk.weight);
	return sum_finish(&sum);
}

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

static int
count_moves(const SplitRequest *request, const int *part)
{
	int count = 0;

	for (int element = 0; request->start != NULL && element < request->rules->nelements; element++)
	{
		host_tick_at(element);
		count += request->start[element] != NO_PART && request->start[element] != part[element];
	}
	return count;
}

bool
is_truly_better(const MigrationCost *migration, const int *one, const int *other, int nparts)
{
	Decimal costs[2] = {true_cost_of(migration, one, nparts),
	                    true_cost_of(migration, other, nparts)};
	int order = decimals_compare(&costs[0], &costs[1]);

	return order != 0
	           ? order < 0
	           : count_moves(migration->request, one) < count_moves(migration->request, other);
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
