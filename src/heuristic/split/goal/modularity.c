/*
 * modularity(). With V for the total volume and r for the resolution, it is
 *
 *     the sum over the parts of (volume - value) / V - r * (volume / V)^2.
 *
 * The search knows it as two other measures: a crossing weight, and the squares of the volumes.
 */
#include "base/number/rounding.h"
#include "heuristic/split/goal/measures.h"

static Decimal
modularity_value(const Measure *measure, const Holdings *holdings, bool is_open)
{
	Decimal volume = decimal_list_sum(measure->of.amounts, NULL, (int) measure->of.amounts->count);
	Decimal square = decimal_multiply(&volume, &volume);
	Decimal total = total_measure.value(measure, holdings, is_open);
	Decimal modularity = volume.mantissa != 0 ? decimal_divide(&total, &square) : (Decimal){0};

	decimal_free(&volume);
	decimal_free(&square);
	decimal_free(&total);
	return modularity;
}

const MeasureOps modularity_measure = {modularity_value};

static Decimal
squares_value(const Measure *measure, const Holdings *holdings, bool is_open)
{
	Sum sum = {0};

	for (int holder = 0; holder < holdings->count; holder++)
	{
		host_tick(2);
		sum_add_product(&sum, &holdings->amounts[holder], &holdings->amounts[holder]);
	}
	return sum_finish(&sum);
}

static double
squares_share(const Meter *meter, int holder, double amount)
{
	return amount * amount;
}

/* About as much as the crossing weight's. */
static double
squares_grain(const Meter *meter, double amount, int nholders)
{
	return amount * decimal_to_real(meter->extent.least) / SAMPLE_SIZE;
}

static bool
has_no_bound(const Meter *meter, const Model *model, int sign, Decimal *bound)
{
	return false;
}

static void
names_no_ranges(Aim *aim)
{
}

static double
squares_merge(const Meter *meter, const Model *model, const Level *level, int one, int other)
{
	return 2 * wide_as_real(level_loads(level, one)[meter->source]) * meter->unit *
	       wide_as_real(level_loads(level, other)[meter->source]) * meter->unit;
}

const MeasureOps squares_measure = {squares_value, has_no_bound,    squares_share,
                                    squares_grain, names_no_ranges, squares_merge};

int
modularity_stand_ins(const Measure *modularity, Measure *stand_ins)
{
	const Quantity *of = &modularity->of;
	Decimal volume = decimal_list_sum(of->amounts, NULL, (int) of->amounts->count);

	/* Without any weight it is a constant. */
	if (volume.mantissa == 0)
	{
		stand_ins[0] = (Measure){&total_measure, {QUANTITY_CROSSING, .metric = METRIC_VALUE}, true};
		return 1;
	}

	/* Under a soft limit, it just pulls toward that. */
	bool is_floor = modularity->floor.values != NULL;
	Decimal factor = is_floor ? modularity->factor : decimal_negated(modularity->factor);
	Decimal rate = decimal_divide(&factor, &volume);
	Decimal resolved = decimal_multiply(&rate, &of->resolution);

	stand_ins[0] = (Measure){&total_measure,
	                         {QUANTITY_CROSSING, .metric = METRIC_VALUE},
	                         true,
	                         decimal_add(&rate, &rate)};
	stand_ins[1] = (Measure){
		&squares_measure, {QUANTITY_TOTAL, of->amounts}, false, decimal_divide(&resolved, &volume)};
	return 2;
}
