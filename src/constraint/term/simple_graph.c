/* Neighbour lists without weights, repeats or outside vertices. */
#include "constraint/term/simple_graph.h"

#include "base/host.h"

SimpleGraph *
simple_graph_create(const Network *network)
{
	SimpleGraph graph = {.network = network};

	return host_copy(&graph, 1, sizeof(graph));
}

/* Counts each ordered pair of inside pins in `first`; or, with `items` there, places it. */
static void
visit_pairs(const Network *network, Buckets *lists)
{
	int n = network->nvertices;

	for (int edge = 0; edge < network->nedges; edge++)
	{
		const int *pins = network->pins + network_first_pin(network, edge);
		int size = network_first_pin(network, edge + 1) - network_first_pin(network, edge);

		for (int i = 1; i < size; i++)
		{
			host_tick(2 * (int64_t) i);
			for (int j = 0; j < i && pins[i] < n; j++)
			{
				if (pins[j] >= n)
					continue;
				if (lists->items == NULL)
				{
					lists->first[pins[i]]++;
					lists->first[pins[j]]++;
				}
				else
				{
					lists->items[--lists->first[pins[i]]] = pins[j];
					lists->items[--lists->first[pins[j]]] = pins[i];
				}
			}
		}
	}
}

static void
check_pair_count(const Network *network)
{
	int64_t npairs = 0;

	for (int edge = 0; network->first_pin != NULL && edge < network->nedges; edge++)
	{
		int64_t size = network->first_pin[edge + 1] - network->first_pin[edge];

		host_tick_at(edge);
		npairs += size * (size - 1);
		if (npairs > NETWORK_MAX_PINS)
			host_fail("the hyperedges join too many pairs of vertices for a shape constraint");
	}
}

void
simple_graph_build(SimpleGraph *graph)
{
	if (graph->neighbours.first != NULL)
		return;

	int n = graph->network->nvertices;
	Buckets lists = {.first = NEW_ZEROED(int, n + 1)};
	int *latest_tail = NEW_ZEROED(int, n);
	int kept = 0;

	check_pair_count(graph->network);
	visit_pairs(graph->network, &lists);
	lists.items = NEW_ZEROED(int, counts_to_ends(lists.first, n));
	visit_pairs(graph->network, &lists);
	for (int v = 0; v < n; v++)
	{
		int begin = lists.first[v];

		host_tick(1 + lists.first[v + 1] - begin);
		lists.first[v] = kept;
		for (int at = begin; at < lists.first[v + 1]; at++)
		{
			int neighbour = lists.items[at];

			if (latest_tail[neighbour] != v + 1)
				lists.items[kept++] = neighbour;
			latest_tail[neighbour] = v + 1;
		}
		graph->max_degree = GREATER(graph->max_degree, kept - lists.first[v]);
	}
	lists.first[n] = kept;
	host_free(latest_tail);
	graph->neighbours = lists;
}

void
simple_graph_rank(SimpleGraph *graph)
{
	if (graph->nbusier != NULL)
		return;

	const int *first = graph->neighbours.first;
	int *items = graph->neighbours.items;

	graph->nbusier = NEW_ARRAY(int, graph->network->nvertices);
	for (int v = 0; v < graph->network->nvertices; v++)
	{
		int degree = first[v + 1] - first[v];
		int end = first[v];

		host_tick(1 + degree);
		for (int at = first[v]; at < first[v + 1]; at++)
		{
			int other = items[at];
			int other_degree = first[other + 1] - first[other];

			items[at] = items[end];
			items[end] = other;
			end += (other_degree > degree) | ((other_degree == degree) & (other > v));
		}
		graph->nbusier[v] = end - first[v];
	}
}
