/* Weighted points, one for each element, and their squared distances from their part's mean. */
#ifndef SSFM_POINTS_H
#define SSFM_POINTS_H

#include "base/number/pair_amounts.h"

/* The steps of the grid, from its origin to the farthest point, and up to the greatest weight. */
#define GRID_STEPS 0x1p30
#define WEIGHT_STEPS 0x1p20

typedef struct Points
{
	int ndimensions;
	const DecimalList *coordinates; /* by dimension */
	DecimalList weights;            /* empty if all are 1 */

	/* For the search, on a grid: each element's weight, and its coordinates times that. */
	PairAmounts moments;
	double shrinkage; /* keeps the grid's squares within a Weight */
	double unit;      /* the true amount of one, after that */
	double squares;   /* of all the points about the grid's origin, as a true amount */
	double scatter;   /* the same about their mean */
} Points;

/* It borrows the numbers. No weight is negative. */
extern Points *points_create(const DecimalList *coordinates, int ndimensions, DecimalList weights,
                             int n);

/* By holder, to 36 digits. An element with a negative holder is left out. */
extern Decimal *scatter_by_holder(const Points *points, const int *holder, int n, int nholders);

/*
 * What some points' squares about the origin are greater than those about their mean, in the
 * points' unit. They have the one moments, and `sign` times the other.
 */
static inline Weight
points_offset(const Points *points, const Wide *one, const Wide *other, int sign)
{
	double weight = wide_as_real(one[0] + sign * other[0]);
	double square = 0;

	for (int i = 1; i <= points->ndimensions; i++)
	{
		double moment = wide_as_real(one[i] + sign * other[i]);

		square += moment * moment;
	}
	return weight > 0 ? (Weight) (square / weight * points->shrinkage) : 0;
}

#endif
