/* Amounts are whole numbers of their last decimal place, unless they then would not fit. */
#include "heuristic/split/model/sources.h"

#include "base/host.h"

/* Of the digits that a Wide holds, these are for adding up. */
#define SUM_DIGITS 11

/* Rounds down. Where no amount is negative, one that meets the bound alone need be no larger. */
static Wide *
rounded_units(const DecimalList *amounts, const PartConstraint *constraint, Source *source)
{
	Decimal largest = {0};
	bool is_signed = false;
	Wide *units = NEW_ARRAY(Wide, amounts->count);

	for (size_t i = 0; i < amounts->count; i++)
	{
		Decimal amount = decimal_list_get(amounts, i);

		host_tick(4);
		is_signed |= amount.mantissa < 0;
		amount.mantissa = wide_abs(amount.mantissa);
		largest = decimals_compare(&amount, &largest) > 0 ? amount : largest;
	}

	const Bound *least = &constraint->least;
	const Decimal *bound = is_signed || least->values == NULL || constraint->most.values != NULL
	                           ? NULL
	                           : bound_at(least, least->nparts);

	if (bound != NULL && bound->mantissa > 0 && decimals_compare(bound, &largest) < 0)
		largest = *bound;
	source->units.exponent = decimal_magnitude(&largest) + SUM_DIGITS - WIDE_DIGITS;
	for (size_t i = 0; i < amounts->count; i++)
	{
		Decimal amount = decimal_list_get(amounts, i);

		host_tick(8);
		source->error += !decimal_to_units(&amount, source->units.exponent, &units[i]);
		units[i] = LESSER(units[i], powers_of_ten[WIDE_DIGITS + 1 - SUM_DIGITS]);
		units[i] += bound != NULL && units[i] == 0 && amount.mantissa > 0 && bound->mantissa == 0;
	}
	return units;
}

/* Both ends of a range share one load. */
static int
load_with(Rules *rules, Wide *units)
{
	bool is_signed = false;

	for (int load = 1; load < rules->nloads; load++)
	{
		host_tick(rules->nelements);
		if (memcmp(units, rules->loads[load].amounts, rules->nelements * sizeof(Wide)) != 0)
			continue;
		host_free(units);
		return load;
	}
	for (int element = 0; element < rules->nelements; element++)
		is_signed |= units[element] < 0;

	int load = rules_add_load(rules, (Knapsack){units, WIDE_LIMIT});

	if (is_signed)
		rules->limits[load] = WIDE_LIMIT;
	return load;
}

static Source
add_load(Sources *sources, const PartConstraint *constraint)
{
	const DecimalList *amounts = constraint->of.amounts;
	Source source = {.units.exponent = decimal_list_exponent(amounts)};

	if (amounts->count == 0)
		return source;

	Wide *units = decimal_list_units(amounts, source.units.exponent);

	source.is_rounded = units == NULL;
	source.number = load_with(sources->rules,
	                          units != NULL ? units : rounded_units(amounts, constraint, &source));
	return source;
}

/* A hard count_per() has its tally already, which only has to count by group. */
static Source
add_tally(Rules *rules, const Quantity *quantity)
{
	for (int i = 0; quantity->kind == QUANTITY_CROWDING && i < rules->ntallies; i++)
		if (rules->tallies[i].codes.items == quantity->codes)
		{
			rules->tallies[i].group_of = quantity->groups.of;
			return (Source){i};
		}
	rules_add_tally(rules, (Tally){quantity->kind == QUANTITY_DISTINCT,
	                               NULL,
	                               {.items = (int *) quantity->codes},
	                               INT_MAX,
	                               .group_of = quantity->groups.of});
	return (Source){rules->ntallies - 1};
}

/*
 * Under an upper limit alone, an amount that is past it may be lowered to just past it. A price
 * that says "never" is lowered too, or the others would all round to 0. That keeps bounds true.
 */
static Source
add_table(Sources *sources, const PartConstraint *constraint, int sign)
{
	const PairAmounts *pairs = constraint->of.pairs;
	const Bound *most = &constraint->most;
	int magnitude = decimal_list_magnitude(&pairs->moving, INT_MAX);
	int other = decimal_list_magnitude(&pairs->staying, INT_MAX);
	Source source = {sources->ntables++, {pair_amounts_exponent(pairs), false, WIDE_LIMIT}};

	magnitude = GREATER(magnitude, other);
	if (magnitude <= source.units.exponent + WIDE_DIGITS - SUM_DIGITS)
		return source;
	if (constraint->spares_empty)
	{
		const Decimal *loosest = bound_at(most, most->nparts);

		magnitude =
			LESSER(magnitude, loosest->mantissa > 0 ? decimal_magnitude(loosest) : magnitude);
	}
	else if (sign != 0)
	{
		int deciding =
			deciding_magnitude(&constraint->of, sources->rules->nelements, sources->nparts, sign);

		magnitude = deciding > INT_MIN ? LESSER(magnitude, deciding + SUM_DIGITS) : magnitude;
	}
	source.units = (PairUnits){GREATER(source.units.exponent, magnitude + SUM_DIGITS - WIDE_DIGITS),
	                           most->values != NULL && constraint->least.values == NULL,
	                           powers_of_ten[WIDE_DIGITS - SUM_DIGITS]};
	source.is_rounded = true;
	source.error = source.units.rounds_up ? 0 : sources->rules->nelements;
	return source;
}

Source
add_source(Sources *sources, const PartConstraint *constraint, int sign)
{
	const Quantity *quantity = &constraint->of;

	if (quantity->codes != NULL)
		return add_tally(sources->rules, quantity);
	if (quantity->points != NULL)
		return (Source){sources->ntables++, {0, false, WIDE_LIMIT}};
	if (quantity->kind != QUANTITY_TOTAL)
		return (Source){0};
	return quantity->pairs != NULL ? add_table(sources, constraint, sign)
	                               : add_load(sources, constraint);
}
