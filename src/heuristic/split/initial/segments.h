/* Cuts a row of vertices into segments that the parts can hold, one each. */
#ifndef SSFM_SEGMENTS_H
#define SSFM_SEGMENTS_H

#include "heuristic/split/model/model.h"

/*
 * Sets each vertex's segment, by the place in the row where that begins. They may need more parts
 * of some size than there are. It sets nothing if it finds no cuts at all.
 */
extern void cut_into_segments(const Level *level, const Model *model, const int *row, int *segment);

#endif
