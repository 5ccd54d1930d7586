/* Adds up true weights, in exact decimals. */
#include "parts/crossing.h"

/* By default, moving a tenth of the vertices must save a hundredth of the crossing weight. */
#define DEFAULT_DIVISOR 10

/* Of the default move cost, where it only guides the search. */
#define GUIDE_DIGITS 3

static int
count_touched(const Network *network, int edge, const int *part, int nparts, int *latest_edge)
{
	int count = 0;

	for (int at = network_first_pin(network, edge); at < network_first_pin(network, edge + 1); at++)
	{
		int label = network->pins[at] < network->nvertices ? part[network->pins[at]] : nparts;

		host_tick_at(at);
		if (label == NO_PART || latest_edge[label] == edge + 1)
			continue;
		latest_edge[label] = edge + 1;
		count++;
	}
	return count;
}

Decimal
crossing_weight(const Weighted *edges, const int *part, int nparts, Metric metric)
{
	int *latest_edge = NEW_ZEROED(int, (size_t) nparts + 1);
	Sum sum = {0};

	for (int edge = 0; edge < edges->network.nedges; edge++)
	{
		int touched = count_touched(&edges->network, edge, part, nparts, latest_edge);
		Decimal weight = true_weight(edges, edge);

		if (touched == 2 || (touched > 2 && metric == METRIC_CUT))
			sum_add(&sum, &weight);
		else if (touched > 2)
		{
			Decimal factor = metric == METRIC_FANOUT ? (Decimal){touched - 1}
			                                         : (Decimal){5 * (Wide) touched, -1};
			Decimal product = decimal_multiply(&weight, &factor);

			sum_add(&sum, &product);
			decimal_free(&product);
		}
	}
	host_free(latest_edge);
	return sum_finish(&sum);
}

Tariff
tariff_create(const SplitRequest *request)
{
	Tariff tariff = {request, {1}};
	int n = request->rules->nelements;
	int nstarts = 0;

	if (request->start == NULL)
		return tariff;
	for (int element = 0; element < n; element++)
		nstarts = GREATER(nstarts, request->start[element] + 1);
	tariff.start_weight = crossing_weight(request->edges, request->start, nstarts, request->metric);
	if (request->move_costs == NULL)
		tariff.divisor.mantissa = DEFAULT_DIVISOR * (Wide) GREATER(n, 1);
	return tariff;
}

Decimal
tariff_cost(const Tariff *tariff, const int *part, int nparts)
{
	const SplitRequest *request = tariff->request;
	Decimal crossing = crossing_weight(request->edges, part, nparts, request->metric);
	Decimal scaled = decimal_multiply(&crossing, &tariff->divisor);
	Sum sum = {0};

	sum_add(&sum, &scaled);
	for (int element = 0; request->start != NULL && element < request->rules->nelements; element++)
	{
		host_tick_at(element);
		if (request->start[element] == NO_PART || request->start[element] == part[element])
			continue;

		Decimal cost = request->move_costs != NULL ? decimal_list_get(request->move_costs, element)
		                                           : tariff->start_weight;

		sum_add(&sum, &cost);
	}
	decimal_free(&crossing);
	decimal_free(&scaled);
	return sum_finish(&sum);
}

static Decimal
rounded_default(const Tariff *tariff)
{
	if (tariff->start_weight.mantissa == 0)
		return (Decimal){0};

	int digits = decimal_magnitude(&tariff->divisor) + GUIDE_DIGITS;
	Decimal cost = {.exponent = decimal_magnitude(&tariff->start_weight) - digits};

	decimal_to_units(&tariff->start_weight, cost.exponent, &cost.mantissa);
	cost.mantissa = cost.mantissa / tariff->divisor.mantissa + 1;
	return cost;
}

Weighted
tariff_weights(const Tariff *tariff)
{
	const SplitRequest *request = tariff->request;
	int nedges = request->edges->network.nedges;
	int count = nedges + request->rules->nelements;
	Weighted all = {{.nedges = count}, decimal_list_with_room(count)};
	Decimal fallback = rounded_default(tariff);

	for (int i = 0; i < count; i++)
	{
		Decimal weight = i < nedges ? true_weight(request->edges, i)
		                 : request->move_costs != NULL
		                     ? decimal_list_get(request->move_costs, i - nedges)
		                     : fallback;

		host_tick_at(i);
		decimal_list_append(&all.weights, &weight);
	}
	return all;
}
