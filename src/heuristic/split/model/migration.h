/* What a split truly costs, goal by goal, with its moves from the start. */
#ifndef SSFM_MIGRATION_H
#define SSFM_MIGRATION_H

#include "heuristic/split/model/request.h"

/* Compares splits by the goals, with move costs in the last, and then by the number of moves. */
typedef struct MigrationCost
{
	const SplitRequest *request;
	Decimal divisor;      /* the default move cost is `start_weight` over this; else it is 1 */
	Decimal start_weight; /* the size of the last goal at the start, or 0 for soft limits */
} MigrationCost;

extern MigrationCost migration_cost_create(const SplitRequest *request);

static inline int
count_goals(const SplitRequest *request)
{
	return GREATER(request->ngoals, 1);
}

/* Labels are under `nparts`. The last goal's is times the divisor, which keeps it exact. */
extern Decimal true_cost_of(const MigrationCost *migration, int goal, const int *part, int nparts);

typedef struct Standing
{
	Decimal costs[MAX_GOALS];
	int nmoved;
} Standing;

extern Standing standing_of(const MigrationCost *migration, const int *part, int nparts);
extern void standing_free(Standing *standing);

/* Whether the split is strictly better. It values no more goals than it must. */
extern bool is_truly_better(const MigrationCost *migration, const int *part, int nparts,
                            const Standing *other);

/* By element, to be scaled. The default is rounded. */
extern DecimalList migration_costs(const MigrationCost *migration);

#endif
