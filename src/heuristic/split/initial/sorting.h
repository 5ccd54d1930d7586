/* First splits that look to the terms, and not to the cut. For a goal with a table. */
#ifndef SSFM_SORTING_H
#define SSFM_SORTING_H

#include "heuristic/split/search/goal.h"

/*
 * Labels the vertices with feasible clusters of what belongs together: equal values, near values,
 * or else components. Each `turn` tries another way. Returns NULL if there is none.
 */
extern int *gather_alike(Goal *goal, const Level *level, int turn, int *count);

/* Deals the vertices out among the parts, each right after its conflicts. Some may end in
 * unassigned. */
extern int *deal_out(Goal *goal, const Level *level);

#endif
