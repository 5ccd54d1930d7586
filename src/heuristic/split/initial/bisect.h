/* A first split by recursive bisection, which knows only one load. */
#ifndef SSFM_BISECT_H
#define SSFM_BISECT_H

#include "heuristic/split/model/table.h"

/*
 * Labels the vertices with the table's parts, aiming to keep each within its limits. It may leave
 * parts empty, if the rest hold `slack` times the load. With `heeds`, each bisection knows of
 * assignment_costs, pins and which parts a vertex may enter.
 */
extern int *bisect_recursively(const Level *level, const PartTable *table, double slack, bool heeds,
                               uint64_t *seed);

#endif
