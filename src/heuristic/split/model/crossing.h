/* What a split truly costs. */
#ifndef SSFM_CROSSING_H
#define SSFM_CROSSING_H

#include "heuristic/split/model/request.h"

/*
 * `part` is by element, and under `nparts`. An element with NO_PART is left out, and all that is
 * outside the vertices counts as one more part.
 */
extern Decimal crossing_weight(const EdgeStream *edges, const int *part, int nparts, Metric metric);

/* By part: the weight of the edges that leave it. And those added up. */
extern Decimal *part_values(const EdgeStream *edges, const int *part, int nparts);
extern Decimal total_of_values(const EdgeStream *edges, const int *part, int nparts);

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

/* By element, for a scale. The default is rounded. */
extern DecimalList migration_costs(const MigrationCost *migration);

#endif
