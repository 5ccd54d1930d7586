/* Thins edges that can be read more than once, in as many passes as memory requires. */
#ifndef SSFM_PASSES_H
#define SSFM_PASSES_H

#include "base/number/edge_stream.h"

/*
 * Finds a graph with the same cuts up to `*bound`, and no others as cheap. It lowers the bound if
 * that is the only way to keep within `max_edges`, and returns false if even that fails.
 */
extern bool thin_in_passes(const EdgeStream *stream, Decimal *bound, int max_edges,
                           Weighted *graph);

#endif
