/* Merges by flows, for when orderings stall. */
#ifndef SSFM_SWEEP_H
#define SSFM_SWEEP_H

#include "base/graph/graph.h"
#include "exact/engine/search.h"

#define sweep_is_due PER_WIDTH(sweep_is_due)
#define sweep_graph PER_WIDTH(sweep_graph)

/* Asked after an ordering that started at `earlier_threshold`. */
extern bool sweep_is_due(Search *search, Weight earlier_threshold);

/* Any nodes past the search's vertices are those of Lawler's network. Returns its steps. */
extern int64_t sweep_graph(const Graph *graph, Search *search);

#endif
