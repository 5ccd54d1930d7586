/* A part's scatter is its squares about any origin, less its squared moment over its weight. */
#include "heuristic/split/model/points.h"

#include <math.h>

#include "base/container/sort.h"
#include "base/host.h"
#include "base/number/rounding.h"

static Decimal
extreme_of(const DecimalList *numbers, int sign)
{
	Decimal extreme = decimal_list_get_or_one(numbers, 0);

	for (size_t i = 1; i < numbers->count; i++)
	{
		Decimal number = decimal_list_get(numbers, i);

		host_tick(2);
		extreme = sign * decimals_compare(&number, &extreme) > 0 ? number : extreme;
	}
	return extreme;
}

/* Sets each dimension's middle, and returns the farthest that a point is from one; or 1. */
static Decimal
find_origin(const Points *points, Decimal *origin)
{
	Decimal reach = {0};

	for (int i = 0; i < points->ndimensions; i++)
	{
		Decimal least = extreme_of(&points->coordinates[i], -1);
		Decimal most = extreme_of(&points->coordinates[i], 1);
		Decimal width = decimal_subtract(&most, &least);
		Decimal half = decimal_multiply(&width, &(Decimal){5, -1});

		origin[i] = decimal_add(&least, &half);
		reach = decimals_compare(&half, &reach) > 0 ? half : reach;
	}
	return reach.mantissa != 0 ? reach : (Decimal){1};
}

static Wide
on_grid(Decimal number, const Decimal *origin, const Decimal *reach, double nsteps)
{
	Decimal distance = decimal_subtract(&number, origin);
	Wide steps = distance.mantissa != 0 ? llround(decimal_ratio(&distance, reach) * nsteps) : 0;

	decimal_free(&distance);
	return steps;
}

Points *
points_create(const DecimalList *coordinates, int ndimensions, DecimalList weights, int n)
{
	Points points = {
		ndimensions,
		coordinates,
		weights,
		{ndimensions + 1, NULL, decimal_list_with_room((size_t) n * (ndimensions + 1))}};
	Decimal *origin = NEW_ARRAY(Decimal, ndimensions);
	Decimal reach = find_origin(&points, origin);
	Decimal heaviest = extreme_of(&weights, 1);
	double nweights = weights.count > 0 ? WEIGHT_STEPS : 1;
	Wide *totals = NEW_ZEROED(Wide, ndimensions + 1);
	Wide squares = 0;

	for (int element = 0; element < n; element++)
	{
		Decimal own = decimal_list_get_or_one(&weights, element);
		Wide weight = on_grid(own, &(Decimal){0}, &heaviest, nweights);

		weight = GREATER(weight, own.mantissa > 0);
		for (int i = 0; i <= ndimensions; i++)
		{
			Wide place = i == 0 ? 1
			                    : on_grid(decimal_list_get(&coordinates[i - 1], element),
			                              &origin[i - 1], &reach, GRID_STEPS);

			host_tick(16);
			decimal_list_append(&points.moments.moving, &(Decimal){weight * place});
			totals[i] += weight * place;
			squares += i > 0 ? weight * place * place : 0;
		}
	}

	Decimal area = decimal_multiply(&reach, &reach);

	points.shrinkage = (double) WEIGHT_LIMIT / 4 / (double) GREATER(squares, 1);
	points.unit = decimal_to_real(
					  decimal_multiply(&area, heaviest.mantissa != 0 ? &heaviest : &(Decimal){1})) /
	              (GRID_STEPS * GRID_STEPS * nweights) / points.shrinkage;
	points.squares = (double) squares * points.shrinkage * points.unit;
	points.scatter =
		fmax(points.squares - (double) points_offset(&points, totals, totals, 0) * points.unit, 0);
	host_free(origin);
	host_free(totals);
	return host_copy(&points, 1, sizeof(points));
}

/* The numerator is exact, so nothing cancels after the one division. */
static Decimal
scatter_of(const Points *points, const int *members, int count)
{
	Decimal weight = count > 0 ? decimal_list_sum(&points->weights, members, count) : (Decimal){0};
	Sum squares = {0};
	Sum spread = {0};

	for (int i = 0; i < points->ndimensions && weight.mantissa != 0; i++)
	{
		Sum moments = {0};

		for (const int *member = members; member < members + count; member++)
		{
			Decimal place = decimal_list_get(&points->coordinates[i], *member);
			Decimal own = decimal_list_get_or_one(&points->weights, *member);
			Decimal moment = decimal_multiply(&own, &place);

			host_tick(8);
			sum_add(&moments, &moment);
			sum_add_product(&squares, &moment, &place);
			decimal_free(&moment);
		}

		Decimal moment = sum_finish(&moments);
		Decimal negated = decimal_negated(moment);

		sum_add_product(&spread, &moment, &negated);
		decimal_free(&moment);
	}

	Decimal all_squares = sum_finish(&squares);

	sum_add_product(&spread, &all_squares, &weight);

	Decimal numerator = sum_finish(&spread);
	Decimal scatter = weight.mantissa != 0 ? decimal_divide(&numerator, &weight) : (Decimal){0};

	decimal_free(&weight);
	decimal_free(&all_squares);
	decimal_free(&numerator);
	return scatter;
}

Decimal *
scatter_by_holder(const Points *points, const int *holder, int n, int nholders)
{
	Buckets members = buckets_by_label(holder, n, nholders);
	Decimal *scatters = NEW_ARRAY(Decimal, nholders);

	for (int i = 0; i < nholders; i++)
	{
		host_tick(4);
		scatters[i] = scatter_of(points, members.items + members.first[i],
		                         members.first[i + 1] - members.first[i]);
	}
	buckets_free(&members);
	return scatters;
}
