/* Ever coarser levels, whose vertices are feasible clusters. */
#ifndef SSFM_COARSEN_H
#define SSFM_COARSEN_H

#include "multilevel/bins.h"

typedef struct Coarsening
{
	const Rules *rules; /* NULL if there are only the loads */
	const Wide *limits; /* on a cluster's loads */
	const int *zone;    /* by vertex, or NULL: no cluster spans two zones */
	int enough;         /* it stops at this many vertices */
	bool only_adjacent; /* else vertices with no edge between them may share a cluster, to keep
	                       shrinking */
	uint64_t *seed;
} Coarsening;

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

/* Labels the vertices by the pair of labels that they have, which are under the counts. */
extern int *overlay_labels(const int *one, int count, const int *other, int other_count, int n);

/* Numbers the labels under `limit` that occur from 0, by first vertex, and returns their count. */
extern int renumber_labels(int *label, int n, int limit);

#endif
