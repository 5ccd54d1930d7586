/* Exact values and bounds, for any kind of measure. */
#include "heuristic/split/model/measure.h"

#include "base/number/rounding.h"

Decimal
rated_amount(const Measure *measure, int holder, const Decimal *amount)
{
	int part = first_part_of(&measure->of.groups, holder);
	Decimal product = decimal_multiply(
		amount, measure->times.values != NULL ? bound_at(&measure->times, part) : &(Decimal){1});

	if (measure->over.values == NULL)
		return product;

	Decimal quotient = decimal_divide(&product, bound_at(&measure->over, part));

	decimal_free(&product);
	return quotient;
}

static void
add_surplus(Sum *sum, const Decimal *amount, const Decimal *limit)
{
	Decimal negated = decimal_negated(*limit);

	if (decimals_compare(amount, limit) <= 0)
		return;
	sum_add(sum, amount);
	sum_add(sum, &negated);
}

void
add_excess(Sum *sum, const Decimal *amount, const Bound *least, const Bound *most, int part)
{
	if (most->values != NULL)
		add_surplus(sum, amount, bound_at(most, part));
	if (least->values != NULL)
		add_surplus(sum, bound_at(least, part), amount);
}

static Decimal
measure_value(const SplitRequest *request, const Measure *measure, const int *part, int nparts)
{
	Holdings holdings = holdings_of(&measure->of, request->edges, part, nparts);
	Decimal value = measure->ops->value(measure, &holdings, has_open_count(request));
	Sum excess = {0};

	holdings_free(&holdings);
	if (!is_softly_limited(measure))
		return value;
	add_excess(&excess, &value, &measure->floor, &measure->ceiling, 0);
	decimal_free(&value);
	return sum_finish(&excess);
}

Decimal
finish_goal(const Goal *goal, Sum *total)
{
	Decimal value = sum_finish(total);

	if (!goal->is_rounded)
		return value;

	Decimal rounded = decimal_round(&value, GOAL_DIGITS);

	decimal_free(&value);
	return rounded;
}

Decimal
goal_value(const SplitRequest *request, const Goal *goal, const int *part, int nparts)
{
	Sum total = {0};

	for (const Measure *measure = goal->measures; measure < goal->measures + goal->count; measure++)
	{
		Decimal value = measure_value(request, measure, part, nparts);

		sum_add_product(&total, &measure->factor, &value);
		decimal_free(&value);
	}
	return finish_goal(goal, &total);
}

bool
measure_bound(const Meter *meter, const Model *model, Decimal *bound)
{
	const Measure *measure = meter->measure;
	int sign = factor_sign(measure);
	Sum excess = {0};

	if (!is_softly_limited(measure))
		return measure->ops->bound(meter, model, sign, bound);
	if (measure->ops->bound(meter, model, 1, bound))
		add_excess(&excess, bound, &(Bound){0}, &measure->ceiling, 0);
	if (measure->ops->bound(meter, model, -1, bound))
		add_excess(&excess, bound, &measure->floor, &(Bound){0}, 0);
	*bound = sum_finish(&excess);
	return sign > 0;
}
