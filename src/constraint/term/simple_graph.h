/* The simple graph that shape constraints are judged on. */
#ifndef SSFM_SIMPLE_GRAPH_H
#define SSFM_SIMPLE_GRAPH_H

#include "base/container/network.h"

/* Two vertices are adjacent when an edge of any weight holds both. */
typedef struct SimpleGraph
{
	const Network *network; /* borrowed until the lists are built */
	Buckets neighbours;
	int max_degree;
	int *nbusier; /* by vertex, once ranked: how many neighbours, listed first, outrank it */
} SimpleGraph;

extern SimpleGraph *simple_graph_create(const Network *network);

/* The lists are built at first need: many solves never ask about two vertices together. */
extern void simple_graph_build(SimpleGraph *graph);

/* Ranks the vertices by degree. No vertex then has more than sqrt(2m) busier neighbours. */
extern void simple_graph_rank(SimpleGraph *graph);

#endif
