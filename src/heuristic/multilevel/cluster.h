/* Puts the vertices of a level in feasible clusters. */
#ifndef SSFM_CLUSTER_H
#define SSFM_CLUSTER_H

#include "heuristic/multilevel/bins.h"

/* Says which vertices belong together, beside what their edges say. */
typedef struct Affinity
{
	double (*cost)(const void *context, const Level *level, int one,
	               int other); /* of their merge */

	/*
	 * A key by which those that are cheap to merge tend to sort together. Each salt gives another.
	 */
	uint64_t (*place)(const void *context, const Level *level, int vertex, uint64_t salt);
	const void *context;
} Affinity;

typedef struct Coarsening
{
	const Rules *rules;
	const Wide *limits; /* on a cluster's loads */
	const int *zone;    /* by vertex, or NULL: no cluster spans two zones */
	int enough;         /* it stops at this many vertices */
	bool only_adjacent; /* else vertices with no edge between them may share a cluster */
	uint64_t *seed;
	const Affinity *affinity; /* or NULL */
} Coarsening;

/* `zone` stands in for that of the options. Returns the labels, and their number in `count`. */
extern int *cluster_level(const Level *level, const Coarsening *options, const int *zone,
                          int *count);

#endif
