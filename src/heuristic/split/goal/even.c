/* What max(), min() and variance() share. */
#include "base/number/rounding.h"
#include "heuristic/split/goal/measures.h"

bool
even_level(const Meter *meter, int nholders, const Decimal *total, Decimal *level)
{
	const Measure *measure = meter->measure;
	Measure inverse = {.of = measure->of, .times = measure->over, .over = measure->times};
	Sum sum = {0};

	for (int holder = 0; holder < nholders; holder++)
		if (!(meter_terms(meter, holder)->rate > 0))
			return false;
	for (int holder = 0; holder < nholders; holder++)
	{
		Decimal room = rated_amount(&inverse, holder, &(Decimal){1});

		host_tick(4);
		sum_add(&sum, &room);
		decimal_free(&room);
	}

	Decimal room = sum_finish(&sum);

	*level = nholders > 0 ? decimal_divide(total, &room) : room;
	decimal_free(&room);
	return nholders > 0;
}

void
aim_between(Aim *aim, int holder, double least, double most)
{
	double rate = meter_terms(aim->meter, holder)->rate;

	if (rate == 0)
		return;
	aim->least[holder] = (rate > 0 ? least : most) / rate;
	aim->most[holder] = (rate > 0 ? most : least) / rate;
}
