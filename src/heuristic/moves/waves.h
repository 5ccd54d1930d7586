/* Packs moves that are safe one at a time into waves. */
#ifndef SSFM_WAVES_H
#define SSFM_WAVES_H

#include "heuristic/moves/occupancy.h"

/*
 * Returns them by wave: all, unless a term contradicts itself. `parts` must be at the start, and is
 * left where those end.
 */
extern Schedule pack_waves(Occupancy *parts, Occupancy *wave, const Schedule *sequence);

#endif
