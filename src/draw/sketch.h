/* Chooses what to draw around a set. */
#ifndef SSFM_SKETCH_H
#define SSFM_SKETCH_H

#include "base/number/weights.h"

/* A node is a vertex's number, or the number of vertices plus a hyperedge's index. */
typedef struct SketchNode
{
	int node;
	int depth;    /* in links from the set */
	int nomitted; /* neighbours that are not drawn */
	Decimal omitted_weight;
} SketchNode;

/* The parallel edges between two drawn nodes, or one pin of a hyperedge. Ends index `nodes`. */
typedef struct SketchLink
{
	int ends[2];
	Decimal weight;
} SketchLink;

typedef struct Sketch
{
	SketchNode *nodes; /* the members first, in id order */
	int nnodes;
	size_t node_capacity;
	SketchLink *links;
	int nlinks;
	size_t link_capacity;
} Sketch;

/*
 * The set is the first `nmembers` vertices, and `by_id` lists all vertices in id order.
 * Sorts the pins of each hyperedge.
 */
extern Sketch sketch_neighbourhood(Weighted *edges, const int *by_id, int nmembers, int radius);

#endif
