/* The minimum cut between two sets of vertices, where edges have a direction. */
#ifndef SSFM_DIRECTED_H
#define SSFM_DIRECTED_H

#include "flow/answers.h"

/* In a list of capacities. */
#define UNCUTTABLE ((Decimal){.mantissa = -1})

#define NO_EDGE (-1)

typedef struct Directed
{
	const Weighted *edges; /* a graph, with the capacities from each first pin to the second */
	const DecimalList *backward; /* those of the other way, or NULL if it is closed */
	const DecimalList *passage;  /* of the first vertices, or NULL; any others are uncuttable */
	int nvertices;
	Chosen sources;
	Chosen sinks;
} Directed;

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
