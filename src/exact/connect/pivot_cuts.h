/* The minimum cuts between one vertex, the pivot, and many others. */
#ifndef SSFM_PIVOT_CUTS_H
#define SSFM_PIVOT_CUTS_H

#include "base/graph/graph.h"

#define find_pivot_cuts PER_WIDTH(find_pivot_cuts)

#define NO_CUT (-1)

/* The smallest side of a minimum cut between `source` and the pivot. */
typedef struct PivotCut
{
	Weight value;
	int source;
	int size;
	int first; /* of its members, through `next`; -1 once a later side holds it */
	int inner; /* the largest earlier side that it holds, or NO_CUT */
} PivotCut;

/* Two sides are nested or disjoint, and each terminal but the pivot is in one. */
typedef struct PivotCuts
{
	PivotCut *cuts;
	int count;
	int *cut_of; /* by vertex: the largest side that holds it, or NO_CUT */
	int *next;   /* by vertex, or -1 */
} PivotCuts;

/* The terminals are the first `nterminals` vertices. */
extern PivotCuts find_pivot_cuts(const Graph *graph, int nterminals, int pivot);

static inline void
pivot_cuts_free(PivotCuts *found)
{
	host_free(found->cuts);
	host_free(found->cut_of);
	host_free(found->next);
}

#endif
