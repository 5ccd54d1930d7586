/* A graph whose edges have a direction, with two sets of vertices to part. */
#ifndef SSFM_DIRECTED_H
#define SSFM_DIRECTED_H

#include "exact/flow/answers.h"

/* In a list of capacities. */
#define UNCUTTABLE ((Decimal){.mantissa = -1})

typedef struct Directed
{
	const Weighted *edges; /* a graph, with the capacities from each first pin to the second */
	const DecimalList *backward; /* those of the other way, or NULL if it is closed */
	const DecimalList *passage;  /* of the first vertices, or NULL; any others are uncuttable */
	int nvertices;
	Chosen sources;
	Chosen sinks;
} Directed;

#endif
