/* Cheap cuts, found without a flow. */
#ifndef SSFM_LINKAGE_H
#define SSFM_LINKAGE_H

#include "base/graph/graph.h"

#define linkage_bounds PER_WIDTH(linkage_bounds)

/* By vertex but the pivot: the value of some cut between the two, and at most its degree. */
extern Weight *linkage_bounds(const Graph *graph, int pivot);

#endif
