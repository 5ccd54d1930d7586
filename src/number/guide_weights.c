/*
 * Rounding alone would let one huge weight, the usual way to say "keep together", make all others
 * look alike. But a weight that is far above all lighter ones together need only stay above them.
 * So such gaps between orders of magnitude are narrowed, as far as it takes to fit.
 */
#include "number/guide_weights.h"

#include <math.h>

#include "core/host.h"

/* The digits that GUIDE_BITS hold, less some to tell the lightest weights apart. */
#define USABLE_DIGITS 12
#define WIDEST_GAP 16

/* A finer cap is offered if over one weight in so many has a magnitude of fewer units than this. */
#define BLURRED_RATIO 100
#define SHARP_UNITS 100

static Wide
units_of(const Network *network, int edge)
{
	return network->wide ? network->wide_weights[edge] : network_weight(network, edge);
}

static int
spare_bits(const Network *network)
{
	Wide total = 0;
	int bits = GUIDE_BITS;

	for (int edge = 0; edge < network->nedges; edge++)
	{
		host_tick_at(edge);
		total += units_of(network, edge);
	}
	for (; total > 0; total >>= 1)
		bits--;
	return bits;
}

/* Sets the range of magnitudes, and returns how many weights have each. */
static int *
count_magnitudes(Guide *guide, int cap)
{
	int *counts = NULL;

	guide->lowest = cap;
	guide->highest = INT_MIN;
	for (int pass = 0; pass < 2; pass++)
	{
		for (int edge = 0; edge < guide->edges->network.nedges; edge++)
		{
			Decimal weight = true_weight(guide->edges, edge);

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
			counts = NEW_ZEROED(int, guide->highest - guide->lowest + 1);
	}
	return counts;
}

/*
 * Leaves in `units` the logarithm of each magnitude, with no weight more than `gap` digits above
 * the total of the lighter ones. Returns the logarithm of a bound on the total of all.
 */
static double
narrow_gaps(Guide *guide, const int *counts, int gap)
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

		total = top + log10(pow(10, total - top) + counts[i] * pow(10, guide->units[i] - top));
	}
	return total;
}

Guide
guide_create(Weighted *edges, int cap)
{
	Guide guide = {edges, .finer_cap = NO_CAP};

	if (cap == NO_CAP && weights_scale(edges).exact)
		guide.exact = (guide.shift = spare_bits(&edges->network)) >= 0;
	if (guide.exact)
		return guide;

	int *counts = count_magnitudes(&guide, cap);
	double total = INFINITY;

	guide.units = NEW_ZEROED(double, guide.highest - guide.lowest + 1);
	for (int gap = WIDEST_GAP; gap > 0 && total > USABLE_DIGITS; gap--)
		total = narrow_gaps(&guide, counts, gap);
	for (int i = 0, nblurred = 0; i <= guide.highest - guide.lowest; i++)
	{
		guide.units[i] = ldexp(pow(10, guide.units[i] - total), GUIDE_BITS);
		nblurred += counts[i];
		if (counts[i] > 0 && guide.units[i] < SHARP_UNITS &&
		    nblurred > edges->network.nedges / BLURRED_RATIO)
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
guide_weight(const Guide *guide, int edge)
{
	if (guide->exact)
		return (Weight) (units_of(&guide->edges->network, edge) << guide->shift);

	Decimal weight = true_weight(guide->edges, edge);

	if (weight.mantissa == 0)
		return 0;

	int magnitude = decimal_magnitude(&weight);

	if (magnitude > guide->highest)
		return 1 + (Weight) guide->units[guide->highest - guide->lowest];

	double share = (double) weight.mantissa / (double) powers_of_ten[magnitude - weight.exponent];

	return 1 + (Weight) (share * guide->units[magnitude - guide->lowest]);
}
