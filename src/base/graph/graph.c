/* Builds a graph from a list of edges, in linear time. */
#include "base/graph/graph.h"

Graph *
graph_create(int n)
{
	Graph graph = {n, NEW_ZEROED(int, n + 1), NULL, NEW_ZEROED(Weight, n), NEW_ARRAY(Weight, n)};

	return host_copy(&graph, 1, sizeof(graph));
}

void
graph_destroy(Graph *graph)
{
	host_free(graph->degree);
	host_free(graph->first);
	host_free(graph->arcs);
	host_free(graph->to_sink);
	host_free(graph);
}

Graph *
graph_add_up_degrees(Graph *graph)
{
	for (int v = 0; v < graph->n; v++)
	{
		Weight degree = graph->to_sink[v];

		host_tick(1 + graph_arc_count(graph, v));
		for (int a = graph->first[v]; a < graph->first[v + 1]; a++)
			degree += graph->arcs[a].weight;
		graph->degree[v] = degree;
	}
	return graph;
}

Graph *
graph_from_network(const Network *network)
{
	const Network copy = *network; /* no store can change it, so it stays in registers */
	int n = copy.nvertices;
	Graph *graph = graph_create(n);
	int *first = graph->first;

	for (int edge = 0; edge < copy.nedges; edge++)
	{
		Weight weight = network_weight(&copy, edge);
		int a = copy.pins[2 * (size_t) edge];
		int b = copy.pins[2 * (size_t) edge + 1];

		host_tick_at(edge);
		if (a < n && b < n)
		{
			first[a] += weight > 0;
			first[b] += weight > 0;
		}
		else if (LESSER(a, b) < n)
			graph->to_sink[LESSER(a, b)] += weight;
	}

	Arc *arcs = graph->arcs = NEW_ZEROED(Arc, counts_to_ends(first, n));

	for (int edge = copy.nedges - 1; edge >= 0; edge--)
	{
		Weight weight = network_weight(&copy, edge);
		int a = copy.pins[2 * (size_t) edge];
		int b = copy.pins[2 * (size_t) edge + 1];

		host_tick_at(edge);
		if (a < n && b < n && weight > 0)
		{
			arcs[--first[a]] = (Arc){weight, b};
			arcs[--first[b]] = (Arc){weight, a};
		}
	}
	return graph_add_up_degrees(graph);
}
