/* The minimum cut of a directed problem. */
#ifndef SSFM_BOTTLENECK_H
#define SSFM_BOTTLENECK_H

#include "exact/flow/directed.h"

#define NO_EDGE (-1)

/* An edge in one direction; or with NO_EDGE, the vertex that is both `tail` and `head`. */
typedef struct CutArc
{
	int edge;
	int tail;
	int head;
	Decimal capacity;
} CutArc;

/* If no cut is finite, it has an uncuttable path from a source to a sink instead of arcs. */
typedef struct Bottleneck
{
	CutArc *arcs;
	size_t narcs;
	int *path;
	int path_length;
} Bottleneck;

/* Of the minimum cuts, the one nearest the sources, without its arcs of no capacity. */
extern Bottleneck find_bottleneck(const Directed *input);

#endif
