/* sum(), count() and the crossing weights. */
#include "heuristic/split/goal/measures.h"

static Decimal
total_value(const Measure *measure, const Holdings *holdings, bool is_open)
{
	Sum sum = {0};

	for (int holder = 0; holder < holdings->count; holder++)
	{
		host_tick(1);
		sum_add(&sum, &holdings->amounts[holder]);
	}
	return sum_finish(&sum);
}

static bool
total_bound(const Meter *meter, const Model *model, int sign, Decimal *bound)
{
	*bound = sign > 0 ? meter->extent.least : meter->extent.most;
	return sign > 0 || meter->extent.has_most;
}

double
share_of_total(const Meter *meter, int holder, double amount)
{
	return amount;
}

/* For the crowding of count_per(), which each holder may keep none of. */
static void
total_aim(Aim *aim)
{
	if (aim->meter->quantity->kind != QUANTITY_CROWDING || aim->sign < 0)
		return;
	aim->is_assured = aim->target <= 0;
	for (int holder = 0; holder < aim->nholders; holder++)
		aim->most[holder] = aim->amounts == NULL || aim->target < aim->value || aim->is_assured
		                        ? 0
		                        : aim->most[holder];
}

const MeasureOps total_measure = {total_value, total_bound, share_of_total, NULL, total_aim};
