/* Linear-time tests from Boyer's Edge Addition Planarity Suite, if the build has it. */
#ifndef SSFM_PLANARITY_H
#define SSFM_PLANARITY_H

#include "base/container/network.h"

/* The library's set-up cannot be cancelled. At this size it takes under 100 ms. */
#define PLANARITY_MAX_VERTICES 150000

typedef enum GraphClass
{
	CLASS_PLANAR,
	CLASS_OUTERPLANAR,
	CLASS_SERIES_PARALLEL
} GraphClass;

extern const bool planarity_available;

/* The graph must be simple, with at most three edges a vertex. */
extern bool planarity_test(const Network *graph, GraphClass graph_class);

#endif
