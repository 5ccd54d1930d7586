/*
 * Contraction, for every solver. Vertex v becomes label[v]; any label that is not a new vertex
 * means the sink.
 */
#ifndef SSFM_CONTRACT_H
#define SSFM_CONTRACT_H

#include "base/graph/graph.h"

#define contract_arcs PER_WIDTH(contract_arcs)
#define graph_contract PER_WIDTH(graph_contract)
#define graph_induced PER_WIDTH(graph_induced)

/*
 * Gives `to` the arcs between the classes, with parallel ones added up. `more`, which may be NULL,
 * has further arcs between the new vertices. If `to` has no `to_sink`, arcs to the sink are lost.
 */
extern void contract_arcs(Graph *to, const Graph *from, const int *label, const Buckets *classes,
                          const Graph *more);

/* The sink's label is n. It is fastest if n - 1 is the largest class. */
extern Graph *graph_contract(const Graph *graph, const int *label, int n);

/* The graph on `vertices`, with all else in the sink. `label` is scratch, all -1, by vertex. */
extern Graph *graph_induced(const Graph *graph, const int *vertices, int count, int *label);

/*
 * Writes the distinct images of a net's pins, and returns their number. The sink is written as n,
 * and comes first. `latest_net` has n + 1 entries, all zero before the first net.
 */
static inline int
contract_net(const Network *from, int net, const int *label, int n, int *latest_net, int *pins)
{
	int end = network_first_pin(from, net + 1);
	int count = 0;

	for (int at = network_first_pin(from, net); at < end; at++)
	{
		int image = from->pins[at] < from->nvertices ? label[from->pins[at]] : n;

		host_tick_at(at);
		image = (int) LESSER((unsigned) image, (unsigned) n);
		if (latest_net[image] == net + 1)
			continue;
		latest_net[image] = net + 1;
		pins[count++] = image;
		if (image == n)
		{
			pins[count - 1] = pins[0];
			pins[0] = n;
		}
	}
	return count;
}

#endif
