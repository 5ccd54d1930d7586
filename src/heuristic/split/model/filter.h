/*
 * What no price can buy: pins, connected parts, and the terms that only say yes or no. No move may
 * break one, and a vertex that no part allows stays unassigned.
 */
#ifndef SSFM_FILTER_H
#define SSFM_FILTER_H

#include "heuristic/split/model/journal.h"

/* A quick test. Only "false" is final. */
static inline bool
filter_may_allow(const Partition *partition, int vertex, int to)
{
	return to != partition->nparts && to != partition->part[vertex] &&
	       !level_is_pinned(partition->level, vertex) &&
	       model_lets_in(partition->model, partition->level, vertex, to);
}

/*
 * Whether it allows the moves together. Each vertex moves once. With `is_connected`, the caller
 * vouches for the pieces.
 */
extern bool filter_allows(Partition *partition, Move *moves, int count, bool is_connected);

/* Makes the moves if it allows them. */
extern bool filter_apply(Partition *partition, Move *moves, int count, bool is_connected);

/*
 * Whether the part passes it, and has no more distinct values than it may. Those have a price too,
 * but that does not fall until the last member with a value has left.
 */
extern bool filter_passes(Partition *partition, int part);

/*
 * Finds who must leave a part if `first` joins it, unless that is NO_VERTEX. The `members` all go,
 * and come back in turn if they may. Returns the number that may not, and lists them there; or -1
 * if it is of no use. The partition stays as it is.
 */
extern int filter_find_misfits(Partition *partition, int part, int first, int *members, int count,
                               int64_t deadline);

#endif
