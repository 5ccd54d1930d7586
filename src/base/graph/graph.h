/* A weighted graph in adjacency arrays, with a sink. */
#ifndef SSFM_GRAPH_H
#define SSFM_GRAPH_H

#include "base/container/network.h"
#include "base/container/union_find.h"

#define graph_create PER_WIDTH(graph_create)
#define graph_add_up_degrees PER_WIDTH(graph_add_up_degrees)
#define graph_from_network PER_WIDTH(graph_from_network)
#define graph_destroy PER_WIDTH(graph_destroy)

/* Packed into 12 bytes: arcs are most of the memory, and most of its traffic. */
typedef struct __attribute__((packed, aligned(4))) Arc
{
	Weight weight;
	int head;
} Arc;

/* Each edge is two arcs of positive weight. The sink has no arcs, only `to_sink`. */
typedef struct Graph
{
	int n;
	int *first; /* the arcs of v are first[v] up to first[v + 1] */
	Arc *arcs;
	Weight *to_sink;
	Weight *degree; /* with the weight on the sink */
} Graph;

/* With no arcs, and its degrees not yet set. */
extern Graph *graph_create(int n);
extern Graph *graph_add_up_degrees(Graph *graph);

extern Graph *graph_from_network(const Network *network);
extern void graph_destroy(Graph *graph);

static inline int
graph_arc_count(const Graph *graph, int vertex)
{
	return graph->first[vertex + 1] - graph->first[vertex];
}

/* What one pass over it costs. */
static inline int64_t
graph_size(const Graph *graph)
{
	return (int64_t) graph->first[graph->n] + graph->n;
}

/* The least weight that is at least half of `weight`. */
static inline Weight
half_of(Weight weight)
{
	return weight - weight / 2;
}

#endif
