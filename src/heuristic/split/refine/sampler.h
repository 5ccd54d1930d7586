/* Draws the vertices that a random local search looks at. */
#ifndef SSFM_SAMPLER_H
#define SSFM_SAMPLER_H

#include "heuristic/split/model/partition.h"

typedef struct Sampler
{
	Partition *partition;
	uint64_t *seed;
	Buckets holders; /* by code, if there are any: the vertices that have it */
	int *by_loads;   /* the vertices, once that is needed: those with like loads are near */
	int *rank;       /* by vertex, in that order */
} Sampler;

extern Sampler sampler_create(Partition *partition, uint64_t *seed);
extern void sampler_destroy(Sampler *sampler);

/*
 * A member of the part, or NO_VERTEX if it is empty. Most often that is one with a neighbour in
 * `beside`, or for NO_PART in any other part.
 */
extern int draw_member(const Sampler *sampler, int part, int beside);

/* Some that share a value with the vertex, or else have loads like its own. */
extern const int *draw_likes(Sampler *sampler, int vertex, int *count);

/* A part that the limit is on; or NO_PART, for a code or the moves. */
static inline int
draw_part_of_limit(const Sampler *sampler, int limit)
{
	const Partition *partition = sampler->partition;
	int at = limit - limit_on_load(partition, 0, 0);

	if (partition->meters != NULL && limit >= partition->meters->first_limit)
		return meters_draw_part(partition->meters, limit, sampler->seed);
	return at >= 0 ? at / partition->bins.nloads : NO_PART;
}

/* A vertex that counts against a limit that is broken. NO_VERTEX for an empty part. */
extern int draw_culprit(const Sampler *sampler, int limit);

#endif
