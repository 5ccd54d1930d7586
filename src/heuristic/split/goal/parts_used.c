/* parts_used(). Its quantity is the count, and a holder's rate is its price. */
#include <math.h>

#include "heuristic/split/goal/cover.h"
#include "heuristic/split/goal/measures.h"

static Decimal
price_of(const Measure *measure, int holder)
{
	return rated_amount(measure, holder, &(Decimal){1});
}

static Decimal
parts_used_value(const Measure *measure, const Holdings *holdings, bool is_open)
{
	Sum sum = {0};

	for (int holder = 0; holder < holdings->count; holder++)
	{
		Decimal price = holdings->sizes[holder] > 0 ? price_of(measure, holder) : (Decimal){0};

		host_tick(1);
		sum_add(&sum, &price);
		decimal_free(&price);
	}
	return sum_finish(&sum);
}

/* The cover's, in whole units of the prices. One too great for those is lowered, if positive. */
static bool
least_price(const Meter *meter, const Model *model, int count, Decimal *bound)
{
	Cover cover = cover_create(meter, model, count);
	int exponent = INT_MAX;
	bool fits = true;

	for (int pass = 0; pass < 2; pass++)
		for (int holder = 0; holder < count; holder++)
		{
			Decimal price = price_of(meter->measure, holder);
			Wide units = 0;

			host_tick(4);
			decimal_strip_zeroes(&price);
			exponent =
				price.mantissa != 0 ? LESSER(exponent, decimal_last_place(&price)) : exponent;
			fits &= pass == 0 || price.mantissa == 0 ||
			        decimal_to_units(&price, exponent, &units) || units > 0;
			cover.prices[holder] = wide_as_real(units);
		}

	double units = ceil(cover_bound(&cover));

	cover_destroy(&cover);
	fits &= fabs(units) < (double) WIDE_LIMIT;
	*bound = fits && exponent != INT_MAX ? (Decimal){(Wide) units, exponent} : (Decimal){0};
	return fits;
}

/* Where all cost the same, their number has bounds of its own. */
static bool
parts_used_bound(const Meter *meter, const Model *model, int sign, Decimal *bound)
{
	int count = count_holders(meter->quantity, model->nparts);
	Decimal price = price_of(meter->measure, 0);

	if (meter->nterms > 1 || price.mantissa < 0)
		return sign > 0 && least_price(meter, model, count, bound);

	Cover cover = cover_create(meter, model, count);

	for (int holder = 0; holder < count; holder++)
		cover.prices[holder] = 1;

	double least = fmax(ceil(cover_bound(&cover)), 1);
	int most =
		LESSER(model->may_be_empty ? model_most_parts(model) : count, model->rules.nelements);

	if (meter->quantity->groups.of == NULL)
		least = fmax(least, GREATER(model->least_parts, rules_least_parts(&model->rules)));
	*bound = decimal_multiply(&price, &(Decimal){sign > 0 ? (Wide) least : most});
	cover_destroy(&cover);
	return true;
}

static double
parts_used_share(const Meter *meter, int holder, double amount)
{
	return amount > 0 ? meter_terms(meter, holder)->rate : 0;
}

static double
parts_used_grain(const Meter *meter, double amount, int nholders)
{
	return amount;
}

/* Those that are least full for their price come first, with some noise. */
static int *
closing_order(const Aim *aim, const Cover *cover)
{
	Keyed *keyed = NEW_ARRAY(Keyed, aim->nholders);
	int *order = NEW_ARRAY(int, aim->nholders);
	double noise = random_share(aim->seed);

	for (int holder = 0; holder < aim->nholders; holder++)
	{
		double size = aim->amounts != NULL ? aim->amounts[holder] : 1;

		host_tick(4);
		size *= 1 + 4 * noise * noise * random_share(aim->seed);
		keyed[holder] = (Keyed){
			real_sort_key(cover->prices[holder] > 0 ? size / cover->prices[holder] : INFINITY),
			holder};
	}
	sort_keyed(keyed, aim->nholders);
	for (int i = 0; i < aim->nholders; i++)
		order[i] = keyed[i].item;
	host_free(keyed);
	return order;
}

