/* The edges of a Gomory-Hu tree, in whole units. */
#ifndef SSFM_GOMORY_HU_H
#define SSFM_GOMORY_HU_H

#include "base/container/network.h"

/*
 * Writes the n - 1 edges: two `ends` and a value for each. They name the vertices by `rank`, and
 * do not depend on how the network lists its vertices and edges.
 */
extern void gomory_hu(const Network *network, const int *rank, int *ends, Wide *values);
extern void gomory_hu_wide(const Network *network, const int *rank, int *ends, Wide *values);

#endif
