/* What no feasible split can beat. */
#ifndef SSFM_BOUNDS_H
#define SSFM_BOUNDS_H

#include "heuristic/split/initial/relaxation.h"

/* By table: what a unit of it costs in the goal, over 10^exponent. NULL if it prices no pairs. */
extern double *weights_of_pairs(const Model *model, int goal, int *exponent);

/*
 * The total of its measures' bounds. A relaxation under those weights, which may be NULL, bounds
 * its prices together. Returns false if none is known.
 */
extern bool goal_bound(const Model *model, int goal, const Relaxation *relaxation, Decimal *bound);

#endif
