/* splits(): the distinct values of each holder, added up, less those of all together. */
#include "heuristic/split/goal/measures.h"

static Decimal
splits_value(const Measure *measure, const Holdings *holdings, bool is_open)
{
	Decimal total = total_measure.value(measure, holdings, is_open);

	return decimal_subtract(&total, &(Decimal){holdings->ncodes});
}

/* The parts that it takes to hold each code's share of one load, at the loosest limit. */
static void
raise_needs(const Quantity *quantity, const Rules *rules, int load, int *needs)
{
	Wide *totals = NEW_ZEROED(Wide, quantity->ncodes);

	for (int element = 0; element < rules->nelements; element++)
	{
		host_tick(2);
		if (quantity->codes[element] >= 0)
			totals[quantity->codes[element]] += rules_amount(rules, load, element);
	}
	for (int code = 0; code < quantity->ncodes; code++)
	{
		Wide need = totals[code] > 0 ? (totals[code] - 1) / rules->limits[load] + 1 : 0;

		host_tick(4);
		needs[code] = (int) GREATER(needs[code], LESSER(need, rules->nelements));
	}
	host_free(totals);
}

static bool
splits_bound(const Meter *meter, const Model *model, int sign, Decimal *bound)
{
	const Quantity *quantity = meter->quantity;
	int *needs = NEW_ZEROED(int, quantity->ncodes);

	*bound = sign > 0 ? (Decimal){0} : decimal_subtract(&meter->extent.most, &meter->extent.least);
	for (int load = 0; load < model->rules.nloads && sign > 0 && quantity->groups.of == NULL;
	     load++)
		if (!model_is_signed(model, load) && model->rules.limits[load] > 0)
			raise_needs(quantity, &model->rules, load, needs);
	for (int code = 0; code < quantity->ncodes; code++)
		bound->mantissa += GREATER(needs[code] - 1, 0);
	host_free(needs);
	return true;
}

static void
splits_aim(Aim *aim)
{
	aim->meter->pivot.base = -aim->total;
}

static double
splits_grain(const Meter *meter, double amount, int nholders)
{
	return 1;
}

/* Of a vertex with many codes, it looks at the first few. */
static double
splits_merge(const Meter *meter, const Model *model, const Level *level, int one, int other)
{
	const Tally *tally = &model->rules.tallies[meter->source];
	int nshared = 0;

	level_spend(level, 1 + row_length(&level->codes, one) *
	                           (int64_t) LESSER(row_length(&level->codes, other), SAMPLE_SIZE));
	foreach_entry (code, &level->codes, one)
	{
		const Arc *others = level->codes.entries + level->codes.first[other];

		for (int i = 0; i < LESSER(row_length(&level->codes, other), SAMPLE_SIZE); i++)
			nshared += code->head == others[i].head && code->head >= tally->first_code &&
			           code->head < tally->first_code + meter->quantity->ncodes;
	}
	return -nshared;
}

/* By its first code, and then by chance. */
static uint64_t
splits_place(const Meter *meter, const Model *model, const Level *level, int vertex, uint64_t salt)
{
	int first_code = model->rules.tallies[meter->source].first_code;

	foreach_entry (code, &level->codes, vertex)
		if (code->head >= first_code && code->head < first_code + meter->quantity->ncodes)
			return (uint64_t) code->head << 32 | random_mix(salt + vertex) >> 32;
	return UINT64_MAX;
}

const MeasureOps splits_measure = {splits_value, splits_bound, share_of_total, splits_grain,
                                   splits_aim,   splits_merge, splits_place};
