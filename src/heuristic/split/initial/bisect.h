/* A first split by recursive bisection, which knows only one load. */
#ifndef SSFM_BISECT_H
#define SSFM_BISECT_H

#include "heuristic/split/model/model.h"

/* Labels the vertices with the model's first `nparts`, aiming to keep each within its limits. */
extern int *bisect_recursively(const Level *level, const Model *model, int nparts, uint64_t *seed);

#endif
