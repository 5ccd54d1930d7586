/* Tries every split of a few vertices into fixed parts. */
#ifndef SSFM_EXHAUST_H
#define SSFM_EXHAUST_H

#include "heuristic/split/search/goal.h"

/* The cheapest feasible split that it met, if any. Says whether it finished within the credit. */
extern Split exhaust(Goal *goal, const Level *level, int64_t credit, bool *finished);

#endif
