/* Indexes over an edge list. */
#include "base/container/network.h"

#include "base/host.h"

Buckets
network_incidence(const Network *network)
{
	int n = network->nvertices;
	int npins = network_first_pin(network, network->nedges);
	Buckets incidence = {.first = NEW_ZEROED(int, n + 1)};

	for (int pin = 0; pin < npins; pin++)
	{
		host_tick_at(pin);
		if (network->pins[pin] < n)
			incidence.first[network->pins[pin]]++;
	}
	incidence.items = NEW_ZEROED(int, counts_to_ends(incidence.first, n));
	for (int pin = npins - 1, edge = network->nedges - 1; pin >= 0; pin--)
	{
		host_tick_at(pin);
		edge -= pin < network_first_pin(network, edge);
		if (network->pins[pin] < n)
			incidence.items[--incidence.first[network->pins[pin]]] = edge;
	}
	return incidence;
}

static void
add_link(Network *links, int *edge_of_link, int edge, int a, int b)
{
	edge_of_link[links->nedges] = edge;
	network_add_edge(links, a, b, 0);
}

Network
network_lawler(const Network *hypergraph, int **edge_of_link)
{
	int n = hypergraph->nvertices;
	int64_t max_links =
		2 * (int64_t) hypergraph->first_pin[hypergraph->nedges] + hypergraph->nedges;

	if (max_links > NETWORK_MAX_PINS)
		host_fail("the hypergraph has too many pins for a flow, which takes 400 million");

	Network links = {.nvertices = n, .pins = NEW_ARRAY(int, 2 * max_links)};
	int *edges = *edge_of_link = NEW_ARRAY(int, max_links);

	for (int edge = 0; edge < hypergraph->nedges; edge++)
	{
		const int *pins = hypergraph->pins + hypergraph->first_pin[edge];
		int size = hypergraph->first_pin[edge + 1] - hypergraph->first_pin[edge];
		int entry = links.nvertices;

		host_tick(2 * (int64_t) size);
		if (size == 2)
		{
			add_link(&links, edges, edge, pins[0] < n ? pins[0] : OUTSIDE_PIN,
			         pins[1] < n ? pins[1] : OUTSIDE_PIN);
			continue;
		}
		links.nvertices += 2;
		add_link(&links, edges, edge, entry, entry + 1);
		for (int i = 0; i < size; i++)
		{
			if (pins[i] < n)
				add_link(&links, edges, edge, pins[i], entry);
			add_link(&links, edges, edge, entry + 1, pins[i] < n ? pins[i] : OUTSIDE_PIN);
		}
	}
	return links;
}

void
network_free(Network *network)
{
	host_free(network->pins);
	host_free(network->first_pin);
	host_free(network->weights);
	*network = (Network){.nvertices = network->nvertices, .nedges = network->nedges};
}

Boundary
boundary_create(const Network *network)
{
	return (Boundary){.network = network,
	                  .incidence = network_incidence(network),
	                  .pins_inside = NEW_ZEROED(int, network->nedges)};
}

int
boundary_find(Boundary *boundary, const int *members, int count)
{
	const Network *network = boundary->network;
	const Buckets *incidence = &boundary->incidence;
	int ntouched = 0;
	int ncut = 0;

	for (int i = 0; i < count; i++)
	{
		int begin = incidence->first[members[i]];
		int end = incidence->first[members[i] + 1];

		host_tick(1 + end - begin);
		RESERVE(boundary->edges, boundary->capacity, ntouched + end - begin);
		for (int at = begin; at < end; at++)
			if (boundary->pins_inside[incidence->items[at]]++ == 0)
				boundary->edges[ntouched++] = incidence->items[at];
	}
	for (int i = 0; i < ntouched; i++)
	{
		int edge = boundary->edges[i];

		host_tick_at(i);
		if (boundary->pins_inside[edge] <
		    network_first_pin(network, edge + 1) - network_first_pin(network, edge))
			boundary->edges[ncut++] = edge;
		boundary->pins_inside[edge] = 0;
	}
	return ncut;
}

void
boundary_destroy(Boundary *boundary)
{
	buckets_free(&boundary->incidence);
	host_free(boundary->pins_inside);
	host_free(boundary->edges);
}
