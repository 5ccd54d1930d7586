/* A partition's moves since the state that was kept, and the way back to it. */
#ifndef SSFM_JOURNAL_H
#define SSFM_JOURNAL_H

#include "heuristic/split/model/partition.h"

/* Asks no filter. */
extern void partition_apply(Partition *partition, Move move);

/* Takes moves back until the log has that length. */
extern void partition_undo(Partition *partition, size_t length);

/* Empties the log, so that this is the state to return to. */
extern void partition_keep(Partition *partition);

/* The same if it is less broken than that one, or else cheaper. If not, it may rewrite the log. */
extern bool partition_keep_if_better(Partition *partition);

#endif
