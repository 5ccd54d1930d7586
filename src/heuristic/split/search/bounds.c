/* A goal's prices are whole numbers of one unit, so a bound on them can be rounded up. */
#include "heuristic/split/search/bounds.h"

#include <math.h>

#include "base/number/rounding.h"
#include "heuristic/split/model/measure.h"

static bool
prices_pairs_of(const Meter *meter, int goal)
{
	return is_priced(meter) && meter->goal == goal;
}

double *
weights_of_pairs(const Model *model, int goal, int *exponent)
{
	double *weights = NEW_ZEROED(double, model->ntables);
	bool fits = true;

	*exponent = INT_MAX;
	for (int pass = 0; pass < 2; pass++)
		for (const Meter *meter = model->meters; meter < model->meters + model->nmeters; meter++)
		{
			if (!prices_pairs_of(meter, goal))
				continue;

			Decimal factor = meter->measure->factor;

			decimal_strip_zeroes(&factor);
			*exponent = LESSER(*exponent, decimal_last_place(&factor) + meter->units.exponent);
			factor.exponent += meter->units.exponent - *exponent;
			fits &= decimal_magnitude(&factor) < WIDEST_EXPONENT;
			weights[meter->source] = decimal_to_real(factor);
		}
	if (*exponent != INT_MAX && fits)
		return weights;
	host_free(weights);
	return NULL;
}

/* Amounts that were rounded down are each off by less than a unit. */
static Decimal
bound_on_prices(const Model *model, int goal, const Relaxation *relaxation, const Decimal *least)
{
	double units = knapsack_bound(relaxation, TIGHT_UNIT_WORK);
	int exponent;

	host_free(weights_of_pairs(model, goal, &exponent));
	for (const Meter *meter = model->meters; meter < model->meters + model->nmeters; meter++)
		if (prices_pairs_of(meter, goal) && meter->units.exponent != meter->last_place)
			units -= 1 + fabs(relaxation->weights[meter->source]) * model->rules.nelements;

	/* A factor of many digits, such as a third, makes them small. The tolerance covers this. */
	for (; isfinite(units) && fabs(units) >= (double) WIDE_LIMIT / 2; exponent++)
		units /= 10;

	Decimal bound = {isfinite(units) ? (Wide) ceil(units) : 0, exponent};

	return bound.mantissa != 0 && decimals_compare(&bound, least) > 0 ? bound : *least;
}

static bool
is_never_negative(const Goal *goal)
{
	bool is_so = goal->is_excess;

	for (int i = 0; i < goal->count; i++)
		is_so &= factor_sign(&goal->measures[i]) > 0;
	return is_so;
}

bool
goal_bound(const Model *model, int goal, const Relaxation *relaxation, Decimal *bound)
{
	Sum sums[2] = {0}; /* the other measures, and the prices */
	bool is_known = true;

	/* The meters are then not the goal's own. */
	if (model->goals[goal].stand_in != NULL)
	{
		*bound = (Decimal){0};
		return is_never_negative(&model->goals[goal]);
	}
	for (const Meter *meter = model->meters; meter < model->meters + model->nmeters; meter++)
	{
		if (meter->measure == NULL || meter->goal != goal || meter->measure->factor.mantissa == 0)
			continue;

		sum_add_product(&sums[is_priced(meter)], &meter->measure->factor, &meter->exact_bound);
		is_known &= meter->has_bound;
	}

	Decimal prices = sum_finish(&sums[1]);

	if (is_known && relaxation != NULL && !model->is_rounded)
		prices = bound_on_prices(model, goal, relaxation, &prices);
	sum_add(&sums[0], &prices);
	*bound = finish_goal(&model->goals[goal], &sums[0]);
	return is_known;
}
