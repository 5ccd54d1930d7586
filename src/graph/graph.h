/* A weighted graph in adjacency arrays, with a sink. */
#ifndef SSFM_GRAPH_H
#define SSFM_GRAPH_H

#include "core/network.h"
#include "core/search.h"

#define graph_from_network PER_WIDTH(graph_from_network)
#define graph_induced PER_WIDTH(graph_induced)
#define graph_destroy PER_WIDTH(graph_destroy)
#define merge_cycles PER_WIDTH(merge_cycles)
#define graph_find_merges PER_WIDTH(graph_find_merges)

/* Packed into 12 bytes: arcs are most of the memory, and most of its traffic. */
typedef struct __attribute__((packed, aligned(4))) Arc
{
	Weight weight;
	int head;
} Arc;

/* Each edge is two arcs of positive weight. The sink has no arcs, only `to_sink`. */
typedef struct Graph
{
	Quotient base; /* a vertex's value is its weighted degree */
	int *first;    /* the arcs of v are first[v] up to first[v + 1] */
	Arc *arcs;
	Weight *to_sink;
	bool sweep_first; /* for tests: sweep even where the scan would do */
} Graph;

extern Graph *graph_from_network(const Network *network);

/*
 * The graph on `vertices`, with all else in the sink. `position` is scratch, all zero, by
 * vertex.
 */
extern Graph *graph_induced(const Graph *graph, const int *vertices, int count, int *position);

extern void graph_destroy(Graph *graph);

static inline int
graph_arc_count(const Graph *graph, int vertex)
{
	return graph->first[vertex + 1] - graph->first[vertex];
}

/* The least weight that is at least half of `weight`. */
static inline Weight
half_of(Weight weight)
{
	return weight - weight / 2;
}

/* cycles.c */
extern void merge_cycles(const Graph *graph, Search *search);

/* graph_scan.c */
extern void graph_find_merges(const Quotient *quotient, Search *search);

#endif
