/* Moves past a limit, and the moves that make up for them. Private to this folder. */
#ifndef SSFM_EXCHANGE_H
#define SSFM_EXCHANGE_H

#include "heuristic/split/refine/refiner.h"

/* Undoes the log down to that length. Returns what the moves had gained. */
extern Weight refiner_take_back(Refiner *refiner, size_t length);

/* Evicts until the part is within its limits, but stops before `gain` would fall under `floor`. */
extern Weight refiner_evict(Refiner *refiner, int part, Weight gain, Weight floor);

/* Moves past a limit and makes up for it, unless that gains less than `floor` in all. */
extern bool refiner_exchange(Refiner *refiner, Move move, Weight floor, Weight *gain);

#endif
