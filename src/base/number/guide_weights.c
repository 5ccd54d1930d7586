/*
 * Rounding alone would let one huge weight, the usual way to say "keep together", make all others
 * look alike. But a weight that is far above all lighter ones together need only stay above them.
 * So such gaps between orders of magnitude are narrowed, as far as it takes to fit.
 */
#include "base/number/guide_weights.h"

#include <math.h>

#include "base/host.h"

/* The digits that GUIDE_BITS hold, less some to tell the lightest weights apart. */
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
scale_exactly(Guide *guide, const Weights *weights)
{
	const Weighted *edges;
	Sum sum = {0};
	Wide units;

	guide->exponent = INT_MAX;
	for (int64_t batch = -1; (edges = batch_of(weights, batch)) != NULL; batch++)
	{
		Wide wholes = 0;

		for (int edge = 0; edge < edges->network.nedges; edge++)
		{
			Decimal weight = true_weight(edges, edge);

			host_tick_at(edge);
			if (weight.mantissa != 0)
				guide->exponent = LESSER(guide->exponent, decimal_last_place(&weight));
			if (edges->weights.exponents == NULL)
				wholes += weight.mantissa;
			else
				sum_add(&sum, &weight);
		}
		sum_add(&sum, &(Decimal){wholes});
	}
	guide->exponent = guide->exponent == INT_MAX ? 0 : guide->exponent;

	Decimal total = sum_finish(&sum);

	decimal_to_units(&total, guide->exponent, &units);
	decimal_free(&total);
	for (guide->shift = GUIDE_BITS; units > 0; units >>= 1)
		guide->shift--;
	return guide->shift >= 0;
}

/* Sets the range of magnitudes, and returns how many weights have each. */
static int64_t *
count_magnitudes(Guide *guide, const Weights *weights, int cap)
{
	const Weighted *edges;
	int64_t *counts = NULL;

	guide->lowest = cap;
	guide->highest = INT_MIN;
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
				guide->lowest = LESSER(guide->lowest, magnitude);
				guide->highest = GREATER(guide->highest, magnitude);
				if (counts != NULL)
					counts[magnitude - guide->lowest]++;
			}
		if (counts == NULL)
			counts = NEW_ZEROED(int64_t, guide->highest - guide->lowest + 1);
	}
	return counts;
}

/*
 * Leaves in `units` the logarithm of each magnitude, with no weight more than `gap` digits above
 * the total of the lighter ones. Returns the logarithm of a bound on the total of all.
 */
static double
narrow_gaps(Guide *guide, const int64_t *counts, int gap)
{
	double total = -INFINITY;
	double removed = 0;

	for (int i = 0; i <= guide->highest - guide->lowest; i++)
	{
		host_tick(4);
		if (counts[i] == 0)
			continue;
		if (i > 0)
			removed += GREATER(floor(i - 1 - removed - total - gap), 0);
		guide->units[i] = i - removed;

		double top = GREATER(total, guide->units[i]);

		total =
			top + log10(pow(10, total - top) + (double) counts[i] * pow(10, guide->units[i] - top));
	}
	return total;
}

Guide
guide_create(const EdgeStream *edges, const DecimalList *others, int cap)
{
	Weights weights = {edges};
	Guide guide = {.finer_cap = NO_CAP};

	if (others != NULL)
		weights.others = (Weighted){{.nedges = (int) others->count}, *others};
	guide.exact = cap == NO_CAP && scale_exactly(&guide, &weights);
	if (guide.exact)
		return guide;

	int64_t *counts = count_magnitudes(&guide, &weights, cap);
	int64_t nblurred = 0;
	double total = INFINITY;

	guide.units = NEW_ZEROED(double, guide.highest - guide.lowest + 1);
	for (int gap = WIDEST_GAP; gap > 0 && total > USABLE_DIGITS; gap--)
		total = narrow_gaps(&guide, counts, gap);
	for (int i = 0; i <= guide.highest - guide.lowest; i++)
	{
		guide.units[i] = ldexp(pow(10, guide.units[i] - total), GUIDE_BITS);
		nblurred += counts[i];
		if (counts[i] > 0 && guide.units[i] < SHARP_UNITS &&
		    nblurred > edges->nedges / BLURRED_RATIO)
			guide.finer_cap = guide.lowest + i + USABLE_DIGITS / 3;
	}
	host_free(counts);
	return guide;
}

void
guide_destroy(Guide *guide)
{
	host_free(guide->units);
}

Weight
guide_weight_any(const Guide *guide, Decimal weight)
{
	Wide units;

	if (weight.mantissa == 0)
		return 0;
	if (guide->exact)
	{
		decimal_to_units(&weight, guide->exponent, &units);
		return (Weight) units << guide->shift;
	}

	int magnitude = decimal_magnitude(&weight);

	if (magnitude > guide->highest)
		return 1 + (Weight) guide->units[guide->highest - guide->lowest];

	double share = (double) weight.mantissa / (double) powers_of_ten[magnitude - weight.exponent];

	return 1 + (Weight) (share * guide->units[magnitude - guide->lowest]);
}
