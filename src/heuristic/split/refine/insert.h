/* Finds parts for the vertices in unassigned. */
#ifndef SSFM_INSERT_H
#define SSFM_INSERT_H

#include "heuristic/split/model/placement.h"

/* Where no part has room, one is overloaded. Those that every part refuses stay. */
extern void drain_unassigned(Placement *placement, int64_t credit, uint64_t *seed);

/*
 * The same without regard to the cut: each goes to the emptiest part that takes it. `order` lists
 * all the vertices, or is NULL for the bulkiest first.
 */
extern void deal_unassigned(Placement *placement, const int *order, int64_t credit, uint64_t *seed);

#endif
