/* Makes parts that are in pieces connected again. `part` is by vertex, and `nparts` is unassigned.
 */
#ifndef SSFM_MEND_H
#define SSFM_MEND_H

#include "heuristic/split/refine/refiner.h"

/* Joins by shortest paths the pieces of a part that cannot leave it: pins, and bundles. */
extern void bridge_pieces(const Level *level, int *part, int nparts, int64_t credit,
                          uint64_t *seed);

/* The pieces beyond one in each part. */
extern int count_stray_pieces(const Level *level, const int *part, int nparts);

#endif
