/*
 * SQL's variance(), which is that of a sample, but 0 for one holder. The search counts the squares
 * about the best plan's mean. About any other point than a plan's own mean, those are more.
 */
#include <math.h>

#include "base/number/rounding.h"
#include "heuristic/split/goal/measures.h"

static Decimal
variance_value(const Measure *measure, const Holdings *holdings, bool is_open)
{
	Sum sums[3] = {0};
	Wide count = 0;

	for (int holder = 0; holder < holdings->count; holder++)
	{
		host_tick(4);
		if (!holder_exists(holdings->sizes, holder, is_open))
			continue;

		Decimal amount = rated_amount(measure, holder, &holdings->amounts[holder]);

		count++;
		sum_add(&sums[0], &amount);
		sum_add_product(&sums[1], &amount, &amount);
		decimal_free(&amount);
	}

	Decimal total = sum_finish(&sums[0]);
	Decimal negated = decimal_negated(total);
	Decimal squares = sum_finish(&sums[1]);

	sum_add_product(&sums[2], &squares, &(Decimal){count});
	sum_add_product(&sums[2], &total, &negated);

	Decimal spread = sum_finish(&sums[2]);
	Decimal variance = decimal_divide(&spread, &(Decimal){GREATER(count * (count - 1), 1)});

	decimal_free(&total);
	decimal_free(&squares);
	decimal_free(&spread);
	return variance;
}

/* Whole units of a fixed total can be only so even: the rest of the division gets one more each. */
static bool
variance_bound(const Meter *meter, const Model *model, int sign, Decimal *bound)
{
	const Extent *extent = &meter->extent;
	Wide count = count_holders(meter->quantity, model->nparts);
	Wide units;

	*bound = (Decimal){0};
	if (model->may_be_empty || meter->nterms > 1 || count < 2 || !extent->has_most ||
	    decimals_compare(&extent->least, &extent->most) != 0 ||
	    !decimal_to_units(&extent->least, meter->last_place, &units))
		return sign > 0;

	Wide rest = wide_abs(units) % count;
	Decimal unit = rated_amount(meter->measure, 0, &(Decimal){1, meter->last_place});
	Decimal square = decimal_multiply(&unit, &unit);
	Decimal spread = decimal_multiply(&square, &(Decimal){rest * (count - rest)});

	*bound = decimal_divide(&spread, &(Decimal){count * (count - 1)});
	return sign > 0;
}

static double
variance_share(const Meter *meter, int holder, double amount)
{
	double deviation = amount * meter_terms(meter, holder)->rate - meter->pivot.level;

	return deviation * deviation / GREATER(meter->pivot.count - 1, 1);
}

static double
variance_grain(const Meter *meter, double amount, int nholders)
{
	return amount * amount / GREATER(nholders - 1, 1);
}

/* The range is wide enough for whole units. It only guides the search, which counts the shares. */
static void
variance_aim(Aim *aim)
{
	double sum = 0;
	double widest = 0;
	int count = 0;

	for (int holder = 0; holder < aim->nholders; holder++)
	{
		double rate = meter_terms(aim->meter, holder)->rate;

		count += aim_counts(aim, holder);
		sum += aim->amounts != NULL ? aim->amounts[holder] * rate : rate != 0 ? 1 / rate : 0;
	}

	double mean = aim->amounts != NULL ? sum / GREATER(count, 1) : sum != 0 ? aim->total / sum : 0;

	aim->meter->pivot = (Pivot){mean, .count = count};
	for (int holder = 0;
	     aim->amounts != NULL && aim->target >= aim->value && holder < aim->nholders; holder++)
		if (aim_counts(aim, holder))
			widest = fmax(
				widest, fabs(aim->amounts[holder] * meter_terms(aim->meter, holder)->rate - mean));
	for (int holder = 0; aim->sign > 0 && holder < aim->nholders; holder++)
	{
		double unit = fabs(aim->meter->unit * meter_terms(aim->meter, holder)->rate);
		double width = fmax(fmax(sqrt(fmax(aim->target, 0)), widest), unit);

		aim_between(aim, holder, mean - width, mean + width);
	}
}

const MeasureOps variance_measure = {variance_value, variance_bound, variance_share, variance_grain,
                                     variance_aim};
