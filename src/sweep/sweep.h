/* Merges by flows, for when scans stall. */
#ifndef SSFM_SWEEP_H
#define SSFM_SWEEP_H

#include "graph/graph.h"

#define sweep_is_due PER_WIDTH(sweep_is_due)
#define sweep_graph PER_WIDTH(sweep_graph)

/* Asked after a scan that started at `scan_threshold`. */
extern bool sweep_is_due(Search *search, Weight scan_threshold);

/* Any nodes past the search's vertices are those of Lawler's network. */
extern void sweep_graph(const Graph *graph, Search *search);

#endif