/* An attempt on too little room is lost, so the budget gives way toward the cost in hand. */
static void
choose_cover(Aim *aim, const Cover *cover, double budget)
{
	for (int tries = 0; !cover_improve(cover, aim->is_closed, aim->must_stay, budget, aim->seed) &&
	                    aim->sizes != NULL && tries < 2 * FEW_TRIES;
	     tries++)
		budget += (aim->value - budget) / FEW_TRIES;
}

/* Closes holders until the rest cost no more than the target, and opens any that it can afford. */
static void
aim_at_fewer(Aim *aim, const Cover *cover, const int *order)
{
	double budget = aim->target + fabs(aim->target) * TIE_TOLERANCE / 8;
	double cost = 0;

	for (int holder = 0; holder < aim->nholders; holder++)
	{
		aim->is_closed[holder] =
			aim->sizes != NULL && aim->sizes[holder] == 0 && cover->prices[holder] > 0;
		cost += aim->is_closed[holder] ? 0 : cover->prices[holder];
	}
	for (const int *holder = order; holder < order + aim->nholders && cost > budget; holder++)
		if (!aim->is_closed[*holder] && !aim->must_stay[*holder] && cover->prices[*holder] > 0)
		{
			aim->is_closed[*holder] = true;
			cost -= cover->prices[*holder];
		}
	for (int i = 0, first = random_below(aim->seed, aim->nholders); i < aim->nholders; i++)
	{
		int holder = (first + i) % aim->nholders;

		if (!aim->is_closed[holder] || cost + cover->prices[holder] > budget)
			continue;
		aim->is_closed[holder] = false;
		cost += cover->prices[holder];
	}
	if (!aim->model->may_be_empty && (aim->sizes == NULL || aim->target < aim->value) &&
	    (aim->is_alone || random_below(aim->seed, 2) == 0))
		choose_cover(aim, cover, budget);
}

/* Those in use stay so, and empty ones join them until the target is met. */
static void
aim_at_more(Aim *aim)
{
	double lack = aim->target - fabs(aim->target) * TIE_TOLERANCE / 8;
	double rate = aim->meter->terms->rate;

	if (aim->model->may_be_empty)
	{
		aim->nfilled =
			rate > 0 ? (int) fmin(fmax(ceil(lack / rate), 1), aim->model->rules.nelements) : 0;
		return;
	}
	for (int is_empty = 0; is_empty < 2; is_empty++)
		for (int i = 0, first = random_below(aim->seed, aim->nholders); i < aim->nholders; i++)
		{
			int holder = (first + i) % aim->nholders;

			rate = meter_terms(aim->meter, holder)->rate;
			if (is_empty == (aim->sizes == NULL || aim->sizes[holder] == 0) && rate > 0 && lack > 0)
			{
				aim->least[holder] = 1;
				lack -= rate;
			}
		}
}

static void
parts_used_aim(Aim *aim)
{
	if (aim->sign < 0)
	{
		aim_at_more(aim);
		return;
	}

	Cover cover = cover_create(aim->meter, aim->model, aim->nholders);
	int *order = closing_order(aim, &cover);

	/* A price that says "never" would round the others away in a total. */
	for (int holder = 0; holder < aim->nholders && aim->target > 0; holder++)
		cover.prices[holder] = fmin(cover.prices[holder], 2 * aim->target);
	aim_at_fewer(aim, &cover, order);
	aim->counts_parts = aim->is_assured = true;
	for (int holder = 0; holder < aim->nholders; holder++)
		aim->is_assured &= cover.prices[holder] >= 0;
	cover_destroy(&cover);
	host_free(order);
}

const MeasureOps parts_used_measure = {parts_used_value, parts_used_bound, parts_used_share,
                                       parts_used_grain, parts_used_aim};
