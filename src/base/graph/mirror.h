/* Adjacency arrays that do not depend on the order of the edges. */
#ifndef SSFM_MIRROR_H
#define SSFM_MIRROR_H

#include "base/graph/graph.h"

/*
 * Each row has its arcs to lower vertices, up to `middle`, and then room for the rest. It fills
 * those in, sorts the rows by head, and adds up parallel arcs. That changes `first`, and may move
 * the arcs, which it returns.
 */
extern Arc *mirror_and_sort_arcs(Graph graph, const int *middle);

#endif
