/*
 * Sweeps a hypergraph as Lawler's network, which has the same minimum cuts. A net of
 * three or more pins becomes an entry node and an exit node, with an arc from each pin
 * to the entry, from there to the exit, and from there to each pin. Its size is linear
 * in the pins.
 */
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
	int sink = nets->nvertices;
	int max_links = 2 * nets->first_pin[nets->nedges] + nets->nedges;
	Network links = {.nvertices = sink,
	                 .pins = NEW_ARRAY(int, 2 * (size_t) max_links),
	                 .weights = NEW_ARRAY(Weight, max_links)};

	for (int net = 0; net < nets->nedges; net++)
	{
		const int *pins = nets->pins + nets->first_pin[net];
		int size = nets->first_pin[net + 1] - nets->first_pin[net];
		int first = pins[0] == sink ? OUTSIDE_PIN : pins[0];
		int entry = links.nvertices;
		Weight weight = nets->weights[net];

		host_tick(2 * (int64_t) size);
		if (size == 2)
		{
			network_add_edge(&links, first, pins[1], weight);
			continue;
		}
		links.nvertices += 2;
		network_add_edge(&links, entry, entry + 1, weight);
		for (int i = 0; i < size; i++)
		{
			if (pins[i] != sink)
				network_add_edge(&links, pins[i], entry, weight);
			network_add_edge(&links, entry + 1, i == 0 ? first : pins[i], weight);
		}
	}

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
