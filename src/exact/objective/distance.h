/* Rizzi's example: the greatest shortest-path distance from a member to a non-member. */
#ifndef SSFM_DISTANCE_H
#define SSFM_DISTANCE_H

#include "base/number/weights.h"
#include "exact/paper/objective.h"

/* A solve runs a shortest-path search from every vertex. */
#define DISTANCE_MAX_VERTICES 20000

/* A vertex with no path to vertex 0, or -1. */
extern int distance_unreachable_vertex(const Network *graph);

/*
 * The graph is connected, and its `nvertices` counts every endpoint; those past the
 * family's elements are in no answer. `lengths`, by edge, total under WIDE_LIMIT.
 */
extern SetList distance_minimize(const Network *graph, const Wide *lengths, Family *family,
                                 bool reference);

/* long_distance.c: the same for true lengths of any span. `value` gets the answers' value. */
extern SetList distance_minimize_decimal(const Weighted *graph, Family *family, bool reference,
                                         Decimal *value);

/* The rest is shared by the two files. */

typedef struct TreeEdge
{
	Wide length;
	int ends[2];
} TreeEdge;

/* Entries 1 to n - 1 are a maximum spanning tree of the distances. Frees the tree. */
extern SetList distance_minimize_on_tree(TreeEdge *tree, int n, Family *family);

#endif
