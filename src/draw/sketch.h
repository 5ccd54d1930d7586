/* Chooses what to draw around a set. */
#ifndef SSFM_SKETCH_H
#define SSFM_SKETCH_H

#include "pg/input/edge_list.h"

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

extern Sketch sketch_neighbourhood(EdgeList *edges, int radius);

#endif
