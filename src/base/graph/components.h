/* Connected components. */
#ifndef SSFM_COMPONENTS_H
#define SSFM_COMPONENTS_H

#include "base/number/edge_stream.h"

/* The pieces of a set that edges of positive weight connect. */
extern SetList connected_pieces(const Weighted *edges, const int *members, int count);

/*
 * Joins, in the union-find `parent`, the pins of each edge that have the same label. Then each
 * vertex's parent is its root. Labels are under `nlabels`; a negative one joins nothing.
 */
extern void join_within_labels(const Network *network, const int *label, int nlabels, int *parent);

/* The same from scratch: by vertex, the root of its piece. */
extern int *pieces_of(const Network *network, const int *label, int nlabels);

/* By label: the number of pieces that its vertices form, by edges of any weight. */
extern int *count_pieces(const EdgeStream *stream, const int *label, int nlabels);

#endif
