/* The cheapest cut through a corridor that keeps the two parts' loads within their ranges. */
#ifndef SSFM_CUTTER_H
#define SSFM_CUTTER_H

#include "heuristic/split/refine/corridor.h"
#include "heuristic/split/refine/refiner.h"

/*
 * Lists the moves to a cut that is no dearer than the one there is, and returns their number. It
 * may miss one that exists. It uses up the corridor's network.
 */
extern int find_balanced_cut(Corridor *corridor, Budget budget, Move *moves);

#endif
