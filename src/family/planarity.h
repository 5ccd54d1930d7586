/* Linear-time tests from Boyer's Edge Addition Planarity Suite, if the build has it. */
#ifndef SSFM_PLANARITY_H
#define SSFM_PLANARITY_H

#include "core/network.h"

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
