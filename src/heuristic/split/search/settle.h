/* Makes a split of one level as feasible as it can, and then refines it. */
#ifndef SSFM_SETTLE_H
#define SSFM_SETTLE_H

#include "heuristic/split/search/goal.h"

typedef enum Settling
{
	SETTLE_OBEDIENT = 1, /* it is known to break no rule that must always hold */
	SETTLE_IN_WAVES = 2  /* see rebalance */
} Settling;

/* `how` holds Settling flags. The split's cost is not set. */
extern void settle(Goal *goal, const Level *level, Split *split, int how);

/*
 * For a goal with a table: sends what breaks such a rule to unassigned, and sets the cost and
 * violation.
 */
extern void assess(Goal *goal, const Level *level, Split *split);

/* The same after annealing an assessed split of the finest level. */
extern void anneal_split(Goal *goal, const Level *level, Split *split, double heat, int64_t credit);

/* For a goal without one: joins parts that fit together, which never raises the cost. */
extern void join_parts(Goal *goal, const Level *level, Split *split);

#endif
