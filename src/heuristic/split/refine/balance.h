/* Brings loads within their limits in bulk, by the moves that lose least for what they carry. */
#ifndef SSFM_BALANCE_H
#define SSFM_BALANCE_H

#include "heuristic/split/model/placement.h"

/*
 * In waves, load passes from neighbour to neighbour, through parts that are full. Otherwise it goes
 * straight to parts with room, which moves less and cuts more. It may stop short of its aim, but
 * never ends further from it.
 */
extern void rebalance(Placement *placement, bool in_waves, int64_t credit, uint64_t *seed);

#endif
