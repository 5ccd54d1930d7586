/* Grows a bin greedily, by the neighbour that adds least to its boundary. */
#ifndef SSFM_GROW_H
#define SSFM_GROW_H

#include "multilevel/gain_cache.h"
#include "multilevel/gain_queue.h"

/* Vertices come from NO_BIN. */
typedef struct Grower
{
	Bins *bins;
	Bins *sides; /* the bin in hand, and all earlier ones as one, which keeps the ties short */
	Ties ties;
	GainQueue queue;
	int *members; /* of the bin in hand, in order */
	int count;
	size_t capacity;
} Grower;

extern Grower grower_create(Bins *bins);
extern void grower_destroy(Grower *grower);

/* Adds the vertex if it is free and the rules allow it. */
extern bool grower_add(Grower *grower, int vertex, int bin);

/* Adds the best neighbour that is allowed, and returns it; or -1. */
extern int grower_add_next(Grower *grower, int bin);

/*
 * Labels the vertices with bins that are filled one by one, in hope of `most` or fewer. When the
 * credit has been spent, each vertex that is left gets a bin to itself.
 */
extern int *grow_bins(const Level *level, const Rules *rules, int most, int64_t credit,
                      uint64_t *seed);

#endif
