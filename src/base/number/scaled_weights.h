/* Weights of any span in a few dozen bits, to steer a search whose results are valued apart. */
#ifndef SSFM_SCALED_WEIGHTS_H
#define SSFM_SCALED_WEIGHTS_H

#include "base/number/edge_stream.h"

/* The scaled weights total about 2 to this power at most. */
#define SCALED_BITS 50

typedef struct WeightScale
{
	bool exact;   /* they are the true weights, times a constant */
	int exponent; /* then a unit is 10 to this power... */
	int shift;    /* ...over 2 to this one */

	double rate; /* if not 0, they are the true ones times this, rounded down... */
	double most; /* ...and at most this */

	/* Else, by decimal_magnitude from `lowest` up to `highest`, the units in 10 to that power. */
	double *units;
	int lowest;
	int highest;
	int finer_cap; /* one under which the weights that look alike here do not; or NO_CAP */
} WeightScale;

/*
 * For the edges' weights and any others, which may be NULL. Those of a decimal_magnitude over `cap`
 * are lowered to 10^cap.
 */
extern WeightScale weight_scale_create(const EdgeStream *edges, const DecimalList *others, int cap);
extern void weight_scale_destroy(WeightScale *scale);

extern Weight scaled_weight_any(const WeightScale *scale, Decimal weight);

/* For one of those weights, of which an empty list has all ones. It is positive if that is. */
static inline Weight
scaled_weight(const WeightScale *scale, const DecimalList *weights, size_t index)
{
	if (scale->exact &&
	    (weights->exponents != NULL ? weights->exponents[index] : 0) == scale->exponent)
		return (Weight) (weights->count > 0 ? weights->mantissas[index] : 1) << scale->shift;
	return scaled_weight_any(scale, decimal_list_get_or_one(weights, index));
}

#endif
