/* Turns an objective's real values into the whole weights that the search compares, and back. */
#ifndef SSFM_GAUGE_H
#define SSFM_GAUGE_H

#include "base/base.h"

typedef struct Gauge
{
	bool exact;         /* values are multiples of a half, under 2^64 */
	double noise_floor; /* otherwise values smaller than this are judged at its size */
	Wide origin;        /* the mark that has weight 0 */
} Gauge;

/* Kept as two numbers, so that the gauge can subtract exactly, or knows how much rounding cost. */
typedef struct Difference
{
	double plus;
	double minus;
} Difference;

/* Values under `least`, which may be -INFINITY, get its weight of 0. */
extern Gauge gauge_create(bool exact, double noise_floor, double least);

/* Keeps order, and loses nothing. */
extern Wide gauge_weight(const Gauge *gauge, double value);
extern double gauge_value(const Gauge *gauge, Wide weight);

/* The weight of `left` - `right`; with `surely`, the least that rounding leaves possible. */
extern Wide gauge_weight_between(const Gauge *gauge, Difference left, Difference right,
                                 bool surely);

/* The least weight that is worse than this one and does not tie with it. */
extern Wide gauge_just_above(const Gauge *gauge, Wide weight);

/* A weight that ties with this one, and is under any that only rounding sets apart from it. */
extern Wide gauge_just_under(const Gauge *gauge, Wide weight);

#endif
