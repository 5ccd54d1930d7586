/*
 * An exact value is marked by its count of halves, and any other by its place among the doubles.
 * No unit would do for those: a pairwise function promises only an order, at any scale.
 */
#include "exact/engine/gauge.h"

#include <float.h>
#include <math.h>

#include "base/container/sort.h"

/* An objective is trusted to get its results right to this share: it adds up many terms itself. */
#define ROUNDING_SHARE (256 * DBL_EPSILON)

static Wide
mark_of(const Gauge *gauge, double value)
{
	if (gauge->exact)
		return (Wide) (2 * fmax(value, -0x1p66));

	/* Overflow can leave NaN, which fmax drops. */
	value = fmax(value, -INFINITY);

	Wide place = real_sort_key(fabs(value));

	return value < 0 ? -place : place;
}

static Wide
weight_at(const Gauge *gauge, Wide mark)
{
	return GREATER(mark - gauge->origin, 0);
}

Gauge
gauge_create(bool exact, double noise_floor, double least)
{
	Gauge gauge = {exact, noise_floor};

	gauge.origin = mark_of(&gauge, least);
	return gauge;
}

Wide
gauge_weight(const Gauge *gauge, double value)
{
	return weight_at(gauge, mark_of(gauge, value));
}

double
gauge_value(const Gauge *gauge, Wide weight)
{
	Wide mark = gauge->origin + weight;
	double value;

	if (gauge->exact)
	{
		/* Rounded down, so that a lower bound stays one. */
		value = (double) mark;
		return ((Wide) value > mark ? nextafter(value, -INFINITY) : value) / 2;
	}

	uint64_t bits = (uint64_t) (mark < 0 ? -mark : mark);

	memcpy(&value, &bits, sizeof(value));
	return mark < 0 ? -value : value;
}

Wide
gauge_weight_between(const Gauge *gauge, Difference left, Difference right, bool surely)
{
	if (gauge->exact)
		return weight_at(gauge, mark_of(gauge, left.plus) - mark_of(gauge, left.minus) -
		                            mark_of(gauge, right.plus) + mark_of(gauge, right.minus));

	double size =
		fmax(fmax(fabs(left.plus), fabs(left.minus)), fmax(fabs(right.plus), fabs(right.minus)));
	double value = (left.plus - left.minus) - (right.plus - right.minus);

	return gauge_weight(gauge, surely ? value - ROUNDING_SHARE * size : value);
}

static Wide
shift_by_tolerances(const Gauge *gauge, Wide weight, double count)
{
	if (gauge->exact)
		return weight;

	double value = gauge_value(gauge, weight);

	return gauge_weight(gauge,
	                    value + count * TIE_TOLERANCE * fmax(fabs(value), gauge->noise_floor));
}

Wide
gauge_just_above(const Gauge *gauge, Wide weight)
{
	return GREATER(shift_by_tolerances(gauge, weight, 1), weight) + 1;
}

Wide
gauge_just_under(const Gauge *gauge, Wide weight)
{
	return shift_by_tolerances(gauge, weight, -0.5);
}
