/* Communities by modularity, with any number of parts and hereditary limits. */
#ifndef SSFM_LEIDEN_H
#define SSFM_LEIDEN_H

#include "heuristic/split/model/model.h"

/* Whether its cost is only the cut and the squares of one load, and any feasible sets will do. */
extern bool seeks_communities(const Model *model, const Level *level);

/* By vertex, from 0 to `count`. They cost no more than the parts of `known`, which may be NULL. */
extern int *find_communities(const Model *model, const Level *level, const int *known,
                             uint64_t *seed, int *count);

#endif
