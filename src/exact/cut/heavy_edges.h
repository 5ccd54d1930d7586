/* A first round on the bare edge list, for graphs where it spares building most of the arcs. */
#ifndef SSFM_HEAVY_EDGES_H
#define SSFM_HEAVY_EDGES_H

#include "base/graph/graph.h"
#include "exact/engine/search.h"

#define graph_between_classes PER_WIDTH(graph_between_classes)
#define heavy_edge_quotient PER_WIDTH(heavy_edge_quotient)

/*
 * The graph as a quotient that contracts to a Graph, or NULL if too few edges are heavy
 * for that to pay. With `consume`, the quotient frees the network's arrays when it goes.
 */
extern Quotient *heavy_edge_quotient(Network *network, bool consume);

/* Vertex v becomes label[v], and label n is the sink. */
extern Graph *graph_between_classes(const Network *network, const int *label, int n);

#endif
