/* Sweeps a hypergraph as Lawler's network. */
#include "exact/cut/hypergraph.h"
#include "exact/sweep/sweep.h"

/* A net's nodes have its weight once for each pin. Where that would overflow, orderings must do. */
static bool
network_would_fit(const Network *nets, Weight cap)
{
	for (int net = 0; net < nets->nedges; net++)
	{
		host_tick_at(net);
		if (LESSER(nets->weights[net], cap) >
		    WEIGHT_LIMIT / (1 + nets->first_pin[net + 1] - nets->first_pin[net]))
			return false;
	}
	return nets->first_pin[nets->nedges] < NETWORK_MAX_PINS / 8;
}

/* No cut under the cap changes. */
static Graph *
lawler_network(const Network *nets, Weight cap)
{
	int *net_of_link;
	Network links = network_lawler(nets, &net_of_link);

	links.weights = NEW_ARRAY(Weight, links.nedges);
	for (int link = 0; link < links.nedges; link++)
	{
		host_tick_at(link);
		links.weights[link] = LESSER(nets->weights[net_of_link[link]], cap);
	}
	host_free(net_of_link);

	Graph *graph = graph_from_network(&links);

	network_free(&links);
	return graph;
}

void
hypergraph_sweep(const Hypergraph *hypergraph, Search *search)
{
	if (!network_would_fit(&hypergraph->nets, search->threshold))
		return;

	Graph *graph = lawler_network(&hypergraph->nets, search->threshold);

	memcpy(graph->degree, hypergraph->base.value, hypergraph->base.n * sizeof(Weight));
	sweep_graph(graph, search);
	graph_destroy(graph);
}
