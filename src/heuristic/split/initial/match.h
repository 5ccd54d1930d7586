/* Gives the parts of a new split the names that suit them. */
#ifndef SSFM_MATCH_H
#define SSFM_MATCH_H

#include "heuristic/split/model/table.h"

/*
 * Swaps labels among parts of one kind, so that more vertices are at home or where they are pinned.
 */
extern void match_parts(const Level *level, const PartTable *table, int *part);

#endif
