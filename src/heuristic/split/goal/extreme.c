/*
 * max() and min(). A maximum gives most moves no slope. So the search counts the target, plus what
 * each holder has over it, which is the maximum where only one is over. To raise a maximum, it
 * counts the holder that has it now.
 */
#include <math.h>

#include "base/number/rounding.h"
#include "heuristic/split/goal/measures.h"

/* Of a quotient, these are right. */
#define SURE_DIGITS 30

/* 1 for max(), and -1 for min(). */
static inline int
side_of(const Measure *measure)
{
	return measure->ops == &max_measure ? 1 : -1;
}

static Decimal
extreme_value(const Measure *measure, const Holdings *holdings, bool is_open)
{
	Decimal extreme = {0};
	bool is_first = true;

	for (int holder = 0; holder < holdings->count; holder++)
	{
		host_tick(2);
		if (!holder_exists(holdings->sizes, holder, is_open))
			continue;

		Decimal amount = rated_amount(measure, holder, &holdings->amounts[holder]);
		bool is_beyond = is_first || side_of(measure) * decimals_compare(&amount, &extreme) > 0;

		decimal_free(is_beyond ? &extreme : &amount);
		extreme = is_beyond ? amount : extreme;
		is_first = false;
	}
	return extreme;
}

/* What the holder has at its rate, with the whole units that first reach the level. */
static Decimal
reach_of(const Meter *meter, int holder, const Decimal *level)
{
	const Measure *measure = meter->measure;
	Measure inverse = {.of = measure->of, .times = measure->over, .over = measure->times};
	Decimal quotient = rated_amount(&inverse, holder, level);
	Decimal amount = decimal_round(&quotient, SURE_DIGITS);
	Wide units =
		(side_of(measure) > 0 ? bound_least : bound_most)(&(Bound){&amount}, 0, meter->last_place);

	if (wide_abs(units) < powers_of_ten[GOAL_DIGITS])
		amount = (Decimal){units, meter->last_place};
	else
		amount = decimal_add(
			&amount, &(Decimal){-side_of(measure), decimal_magnitude(&amount) - GOAL_DIGITS});
	return rated_amount(measure, holder, &amount);
}

/* Some holder reaches the even level, and some holder has the largest element. */
static bool
extreme_bound(const Meter *meter, const Model *model, int sign, Decimal *bound)
{
	const Extent *extent = &meter->extent;
	int side = side_of(meter->measure);
	int count = !model->may_be_empty ? count_holders(meter->quantity, model->nparts) : 1;
	Decimal level;

	*bound = (Decimal){0};
	if ((model->may_be_empty && extent->has_signs) || (sign < 0 && !extent->has_most) ||
	    !even_level(meter, count, sign > 0 ? &extent->least : &extent->most, &level))
		return false;
	if (sign != side)
		return sign > 0 && !extent->has_signs;
	if (model->may_be_empty && side > 0)
		level = (Decimal){0};

	Decimal by_largest = {0};

	for (int holder = 0; holder < count; holder++)
	{
		Decimal reach = reach_of(meter, holder, &level);
		Decimal largest = rated_amount(meter->measure, holder, &extent->largest);

		host_tick(16);
		*bound = holder == 0 || side * decimals_compare(&reach, bound) < 0 ? reach : *bound;
		by_largest =
			holder == 0 || decimals_compare(&largest, &by_largest) < 0 ? largest : by_largest;
	}
	if (side > 0 && !extent->has_signs && decimals_compare(&by_largest, bound) > 0)
		*bound = by_largest;
	return true;
}

static double
extreme_share(const Meter *meter, int holder, double amount)
{
	int side = side_of(meter->measure);
	double rated = amount * meter_terms(meter, holder)->rate;

	if (meter->pivot.holder != NO_PART)
		return holder == meter->pivot.holder ? rated : 0;
	return side * fmax(side * (rated - meter->pivot.level), 0);
}

/* The holder that has the extreme, or now and then another. */
static int
leading_holder(const Aim *aim)
{
	int side = side_of(aim->meter->measure);
	int leader = random_below(aim->seed, aim->nholders);

	if (aim->amounts == NULL ||
	    (aim->target != aim->value && random_below(aim->seed, FEW_TRIES) == 0))
		return leader;
	for (int holder = 0; holder < aim->nholders; holder++)
		if (aim_counts(aim, holder) &&
		    (!aim_counts(aim, leader) ||
		     side * aim->amounts[holder] * meter_terms(aim->meter, holder)->rate >
		         side * aim->amounts[leader] * meter_terms(aim->meter, leader)->rate))
			leader = holder;
	return leader;
}

static void
extreme_aim(Aim *aim)
{
	int side = side_of(aim->meter->measure);

	if (aim->sign != side)
	{
		aim->meter->pivot = (Pivot){.holder = leading_holder(aim)};
		return;
	}
	aim->meter->pivot = (Pivot){aim->target, aim->target, NO_PART};
	aim->is_assured = true;
	for (int holder = 0; holder < aim->nholders; holder++)
		aim_between(aim, holder, side > 0 ? -INFINITY : aim->target,
		            side > 0 ? aim->target : INFINITY);
}

const MeasureOps max_measure = {extreme_value, extreme_bound, extreme_share, NULL, extreme_aim};
const MeasureOps min_measure = {extreme_value, extreme_bound, extreme_share, NULL, extreme_aim};
