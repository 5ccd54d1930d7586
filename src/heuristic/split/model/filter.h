/*
 * What no price can buy: pins, connected parts, and the terms that only say yes or no. No move may
 * break one, and a vertex that no part allows stays unassigned.
 */
#ifndef SSFM_FILTER_H
#define SSFM_FILTER_H

#include "heuristic/split/model/partition.h"

/* A quick test. Only "false" is final. */
static inline bool
filter_may_allow(const Partition *partition, int vertex, int to)
{
	return to != partition->nparts && to != partition->part[vertex] &&
	       !level_is_pinned(partition->level, vertex) && !model_closes(partition->model, to) &&
	       model_lets_in(partition->model, partition->level, vertex, to);
}

/*
 * Whether it allows the moves together. Each vertex moves once. With `is_connected`, the caller
 * vouches for the pieces.
 */
extern bool filter_allows(Partition *partition, Move *moves, int count, bool is_connected);

/* Makes the moves if it allows them. */
extern bool filter_apply(Partition *partition, Move *moves, int count, bool is_connected);

#endif
