/* A first split by recursive bisection, which knows only one load. */
#ifndef SSFM_BISECT_H
#define SSFM_BISECT_H

#include "multilevel/level.h"

/* Labels the vertices with `nparts` parts, aiming to keep each within the rules' loads. */
extern int *bisect_recursively(const Level *level, const Rules *rules, int nparts, uint64_t *seed);

#endif
