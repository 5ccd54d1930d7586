/* Tries every order of a few moves. */
#ifndef SSFM_MOVES_EXHAUST_H
#define SSFM_MOVES_EXHAUST_H

#include "heuristic/moves/occupancy.h"

/*
 * Looks for the order with the fewest extra moves, up to `most_extra`, for a fixed number of steps.
 * It appends the one that it finds, and leaves `parts` where the schedule ends.
 */
extern bool exhaust_moves(Occupancy *parts, Occupancy *wave, int most_extra, Schedule *schedule);

#endif
