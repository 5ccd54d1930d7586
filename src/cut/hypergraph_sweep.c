/* Sweeps a hypergraph as Lawler's network. */
#include "cut/hypergraph.h"
#include "cut/sweep.h"

/* The network repeats each weight for each pin. Where that would overflow, scans must do. */
static bool
network_would_fit(const Network *nets)
{
	double total = 0;

	for (int net = 0; net < nets->nedges; net++)
	{
		host_tick_at(net);
		total += (double) nets->weights[net] * (nets->first_pin[net + 1] - nets->first_pin[net]);
	}
	return 4 * total < (double) WEIGHT_LIMIT &&
	       nets->first_pin[nets->nedges] < NETWORK_MAX_PINS / 8;
}

static Graph *
lawler_network(const Network *nets)
{
	int *net_of_link;
	Network links = network_lawler(nets, &net_of_link);

	links.weights = NEW_ARRAY(Weight, links.nedges);
	for (int link = 0; link < links.nedges; link++)
	{
		host_tick_at(link);
		links.weights[link] = nets->weights[net_of_link[link]];
	}
	host_free(net_of_link);

	Graph *graph = graph_from_network(&links);

	network_free(&links);
	return graph;
}

void
hypergraph_sweep(const Hypergraph *hypergraph, Search *search)
{
	if (!network_would_fit(&hypergraph->nets))
		return;

	Graph *graph = lawler_network(&hypergraph->nets);

	memcpy(graph->base.value, hypergraph->base.value, hypergraph->base.n * sizeof(Weight));
	sweep_graph(graph, search);
	graph_destroy(graph);
}
