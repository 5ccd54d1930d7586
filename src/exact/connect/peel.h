/* Takes a graph apart by light cuts that local flows can find. */
#ifndef SSFM_PEEL_H
#define SSFM_PEEL_H

#include "base/container/set_list.h"
#include "base/graph/graph.h"

#define peel_light_sides PER_WIDTH(peel_light_sides)

/*
 * Sets that no strong set crosses. The search starts at the vertices with
 * weight on the sink, which stands for edges that were lost, and is part of no cut.
 */
extern SetList peel_light_sides(const Graph *graph, Weight threshold);

#endif
