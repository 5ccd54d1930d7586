/* Multilevel searches for a split: one from nothing, and one that improves what is known. */
#ifndef SSFM_V_CYCLE_H
#define SSFM_V_CYCLE_H

#include "heuristic/split/search/goal.h"

/* Without `coarsening` it is slower, but no cluster can stand in the way of a packing. */
extern Split split_afresh(Goal *goal, const Level *level, bool coarsening);

/* For a goal with a table: looks to the terms first. Each `turn` tries another way. */
extern Split split_for_terms(Goal *goal, const Level *level, int turn);

/* Starts from `split`, over clusters that neither it nor `other` cuts. */
extern Split v_cycle(Goal *goal, const Level *level, const Split *split, const Split *other);

#endif
