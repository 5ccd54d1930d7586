/* Lowers the cost of a split, and breaks nothing further. */
#ifndef SSFM_IMPROVE_H
#define SSFM_IMPROVE_H

#include "heuristic/split/model/placement.h"
#include "heuristic/split/search/goal.h"

extern void improve(Goal *goal, Placement *placement);

/*
 * The same on a stored level. `leeway` is by load: with a table the slack, which may be NULL, and
 * else the limits. Parts may be left empty, and the split's violation is not updated.
 */
extern void improve_in_windows(Goal *goal, const Level *level, const Wide *leeway, Split *split);

#endif
