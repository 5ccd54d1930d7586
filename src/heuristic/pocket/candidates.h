/* Sets of low ratio, from one hierarchy of clusters. */
#ifndef SSFM_POCKET_CANDIDATES_H
#define SSFM_POCKET_CANDIDATES_H

#include "base/container/set_list.h"
#include "heuristic/multilevel/level.h"

/* Disjoint, feasible sets of the level's vertices. A set's real value is its ratio there. */
extern SetList find_candidates(const Level *level, const Rules *rules, int budget_load,
                               uint64_t *seed);

#endif
