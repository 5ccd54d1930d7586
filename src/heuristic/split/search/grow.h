/* A first split by greedy growth. */
#ifndef SSFM_GROW_H
#define SSFM_GROW_H

#include "heuristic/multilevel/level.h"

/*
 * Labels the vertices with bins that are filled one by one, in hope of `most` or fewer. When the
 * credit has been spent, each vertex that is left gets a bin to itself.
 */
extern int *grow_bins(const Level *level, const Rules *rules, int most, int64_t credit,
                      uint64_t *seed);

#endif
