/* The feasible set of low ratio that some vertices belong to. Best effort. */
#ifndef SSFM_COMMUNITY_H
#define SSFM_COMMUNITY_H

#include "heuristic/pocket/pockets.h"

/*
 * One set, each of whose pieces holds one of the distinct `members`; none if they are infeasible.
 * Its ratio is exactly no higher than theirs alone.
 */
extern ValuedSets find_community(const PocketsInput *input, const int *members, int count);

#endif
