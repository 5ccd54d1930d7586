/*
 * Weights that total under 2^62 units of their last decimal place are exact in 64 bits,
 * and under 2^125 in 128.
 *
 * Others are rounded to about 37 digits below their total. A solver that finds a value
 * too small to trust then caps the weights just above it. That changes no cheaper cut,
 * and allows a unit that is finer by at least five digits.
 */
#include "base/number/weights.h"

#include "base/host.h"

int
true_weights_compare(const Weighted *edges, int left, int right)
{
	return edges->weights.count == 0 ? 0
	                                 : decimal_list_compare(left, right, (void *) &edges->weights);
}

Decimal
true_total(const Weighted *edges, const int *chosen, int count)
{
	return decimal_list_sum(&edges->weights, chosen, count);
}

Decimal
true_cut_value(const Weighted *edges, Boundary *boundary, const int *members, int count)
{
	int nedges = boundary_find(boundary, members, count);

	return true_total(edges, boundary->edges, nedges);
}

static void
release_units(Weighted *edges)
{
	if (edges->network.weights != edges->weights.mantissas)
		host_free(edges->network.weights);
	edges->network.weights = NULL;
	edges->network.wide = false;
}

/* Integers serve as their own units, with no copy. */
static bool
scale_narrowly(Weighted *edges, int exponent)
{
	const DecimalList *list = &edges->weights;
	bool integers = list->exponents == NULL;
	Weight *weights = integers ? list->mantissas : NEW_ARRAY(Weight, list->count);
	uint64_t total = 0;

	edges->network.weights = weights;
	for (size_t i = 0; i < list->count && total < WEIGHT_LIMIT; i++)
	{
		host_tick_at(i);
		if (!integers)
		{
			Decimal weight = decimal_list_get(list, i);
			Wide units;

			if (!decimal_to_units(&weight, exponent, &units) || units >= WEIGHT_LIMIT)
				return false;
			weights[i] = (Weight) units;
		}
		total += weights[i];
	}
	return total < WEIGHT_LIMIT;
}

Scale
weights_scale(Weighted *edges)
{
	Scale scale = {decimal_list_exponent(&edges->weights), NO_CAP, .exact = true};

	host_counters.value_exponent = scale.exponent;
	release_units(edges);
	if (scale_narrowly(edges, scale.exponent))
		return scale;
	release_units(edges);
	edges->network.wide_weights = decimal_list_units(&edges->weights, scale.exponent);
	edges->network.wide = true;
	return edges->network.wide_weights != NULL ? scale : weights_round(edges, NO_CAP);
}

static int
digits_of(Wide number)
{
	return number == 0 ? 0 : decimal_magnitude(&(Decimal){.mantissa = number});
}

Scale
weights_round(Weighted *edges, int cap)
{
	const DecimalList *list = &edges->weights;
	int top = cap == NO_CAP ? decimal_list_magnitude(list, NO_CAP) : cap;
	Scale scale = {top + digits_of((Wide) list->count) - WIDE_DIGITS, cap};

	release_units(edges);

	Wide *weights = NEW_ARRAY(Wide, list->count);

	for (size_t i = 0; i < list->count; i++)
	{
		Decimal weight = decimal_list_get(list, i);

		host_tick(8);
		if (weight.mantissa != 0 && decimal_magnitude(&weight) > cap)
			weight = (Decimal){1, cap};
		if (!decimal_to_units(&weight, scale.exponent, &weights[i]))
		{
			weights[i]++;
			scale.error++;
		}
	}
	edges->network.wide_weights = weights;
	edges->network.wide = true;
	host_counters.value_exponent = scale.exponent;
	return scale;
}

/* Such a cut has only edges that are as light itself, which may leave a long gap to skip. */
int
weights_cap_above(const Weighted *edges, Scale scale, Wide units)
{
	int magnitude = scale.exponent + digits_of(units);
	int lighter = decimal_list_magnitude(&edges->weights, magnitude);

	if (lighter != INT_MIN)
		magnitude = LESSER(magnitude, lighter + digits_of((Wide) edges->weights.count));
	return magnitude + 1;
}

void
weights_drop_true(Weighted *edges)
{
	if (edges->weights.mantissas == edges->network.weights)
		edges->weights.mantissas = NULL;
	decimal_list_free(&edges->weights);
}

void
weighted_free(Weighted *edges)
{
	weights_drop_true(edges);
	network_free(&edges->network);
	edges->network.nedges = 0;
}
