/* The merge rule for cycles of light edges. */
#ifndef SSFM_CYCLES_H
#define SSFM_CYCLES_H

#include "base/graph/graph.h"
#include "exact/engine/search.h"

#define merge_cycles PER_WIDTH(merge_cycles)

/* Takes the edges of which `nshares`, 2 or 3, reach the threshold. */
extern void merge_cycles(const Graph *graph, Search *search, int nshares);

#endif
