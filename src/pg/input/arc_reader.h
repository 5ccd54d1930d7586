/* Reads a graph's rows with their directions. */
#ifndef SSFM_ARC_READER_H
#define SSFM_ARC_READER_H

#include "pg/input/edge_reader.h"

/* What an edge list lacks for them, by edge. Set the two flags, and zero the rest. */
typedef struct ArcList
{
	bool is_directed;
	bool is_ample;        /* a row without a capacity is uncuttable, and does not carry 1 */
	DecimalList backward; /* empty unless it is directed, and a column gives them */
	int *labels;          /* NULL unless a column gives them */
	size_t label_capacity;
} ArcList;

/* The list's weights are the capacities from source to target. */
extern void read_arcs(const EdgeSource *edges, EdgeList *list, ArcList *arcs);

#endif
