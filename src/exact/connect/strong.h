/* The maximal sets whose own edges have no cut under a threshold. */
#ifndef SSFM_STRONG_H
#define SSFM_STRONG_H

#include "base/container/network.h"
#include "base/container/set_list.h"

#define strong_sets PER_WIDTH(strong_sets)

/* Those of two or more vertices. The threshold is in the graph's units, and is positive. */
extern SetList strong_sets(const Network *graph, Wide threshold);
extern SetList strong_sets_wide(const Network *graph, Wide threshold);

#endif
