/* A graph or hypergraph as it was read: a plain list of edges. */
#ifndef SSFM_NETWORK_H
#define SSFM_NETWORK_H

#include "base/container/sort.h"

/* Pins and arcs are counted in ints, with room for a vertex cost on each vertex. */
#define NETWORK_MAX_PINS 1000000000

/* A pin that no answer may hold. An edge to it is a vertex cost. */
#define OUTSIDE_PIN INT_MAX

/* Each edge has two or more pins, all different. Parallel edges are allowed. */
typedef struct Network
{
	int nvertices; /* the vertices that an answer may hold; any other pin is outside */
	int nedges;
	int *pins;
	int *first_pin; /* by edge, and one more; NULL in a graph, where edge e has pins 2e, 2e + 1 */
	union
	{
		Weight *weights; /* NULL if each edge weighs 1 */
		Wide *wide_weights;
	};
	bool wide; /* only a solver's entry point looks, to choose the build that fits */
} Network;

static inline bool
needs_wide_build(const Network *network)
{
	return network->wide && sizeof(Weight) < sizeof(Wide);
}

static inline int
network_first_pin(const Network *network, int edge)
{
	return network->first_pin != NULL ? network->first_pin[edge] : 2 * edge;
}

static inline Weight
network_weight(const Network *network, int edge)
{
	return network->weights != NULL ? network->weights[edge] : 1;
}

/*
 * Appends an edge to a graph whose arrays have room for it. A graph without weights ignores
 * `weight`.
 */
static inline void
network_add_edge(Network *graph, int a, int b, Weight weight)
{
	int *pins = graph->pins + network_first_pin(graph, graph->nedges);

	pins[0] = a;
	pins[1] = b;
	if (graph->weights != NULL)
		graph->weights[graph->nedges] = weight;
	graph->nedges++;
}

/*
 * Lawler's network has the same minimum cuts as a hypergraph. An edge of three or more pins
 * becomes an entry node and an exit node, past the vertices, with a link from each pin to the
 * entry, on to the exit, and out to each pin. A link has the weight of its edge, which the
 * caller finds through `edge_of_link`.
 */
extern Network network_lawler(const Network *hypergraph, int **edge_of_link);

/* Whether a link can be crossed in this direction. */
static inline bool
lawler_runs(int nvertices, int tail, int head)
{
	if (tail < nvertices)
		return head < nvertices || (head - nvertices) % 2 == 0;
	return head < nvertices ? (tail - nvertices) % 2 == 1 : tail < head;
}

/* The edges at each vertex. */
extern Buckets network_incidence(const Network *network);

/* Frees the arrays and keeps the counts. */
extern void network_free(Network *network);

/* Finds the edges that leave a set, in time proportional to the pins around the set. */
typedef struct Boundary
{
	const Network *network;
	Buckets incidence;
	int *pins_inside; /* by edge; all zero between calls */
	int *edges;       /* the result of the latest call */
	size_t capacity;
} Boundary;

extern Boundary boundary_create(const Network *network);
extern int boundary_find(Boundary *boundary, const int *members, int count);
extern void boundary_destroy(Boundary *boundary);

#endif
