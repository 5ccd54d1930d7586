/*
 * Weights that total under 2^62 units of their last decimal place are exact.
 *
 * Others are rounded down, so the rounded optimum is a lower bound on the true one.
 * An answer whose true value is within 1e-9 of that bound is thereby proved. If it is
 * not, weights above the answer's value are capped, which changes no cheaper cut and
 * allows a finer unit, and the solve is repeated.
 */
#include "pg/server.h"

#include "cut/minimize.h"
#include "pg/run.h"
#include "pg/settings.h"
#include "pg/weights.h"

#define NO_CAP INT_MAX
#define WEIGHT_DIGITS 18
#define ONE_IN_A_BILLION 1000000000

static void
release_units(EdgeList *edges)
{
	if (edges->network.weights != edges->weights.mantissas)
		host_free(edges->network.weights);
	edges->network.weights = NULL;
}

/* Integers serve as their own units, with no copy. */
static bool
scale_exactly(EdgeList *edges, int exponent)
{
	const DecimalList *list = &edges->weights;
	bool integers = list->exponents == NULL;
	Weight *weights = integers ? list->mantissas : NEW_ARRAY(Weight, list->count);
	uint64 total = 0;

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

/* A weight, or 10^cap if that is less. */
static Decimal
capped_weight(const DecimalList *list, size_t index, int cap)
{
	Decimal weight = decimal_list_get(list, index);

	host_tick(4);
	return weight.mantissa != 0 && decimal_magnitude(&weight) > cap ? (Decimal){1, cap} : weight;
}

/* The least and the greatest decimal_magnitude of the positive weights. */
static void
find_magnitudes(const DecimalList *list, int cap, int *least, int *greatest)
{
	*least = INT_MAX;
	*greatest = INT_MIN;
	for (size_t i = 0; i < list->count; i++)
	{
		Decimal weight = capped_weight(list, i, cap);

		if (weight.mantissa == 0)
			continue;

		int magnitude = decimal_magnitude(&weight);

		*least = Min(*least, magnitude);
		*greatest = Max(*greatest, magnitude);
	}
}

static Scale
scale_roughly(EdgeList *edges, int cap)
{
	const DecimalList *list = &edges->weights;
	Weight *weights = NEW_ARRAY(Weight, list->count);
	Weight divisor = 1;
	Wide total = 0;
	int least;
	int greatest;

	find_magnitudes(list, cap, &least, &greatest);

	Scale scale = {.exponent = greatest - WEIGHT_DIGITS};

	for (size_t i = 0; i < list->count; i++)
	{
		Decimal weight = capped_weight(list, i, cap);
		Wide units;

		decimal_to_units(&weight, scale.exponent, &units);
		weights[i] = (Weight) units;
		total += units;
	}
	for (; total / divisor >= WEIGHT_LIMIT; divisor *= 10)
		scale.exponent++;
	for (size_t i = 0; i < list->count; i++)
	{
		host_tick_at(i);
		weights[i] /= divisor;
	}
	scale.vanished = least <= scale.exponent;
	release_units(edges);
	edges->network.weights = weights;
	current_run->value_exponent = scale.exponent;
	return scale;
}

Scale
weights_scale(EdgeList *edges)
{
	Scale scale = {.exponent = decimal_list_exponent(&edges->weights), .exact = true};

	release_units(edges);
	current_run->value_exponent = scale.exponent;
	return scale_exactly(edges, scale.exponent) ? scale : scale_roughly(edges, NO_CAP);
}

bool
weights_are_close(Numeric true_value, Wide units, Scale scale)
{
	Decimal value = decimal_from_numeric(true_value);
	Wide true_units;
	bool exact = decimal_to_units(&value, scale.exponent, &true_units);

	return true_units + !exact - units <= units / ONE_IN_A_BILLION;
}

void
weights_reject(void)
{
	ereport(
		ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
		errmsg("the weights span too many digits for an answer within a relative 1e-9"),
		errdetail(
			"Arithmetic is exact while the weights total under 2^62 units of their last decimal place."),
		errhint(
			"Round the weights, as in round(weight::numeric, 9), or cap the largest with least()."));
}

Numeric
true_cut_value(const EdgeList *edges, Boundary *boundary, const int *members, int count)
{
	int nedges = boundary_find(boundary, members, count);

	return edge_list_sum(edges, boundary->edges, nedges);
}

/* Keeps the sets of least true value, and returns that. */
static Numeric
keep_truly_least(const EdgeList *edges, SetList *sets)
{
	Boundary boundary = boundary_create(&edges->network);
	Numeric least = NULL;
	int kept = 0;

	for (int i = 0; i < sets->count; i++)
	{
		Numeric value = true_cut_value(edges, &boundary, set_members(sets, i), sets->sets[i].size);
		int order = least == NULL ? -1 : numerics_compare(value, least);

		if (order < 0)
		{
			least = value;
			kept = 0;
		}
		if (order <= 0)
			sets->sets[kept++] = sets->sets[i];
	}
	sets->count = kept;
	boundary_destroy(&boundary);
	return least;
}

static Minimizers
minimize_roughly(EdgeList *edges, Family *family, Scale scale)
{
	for (;;)
	{
		Minimizers found = {.sets = cut_minimize(&edges->network, false, family, engine_setting)};
		int previous_exponent = scale.exponent;
		int cap;
		int greatest;

		if (found.sets.count == 0)
			return found;
		found.value = keep_truly_least(edges, &found.sets);

		Decimal value = decimal_from_numeric(found.value);

		if (value.mantissa != 0
		        ? weights_are_close(found.value, found.sets.sets[0].value.whole, scale)
		        : !scale.vanished)
			return found;

		/* To list the cuts of value 0, it matters only which weights are positive. */
		if (value.mantissa != 0)
			cap = decimal_magnitude(&value);
		else
			find_magnitudes(&edges->weights, NO_CAP, &cap, &greatest);
		set_list_free(&found.sets);
		scale = scale_roughly(edges, cap);
		if (scale.exponent >= previous_exponent)
			weights_reject();
	}
}

Minimizers
problem_minimize(Problem *problem, Family *family, bool last)
{
	EdgeList *edges = &problem->edges;
	Scale scale = weights_scale(edges);

	if (!scale.exact)
		return minimize_roughly(edges, family, scale);
	if (last)
	{
		if (edges->weights.mantissas == edges->network.weights)
			edges->weights.mantissas = NULL;
		decimal_list_free(&edges->weights);
	}

	Minimizers found = {.sets = cut_minimize(&edges->network,
	                                         last && problem->constraint->own_graph == NULL, family,
	                                         engine_setting)};

	if (found.sets.count > 0)
		found.value = numeric_from_units(found.sets.sets[0].value.whole, scale.exponent);
	return found;
}
