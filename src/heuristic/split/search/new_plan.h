/* Plans from nothing. */
#ifndef SSFM_NEW_PLAN_H
#define SSFM_NEW_PLAN_H

#include "heuristic/split/search/settle.h"

extern Plan plan_for_the_cut(Attempt *attempt, const Level *level);

/* Looks to the terms first. Each `turn` tries another way, and may spend the credit on repairs. */
extern Plan plan_for_the_terms(Attempt *attempt, const Level *level, int turn, int64_t credit);

/* For a model that is a packing: as few as first fit finds, which may be too many. */
extern Plan plan_of_few_parts(const Model *model, const Level *level);

/* On a smaller level, a try would be no cheaper than an attempt. */
static inline bool
has_tries(const Level *level)
{
	return level->n > LEAST_MIDDLE_VERTICES;
}

#endif
