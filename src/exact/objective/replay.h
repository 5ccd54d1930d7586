/* The gains that the last ordering asked for. The next one often repeats much of it. */
#ifndef SSFM_REPLAY_H
#define SSFM_REPLAY_H

#include "base/container/sort.h"
#include "exact/engine/gauge.h"

typedef struct Replay Replay;

/* Gains that do not fit in a part of `room` bytes are asked for again. */
extern Replay *replay_create(int nelements, int64_t room);
extern void replay_destroy(Replay *replay);

/* Starts an ordering of `count` clusters, and writes them in the last ordering's order. */
extern void replay_start(Replay *replay, const Buckets *clusters, int count, int *order);

/* The prefix grows. By the end of an ordering it holds every element. */
extern void replay_extend(Replay *replay, const int *members, int count);

/* Whether the last ordering knew this cluster's gain at this prefix. */
extern bool replay_recall(const Replay *replay, int cluster, Difference *gain);

extern void replay_record(Replay *replay, int cluster, Difference gain);

#endif
