/* Multilevel searches for a split: one from nothing, and one that improves what is known. */
#ifndef SSFM_V_CYCLE_H
#define SSFM_V_CYCLE_H

#include "multilevel/level.h"

typedef struct Goal
{
	const Rules *rules;
	int most;     /* parts; no fewer than the loads need, and no more than the vertices */
	bool exactly; /* that many */
	uint64_t seed;
	Effort effort;
} Goal;

/* Its parts are feasible, but may be too many. */
typedef struct Split
{
	int *part; /* by vertex; NULL for no split yet */
	int nparts;
	Weight cost;
} Split;

/* Having few enough parts comes before the cost. */
static inline bool
split_is_better(const Goal *goal, const Split *split, const Split *other)
{
	int excess = GREATER(split->nparts, goal->most) - GREATER(other->nparts, goal->most);

	return other->part == NULL || excess < 0 || (excess == 0 && split->cost < other->cost);
}

/* Frees the other one. */
static inline void
keep_better_split(const Goal *goal, Split *best, Split other)
{
	bool better = split_is_better(goal, &other, best);

	host_free(better ? best->part : other.part);
	if (better)
		*best = other;
}

/* Without `coarsening` it is slower, but no cluster can stand in the way of a packing. */
extern Split split_afresh(Goal *goal, const Level *level, bool coarsening);

/* Starts from `split`, over clusters that neither it nor `other` cuts. */
extern Split v_cycle(Goal *goal, const Level *level, const Split *split, const Split *other);

/* Joins parts that fit together, which never raises the cost. */
extern void join_parts(Goal *goal, const Level *level, Split *split);

#endif
