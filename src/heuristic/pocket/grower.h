/* Grows a bin greedily, by the neighbour that adds least to its boundary. */
#ifndef SSFM_GROWER_H
#define SSFM_GROWER_H

#include "base/container/gain_queue.h"
#include "heuristic/multilevel/gain_cache.h"

/* Vertices come from NO_BIN. One bin is in hand at a time. */
typedef struct Grower
{
	Bins *bins;
	int *side; /* by vertex: in hand, in an earlier bin or in none, which keeps the cache's rows
	              short */
	GainCache cache;
	GainQueue queue;
	const bool *barred; /* by vertex, or NULL: it may not join */
} Grower;

extern Grower grower_create(Bins *bins);
extern void grower_destroy(Grower *grower);

/* Adds the vertex if it is free and the rules allow it. */
extern bool grower_add(Grower *grower, int vertex, int bin);

/* Adds the best neighbour that is allowed, and returns it; or -1. */
extern int grower_add_next(Grower *grower, int bin);

/* After the caller has moved a vertex into the bin in hand, or back to NO_BIN. Queues nothing. */
extern void grower_follow(Grower *grower, int vertex);

/* Before another bin is grown. */
extern void grower_close(Grower *grower, int bin);

/* By how much the cost falls if the vertex joins the bin in hand, or leaves it. */
static inline Weight
grower_gain(const Grower *grower, int vertex)
{
	return connection_to(&grower->cache, vertex, grower->side[vertex] == NO_BIN ? 0 : NO_BIN) -
	       grower->cache.rows[vertex].own;
}

#endif
