/* Ever coarser levels, whose vertices are feasible clusters. */
#ifndef SSFM_COARSEN_H
#define SSFM_COARSEN_H

#include "heuristic/multilevel/cluster.h"

/* Step 0 has the level that was given, which it borrows. */
typedef struct Step
{
	const Level *level;
	int *merged_into; /* by vertex: that of the next step */
} Step;

typedef struct Steps
{
	Step *steps;
	int count;
	size_t capacity;
} Steps;

extern Steps coarsen(const Level *level, const Coarsening *options);

/* With no coarser level yet. */
extern Steps steps_of(const Level *level);

/* Adds a level of `count` clusters, and keeps `merged_into`. Any labels are traded for its own. */
extern int *steps_climb(Steps *steps, int *merged_into, int count, int *label);

static inline const Level *
coarsest(const Steps *steps)
{
	return steps->steps[steps->count - 1].level;
}

/* Labels of the finest level, which no cluster mixes, as those of the coarsest. */
extern int *steps_carry_up(const Steps *steps, const int *label);

/* Drops the coarsest level, and turns its labels, which are freed, into those of the next. */
extern int *steps_descend(Steps *steps, int *label);

extern void steps_free(Steps *steps);

#endif
