/* The true weight between the parts of a split. */
#ifndef SSFM_CROSSING_H
#define SSFM_CROSSING_H

#include "base/number/edge_stream.h"
#include "base/number/valued_sets.h"

/*
 * What a hyperedge that touches t > 1 parts adds to the crossing weight, for each unit of weight.
 */
typedef enum Metric
{
	METRIC_VALUE, /* t / 2 */
	METRIC_CUT,   /* 1 */
	METRIC_FANOUT /* t - 1 */
} Metric;

/*
 * `part` is by element, and under `nparts`. An element with a negative one is left out, and all
 * that is outside the vertices counts as one more part.
 */
extern Decimal crossing_weight(const EdgeStream *edges, const int *part, int nparts, Metric metric);

/* By part: the weight of the edges that leave it. And those added up. */
extern Decimal *part_values(const EdgeStream *edges, const int *part, int nparts);
extern Decimal total_of_values(const EdgeStream *edges, const int *part, int nparts);

/* The parts that are not empty, with their values, in the order that `by_id` gives the elements. */
extern ValuedSets valued_parts(const EdgeStream *edges, const int *by_id, const int *part,
                               int nparts);

#endif
