/* A first split that fills one bin after another, and looks to the terms before the cut. */
#ifndef SSFM_PACK_H
#define SSFM_PACK_H

#include "heuristic/split/model/model.h"

/*
 * Labels the vertices with feasible bins of equal values, or near ones, and sets their `count`.
 * Each `turn` tries another way. Returns NULL if no term has such values.
 */
extern int *pack_by_value(const Level *level, const Model *model, int turn, int *count);

#endif
