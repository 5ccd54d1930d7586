/* First splits that fill one bin after another, and look to the terms before the cut. */
#ifndef SSFM_PACK_H
#define SSFM_PACK_H

#include "heuristic/split/model/model.h"

/* Both label the vertices with feasible bins of the loosest limits, and set their `count`. */

/* As few as it can: the bulkiest first, and equal ones in order or the reverse, by first fit. */
extern int *pack_by_bulk(const Level *level, const Model *model, bool is_reversed, int *count);

/*
 * What belongs together: equal values, or near ones. Each `turn` tries another way. Returns NULL if
 * no term has such values.
 */
extern int *pack_by_value(const Level *level, const Model *model, int turn, int *count);

#endif
