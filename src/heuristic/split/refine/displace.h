/* Places the vertices in unassigned by pushing out their conflicts. */
#ifndef SSFM_DISPLACE_H
#define SSFM_DISPLACE_H

#include "heuristic/split/model/placement.h"

/*
 * The level must have conflicts. It may overload parts, and leave others in unassigned than it
 * found there.
 */
extern void displace_conflicts(Placement *placement, int64_t credit, uint64_t *seed);

#endif
