/* Places the vertices in limbo by pushing out their rivals. */
#ifndef SSFM_DISPLACE_H
#define SSFM_DISPLACE_H

#include "heuristic/split/model/placement.h"

/*
 * The level must have rivals. It may overload parts, and leave others in limbo than it found there.
 */
extern void displace_rivals(Placement *placement, int64_t credit, uint64_t *seed);

#endif
