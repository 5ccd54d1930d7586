/* Splits all the vertices into feasible parts, at a low cost. Best effort. */
#ifndef SSFM_FIND_SPLIT_H
#define SSFM_FIND_SPLIT_H

#include "heuristic/split/search/team.h"

/*
 * If it finds no feasible split, it returns the nearest. Parts that are alike and have no
 * constraints are then feasible, but more than `most`. `recruit` may be NULL.
 */
extern Assignment find_split(const SplitRequest *request, Recruit *recruit);

/* No split into parts that are alike has more, by the lower limits. */
extern int most_parts(const SplitRequest *request);

/* Whether all that is asked is to keep two vertices apart. A flow does that, on whole edges. */
extern bool find_two_terminals(const SplitRequest *request, int *terminals);

#endif
