/* Weights of any span in a few dozen bits, to guide a search whose results are valued apart. */
#ifndef SSFM_GUIDE_WEIGHTS_H
#define SSFM_GUIDE_WEIGHTS_H

#include "number/weights.h"

/* They total about 2 to this power at most. */
#define GUIDE_BITS 50

typedef struct Guide
{
	const Weighted *edges;
	bool exact; /* they are the true weights, times a constant */
	int shift;  /* then that is 2 to this power */

	/* Else, by decimal_magnitude from `lowest` up to `highest`, the units in 10 to that power. */
	double *units;
	int lowest;
	int highest;
	int finer_cap; /* one under which the weights that look alike here do not; or NO_CAP */
} Guide;

/* Weights of a decimal_magnitude over `cap` are lowered to 10^cap. Sets the network's weights. */
extern Guide guide_create(Weighted *edges, int cap);
extern void guide_destroy(Guide *guide);

/* Positive if the true weight is. */
extern Weight guide_weight(const Guide *guide, int edge);

#endif
