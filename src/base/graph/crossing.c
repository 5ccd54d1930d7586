/* Adds up true weights, in exact decimals. */
#include "base/graph/crossing.h"

#include "base/container/labels.h"

#include "base/host.h"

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
		if (part >= 0 && !walk->is_touched[part])
			walk->is_touched[walk->touched[walk->ntouched++] = part] = true;
	}
	for (int i = 0; i < walk->ntouched; i++)
		walk->is_touched[walk->touched[i]] = false;
}

/* A quick test for a graph, most of whose edges are. */
static inline bool
is_inside_a_part(const Crossings *walk)
{
	const Network *network = &walk->at.edges->network;
	const int *pins = network->pins + 2 * (size_t) walk->at.edge;

	host_tick_at(walk->at.edge);
	return network->first_pin == NULL && GREATER(pins[0], pins[1]) < walk->at.stream->nvertices &&
	       walk->part[pins[0]] == walk->part[pins[1]];
}

/* At the end it frees the walk. */
static inline bool
next_crossing(Crossings *walk)
{
	while (stream_next(&walk->at))
	{
		if (is_inside_a_part(walk))
			continue;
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

/* A search asks for this with each plan, so whole weights are added without a branch. */
static Decimal
crossing_weight_of_graph(const EdgeStream *edges, const int *part, int nparts)
{
	Sum sum = {0};
	Wide whole = 0;

	for (EdgeCursor at = stream_start(edges); stream_next(&at);)
	{
		const DecimalList *weights = &at.edges->weights;
		const int *pins = at.edges->network.pins + 2 * (size_t) at.edge;
		int one = pins[0] < edges->nvertices ? part[pins[0]] : nparts;
		int other = pins[1] < edges->nvertices ? part[pins[1]] : nparts;
		int64_t crosses = (one != other) & (one >= 0) & (other >= 0);

		host_tick_at(at.edge);
		if (weights->exponents == NULL)
			whole += (int64_t) (crosses * (weights->count > 0 ? weights->mantissas[at.edge] : 1));
		else if (crosses)
			sum_add(&sum, (Decimal[]){true_weight(at.edges, at.edge)});
	}
	sum_add(&sum, &(Decimal){whole});
	return sum_finish(&sum);
}

Decimal
crossing_weight(const EdgeStream *edges, const int *part, int nparts, Metric metric)
{
	if (stream_is_graph(edges))
		return crossing_weight_of_graph(edges, part, nparts);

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

		sum_add_product(&sum, &walk.weight, &factor);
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

ValuedSets
valued_parts(const EdgeStream *edges, const int *by_id, const int *part, int nparts)
{
	int n = edges->nvertices;
	Decimal *values = part_values(edges, part, nparts);
	int *label = NEW_ARRAY(int, n);

	for (int v = 0; v < n; v++)
	{
		host_tick_at(v);
		label[v] = part[by_id[v]];
	}

	int count = renumber_labels(label, n, nparts);
	ValuedSets parts = {sets_by_label(label, n, count), NEW_ZEROED(SetNumbers, count), count};

	for (size_t i = 0; i < parts.list.nmembers; i++)
	{
		host_tick_at(i);
		parts.list.members[i] = by_id[parts.list.members[i]];
	}
	for (int i = 0; i < parts.list.count; i++)
		parts.numbers[i].value = values[part[set_members(&parts.list, i)[0]]];
	host_free(values);
	host_free(label);
	return parts;
}
