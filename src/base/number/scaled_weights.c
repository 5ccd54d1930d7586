/*
 * Rounding alone would let one huge weight, the usual way to say "keep together", make all others
 * look alike. But a weight that is far above all lighter ones together need only stay above them.
 * So such gaps between orders of magnitude are narrowed, as far as it takes to fit.
 */
#include "base/number/scaled_weights.h"

#include <math.h>

#include "base/host.h"
#include "base/number/rounding.h"

/* The digits that SCALED_BITS hold, less some to tell the lightest weights apart. */
#define USABLE_DIGITS 12
#define WIDEST_GAP 16

/* A finer cap is offered if over one weight in so many has a magnitude of fewer units than this. */
#define BLURRED_RATIO 100
#define SHARP_UNITS 100

/* Those of the edges, after the others as batch -1. */
typedef struct Weights
{
	const EdgeStream *edges;
	Weighted others;
} Weights;

static const Weighted *
batch_of(const Weights *weights, int64_t index)
{
	return index < 0 ? &weights->others : stream_batch(weights->edges, index);
}

/* Returns whether the weights fit, in units of their last decimal place. */
static bool
scale_exactly(WeightScale *scale, const Weights *weights)
{
	const Weighted *edges;
	Sum sum = {0};
	Wide units;

	scale->exponent = INT_MAX;
	for (int64_t batch = -1; (edges = batch_of(weights, batch)) != NULL; batch++)
	{
		Wide wholes = 0;

		for (int edge = 0; edge < edges->network.nedges; edge++)
		{
			Decimal weight = true_weight(edges, edge);

			host_tick_at(edge);
			if (weight.mantissa != 0)
				scale->exponent = LESSER(scale->exponent, decimal_last_place(&weight));
			if (edges->weights.exponents == NULL)
				wholes += weight.mantissa;
			else
				sum_add(&sum, &weight);
		}
		sum_add(&sum, &(Decimal){wholes});
	}
	scale->exponent = scale->exponent == INT_MAX ? 0 : scale->exponent;

	Decimal total = sum_finish(&sum);

	decimal_to_units(&total, scale->exponent, &units);
	decimal_free(&total);
	for (scale->shift = SCALED_BITS; units > 0; units >>= 1)
		scale->shift--;
	return scale->shift >= 0;
}

/* Sets the range of magnitudes, and returns how many weights have each. */
static int64_t *
count_magnitudes(WeightScale *scale, const Weights *weights, int cap)
{
	const Weighted *edges;
	int64_t *counts = NULL;

	scale->lowest = cap;
	scale->highest = INT_MIN;
	for (int pass = 0; pass < 2; pass++)
	{
		for (int64_t batch = -1; (edges = batch_of(weights, batch)) != NULL; batch++)
			for (int edge = 0; edge < edges->network.nedges; edge++)
			{
				Decimal weight = true_weight(edges, edge);

				host_tick(4);
				if (weight.mantissa == 0)
					continue;

				int magnitude = decimal_magnitude(&weight);

				magnitude = LESSER(magnitude, cap);
				scale->lowest = LESSER(scale->lowest, magnitude);
				scale->highest = GREATER(scale->highest, magnitude);
				if (counts != NULL)
					counts[magnitude - scale->lowest]++;
			}
		if (counts == NULL)
			counts = NEW_ZEROED(int64_t, scale->highest - scale->lowest + 1);
	}
	return counts;
}

/*
 * Leaves in `units` the logarithm of each magnitude, with no weight more than `gap` digits above
 * the total of the lighter ones. Returns the logarithm of a bound on the total of all.
 */
static double
narrow_gaps(WeightScale *scale, const int64_t *counts, int gap)
{
	double total = -INFINITY;
	double removed = 0;

	for (int i = 0; i <= scale->highest - scale->lowest; i++)
	{
		host_tick(4);
		if (counts[i] == 0)
			continue;
		if (i > 0)
			removed += GREATER(floor(i - 1 - removed - total - gap), 0);
		scale->units[i] = i - removed;

		double top = GREATER(total, scale->units[i]);

		total =
			top + log10(pow(10, total - top) + (double) counts[i] * pow(10, scale->units[i] - top));
	}
	return total;
}

WeightScale
weight_scale_create(const EdgeStream *edges, const DecimalList *others, int cap)
{
	Weights weights = {edges};
	WeightScale scale = {.finer_cap = NO_CAP};

	if (others != NULL)
		weights.others = (Weighted){{.nedges = (int) others->count}, *others};
	scale.exact = cap == NO_CAP && scale_exactly(&scale, &weights);
	if (scale.exact)
		return scale;

	int64_t *counts = count_magnitudes(&scale, &weights, cap);
	int64_t nblurred = 0;
	double total = INFINITY;

	scale.units = NEW_ZEROED(double, scale.highest - scale.lowest + 1);
	for (int gap = WIDEST_GAP; gap > 0 && total > USABLE_DIGITS; gap--)
		total = narrow_gaps(&scale, counts, gap);
	for (int i = 0; i <= scale.highest - scale.lowest; i++)
	{
		scale.units[i] = ldexp(pow(10, scale.units[i] - total), SCALED_BITS);
		nblurred += counts[i];
		if (counts[i] > 0 && scale.units[i] < SHARP_UNITS &&
		    nblurred > edges->nedges / BLURRED_RATIO)
			scale.finer_cap = scale.lowest + i + USABLE_DIGITS / 3;
	}
	host_free(counts);
	return scale;
}

void
weight_scale_destroy(WeightScale *scale)
{
	host_free(scale->units);
}

Weight
scaled_weight_any(const WeightScale *scale, Decimal weight)
{
	Wide units;

	if (weight.mantissa == 0)
		return 0;
	if (scale->rate > 0)
		return (Weight) fmax(fmin(decimal_to_real(weight) * scale->rate, scale->most), 1);
	if (scale->exact)
	{
		decimal_to_units(&weight, scale->exponent, &units);
		return (Weight) units << scale->shift;
	}

	int magnitude = decimal_magnitude(&weight);

	if (magnitude > scale->highest)
		return 1 + (Weight) scale->units[scale->highest - scale->lowest];

	double share = (double) weight.mantissa / (double) powers_of_ten[magnitude - weight.exponent];

	return 1 + (Weight) (share * scale->units[magnitude - scale->lowest]);
}
