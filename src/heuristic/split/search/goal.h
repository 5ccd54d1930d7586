/* What a search for a split aims at, and what it has found. */
#ifndef SSFM_GOAL_H
#define SSFM_GOAL_H

#include "heuristic/split/model/table.h"

/*
 * With a table the parts are fixed, and a split may break their limits. Without one they are alike
 * and feasible, and may be too many.
 */
typedef struct Goal
{
	const Rules *rules;
	const PartTable *table;
	int most;       /* parts; without a table, no fewer than the loads need */
	bool exactly;   /* that many */
	int nfinest;    /* the vertices of the finest level */
	bool is_strict; /* coarse levels get no looser limits */
	uint64_t seed;
	Effort effort;
} Goal;

typedef struct Split
{
	int *part; /* by vertex; NULL for no split yet. With a table, `nparts` is unassigned. */
	int nparts;
	Weight cost;
	double violation;
	int nstray; /* pieces, which count in the violation too */
} Split;

static inline bool
split_is_feasible(const Goal *goal, const Split *split)
{
	return split->part != NULL && split->nparts <= goal->most && split->violation == 0;
}

/* Being feasible, or nearer to it, comes before the cost. */
static inline bool
split_is_better(const Goal *goal, const Split *split, const Split *other)
{
	int excess = GREATER(split->nparts, goal->most) - GREATER(other->nparts, goal->most);

	if (other->part == NULL || excess != 0)
		return other->part == NULL || excess < 0;
	return split->violation != other->violation ? split->violation < other->violation
	                                            : split->cost < other->cost;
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

#endif
