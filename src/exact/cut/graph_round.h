/* A graph as the fast engine sees it. */
#ifndef SSFM_GRAPH_ROUND_H
#define SSFM_GRAPH_ROUND_H

#include "base/graph/graph.h"
#include "exact/engine/search.h"

#define graph_find_merges PER_WIDTH(graph_find_merges)
#define graph_quotient PER_WIDTH(graph_quotient)

/* One round. Returns about how many steps it took. */
extern int64_t graph_find_merges(const Graph *graph, Search *search);

/*
 * Destroying it destroys the graph, and host_free does not. The rounds' steps are added to
 * `effort`, unless that is NULL. With `sweep_first`, for tests, they sweep where an ordering would
 * do.
 */
extern Quotient *graph_quotient(Graph *graph, Effort *effort, bool sweep_first);

#endif
