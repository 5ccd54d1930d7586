/* Exact weighted degrees, added up a batch of edges at a time. */
#ifndef SSFM_DEGREES_H
#define SSFM_DEGREES_H

#include "base/number/edge_stream.h"

/* All zero has no vertices. */
typedef struct Degrees
{
	int64_t *wholes; /* by vertex: what integer weights add, which is far quicker */
	Sum *sums;       /* the rest; NULL while there is none */
	int count;
	size_t capacity;
} Degrees;

/* Makes room for the vertices under `count`. Any other pin is passed over. */
extern void degrees_cover(Degrees *degrees, int count);

extern void degrees_add(Degrees *degrees, int vertex, const Decimal *weight);
extern void degrees_add_edges(Degrees *degrees, const Weighted *edges);

/* Those of the first `count` vertices. Frees the sums. */
extern DecimalList degrees_finish(Degrees *degrees, int count);

/* By vertex: the weight of its edges, without those that stand for costs. */
extern DecimalList true_degrees(const EdgeStream *stream);

#endif
