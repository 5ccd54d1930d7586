/* Random moves and swaps, which may break the limits at a price. */
#ifndef SSFM_ANNEAL_H
#define SSFM_ANNEAL_H

#include "heuristic/split/model/placement.h"

/*
 * Ends at the best state that it saw: the least broken, and then the cheapest. With a `heat` of 0
 * it stops as soon as nothing is broken. Otherwise it cools from there; 1 is about what melts a
 * split.
 */
extern void anneal(Placement *placement, double heat, int64_t credit, uint64_t *seed);

#endif
