/* What a split truly costs, with its moves from the start. */
#ifndef SSFM_MIGRATION_H
#define SSFM_MIGRATION_H

#include "heuristic/split/model/request.h"

/* Compares splits by crossing weight plus move costs, and then by the number of moves. */
typedef struct MigrationCost
{
	const SplitRequest *request;
	Decimal divisor; /* the default move cost is `start_weight` over this; else it is 1 */
	Decimal start_weight;
} MigrationCost;

extern MigrationCost migration_cost_create(const SplitRequest *request);

/* Times the divisor, which keeps it exact. */
extern Decimal true_cost_of(const MigrationCost *migration, const int *part, int nparts);

/* Whether the first of two splits is strictly better. Labels are under `nparts`. */
extern bool is_truly_better(const MigrationCost *migration, const int *one, const int *other,
                            int nparts);

/* By element, to be scaled. The default is rounded. */
extern DecimalList migration_costs(const MigrationCost *migration);

#endif
