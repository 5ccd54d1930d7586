/* Weights of any span in a few dozen bits, to guide a search whose results are valued apart. */
#ifndef SSFM_GUIDE_WEIGHTS_H
#define SSFM_GUIDE_WEIGHTS_H

#include "base/number/edge_stream.h"

/* They total about 2 to this power at most. */
#define GUIDE_BITS 50

typedef struct Guide
{
	bool exact;   /* they are the true weights, times a constant */
	int exponent; /* then a unit is 10 to this power... */
	int shift;    /* ...over 2 to this one */

	/* Else, by decimal_magnitude from `lowest` up to `highest`, the units in 10 to that power. */
	double *units;
	int lowest;
	int highest;
	int finer_cap; /* one under which the weights that look alike here do not; or NO_CAP */
} Guide;

/*
 * For the edges' weights and any others, which may be NULL. Those of a decimal_magnitude over `cap`
 * are lowered to 10^cap.
 */
extern Guide guide_create(const EdgeStream *edges, const DecimalList *others, int cap);
extern void guide_destroy(Guide *guide);

extern Weight guide_weight_any(const Guide *guide, Decimal weight);

/* For one of those weights. It is positive if the true one is. */
static inline Weight
guide_weight(const Guide *guide, Decimal weight)
{
	return guide->exact && weight.exponent == guide->exponent
	           ? (Weight) weight.mantissa << guide->shift
	           : guide_weight_any(guide, weight);
}

#endif
