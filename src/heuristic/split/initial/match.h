/* Gives the parts of a new split the names that suit them. */
#ifndef SSFM_MATCH_H
#define SSFM_MATCH_H

#include "heuristic/split/model/model.h"

/* Swaps labels among parts with the same limits, so that more vertices are at a start or a pin. */
extern void match_parts(const Level *level, const Model *model, int *part);

#endif
