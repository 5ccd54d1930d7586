/* excess() of a term: how far each holder is outside its range, added up. */
#include <math.h>

#include "heuristic/split/goal/measures.h"

static Decimal
excess_value(const Measure *measure, const Holdings *holdings, bool is_open)
{
	Sum sum = {0};

	for (int holder = 0; holder < holdings->count; holder++)
	{
		host_tick(2);
		if (holder_exists(holdings->sizes, holder, is_open))
			add_excess(&sum, &holdings->amounts[holder], &measure->least, &measure->most,
			           first_part_of(&measure->of.groups, holder));
	}
	return sum_finish(&sum);
}

/* The holders as one, with their limits added up, have no more excess. */
static Decimal
excess_of_all(const Meter *meter, int nholders, const Decimal *total, const Bound *limit)
{
	Sum sum = {0};

	for (int holder = 0; holder < nholders; holder++)
	{
		const Decimal *own = bound_at(limit, first_part_of(&meter->quantity->groups, holder));

		host_tick(2);
		if (isinf(meter_terms(meter, holder)->most) && limit == &meter->measure->most)
			return (Decimal){0};
		if (isinf(meter_terms(meter, holder)->least) && limit == &meter->measure->least)
			return (Decimal){0};
		sum_add(&sum, own);
	}

	Decimal all = sum_finish(&sum);
	bool is_floor = limit == &meter->measure->least;

	add_excess(&sum, total, &(Bound){is_floor ? &all : NULL}, &(Bound){is_floor ? NULL : &all}, 0);
	return sum_finish(&sum);
}

/* What an element has over the loosest limit is excess wherever it is. */
static Decimal
excess_of_elements(const Meter *meter, int n)
{
	const Bound *most = &meter->measure->most;
	const DecimalList *amounts = meter->quantity->amounts;
	Sum sum = {0};

	if (amounts == NULL || meter->extent.has_signs || bound_at(most, most->nparts)->mantissa < 0)
		return (Decimal){0};
	for (int element = 0; element < n; element++)
	{
		Decimal amount = decimal_list_get_or_one(amounts, element);

		host_tick(2);
		add_excess(&sum, &amount, &(Bound){0}, most, most->nparts);
	}
	return sum_finish(&sum);
}

static bool
excess_bound(const Meter *meter, const Model *model, int sign, Decimal *bound)
{
	const Measure *measure = meter->measure;
	int count = count_holders(meter->quantity, model->nparts);
	Decimal bounds[3] = {0};

	if (measure->most.values != NULL)
		bounds[0] = excess_of_elements(meter, model->rules.nelements);
	if (measure->most.values != NULL && !model->may_be_empty)
		bounds[1] = excess_of_all(meter, count, &meter->extent.least, &measure->most);
	if (measure->least.values != NULL && !model->may_be_empty && meter->extent.has_most)
		bounds[2] = excess_of_all(meter, count, &meter->extent.most, &measure->least);
	*bound = bounds[0];
	for (int i = 1; i < 3; i++)
		*bound = decimals_compare(&bounds[i], bound) > 0 ? bounds[i] : *bound;
	return sign > 0;
}

static double
excess_share(const Meter *meter, int holder, double amount)
{
	const HolderTerms *terms = meter_terms(meter, holder);

	return GREATER(amount - terms->most, 0) + GREATER(terms->least - amount, 0);
}

/*
 * Each holder keeps its share of what the target allows. If the total is too much for the limits,
 * the excess is what cannot be helped plus the room that is left unused. So then each holder is to
 * be full, and the rest may be anywhere. The same goes for too little.
 */
static void
excess_aim(Aim *aim)
{
	bool is_fixed = !aim->model->may_be_empty && aim->meter->quantity->amounts != NULL;
	double over = aim->total;
	double under = -aim->total;

	for (int holder = 0; holder < aim->nholders; holder++)
	{
		over -= meter_terms(aim->meter, holder)->most;
		under += meter_terms(aim->meter, holder)->least;
	}

	double forced = is_fixed ? fmax(fmax(over, under), 0) : 0;
	double kept = aim->amounts != NULL && aim->value > forced
	                  ? fmax(aim->target - forced, 0) / (aim->value - forced)
	                  : 0;

	aim->is_assured = aim->sign > 0;
	for (int holder = 0; aim->sign > 0 && holder < aim->nholders; holder++)
	{
		const HolderTerms *terms = meter_terms(aim->meter, holder);
		double least = forced == 0 ? terms->least : over > 0 ? terms->most : -INFINITY;
		double most = forced == 0 ? terms->most : over > 0 ? INFINITY : terms->least;
		bool has_amount = aim->amounts != NULL && aim_counts(aim, holder);

		aim->least[holder] = has_amount && aim->amounts[holder] < least
		                         ? least - kept * (least - aim->amounts[holder])
		                         : least;
		aim->most[holder] = has_amount && aim->amounts[holder] > most
		                        ? most + kept * (aim->amounts[holder] - most)
		                        : most;
	}
}

const MeasureOps excess_measure = {excess_value, excess_bound, excess_share, NULL, excess_aim};
