/* Turns the rules and the part constraints into a range for each part and load. */
#include "heuristic/split/model/model.h"

/* How a part constraint stands to a load. */
typedef struct Units
{
	int load;     /* or the number of its tally */
	int exponent; /* a unit is 10 to this power */
	int error;    /* a total in units is too low by less than this, or else exact */
} Units;

/* Rounds down. Where no amount is negative, one that meets the bound alone need be no larger. */
static Wide *
rounded_units(const DecimalList *amounts, const PartConstraint *constraint, Units *unit)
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

	const Decimal *bound =
		is_signed ? NULL : bound_at(&constraint->least, constraint->least.nparts);

	if (bound != NULL && bound->mantissa > 0 && decimals_compare(bound, &largest) < 0)
		largest = *bound;
	unit->exponent = decimal_magnitude(&largest) + 11 - WIDE_DIGITS;
	for (size_t i = 0; i < amounts->count; i++)
	{
		Decimal amount = decimal_list_get(amounts, i);

		host_tick(8);
		unit->error += !decimal_to_units(&amount, unit->exponent, &units[i]);
		units[i] = LESSER(units[i], powers_of_ten[WIDE_DIGITS - 10]);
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

static Units
add_load_for(Model *model, const PartConstraint *constraint)
{
	Rules *rules = &model->rules;
	Units unit = {0};

	if (constraint->kind == PART_DISTINCT)
	{
		unit.load = rules->ntallies;
		rules_add_tally(rules, (Tally){true, NULL, {.items = (int *) constraint->codes}});
	}
	if (constraint->kind != PART_TOTAL || constraint->amounts->count == 0)
		return unit;
	unit.exponent = decimal_list_exponent(constraint->amounts);

	Wide *units = decimal_list_units(constraint->amounts, unit.exponent);

	model->is_rounded |= units == NULL;
	if (units == NULL)
		units = rounded_units(constraint->amounts, constraint, &unit);
	unit.load = load_with(rules, units);
	return unit;
}

/* A limit under 0 allows only the empty part. Tallies that are crowded are priced by value. */
static void
set_hereditary_limits(Model *model)
{
	const Rules *rules = &model->rules;

	for (int part = 0; part < model->nrows; part++)
	{
		Wide *most = model->most + (size_t) part * model->nloads;

		host_tick(model->nloads);
		for (int load = 0; load < model->nloads; load++)
		{
			const Tally *tally =
				load < rules->nloads ? NULL : &rules->tallies[load - rules->nloads];
			Wide limit = tally == NULL            ? rules_limit(rules, load, part)
			             : tally->counts_distinct ? tally_limit(tally, part)
			                                      : 0;

			model->least[(size_t) part * model->nloads + load] = -WIDE_LIMIT;
			most[load] = GREATER(limit, 0);
			most[0] = limit < 0 ? 0 : most[0];
		}
	}
}

static void
narrow_ranges(Model *model, const PartConstraint *constraint, Units unit)
{
	int load = unit.load + (constraint->kind == PART_DISTINCT ? model->rules.nloads : 0);

	model->has_lower_limits = true;
	for (int part = 0; part < model->nrows; part++)
	{
		size_t at = (size_t) part * model->nloads + load;

		host_tick(8);
		if (constraint->least.values != NULL)
			model->least[at] =
				GREATER(model->least[at], bound_least(&constraint->least, part, unit.exponent));
		if (constraint->most.values != NULL)
			model->most[at] = LESSER(
				model->most[at], bound_most(&constraint->most, part, unit.exponent) - unit.error);
	}
}

static void
set_scales(Model *model)
{
	const Rules *rules = &model->rules;

	for (int load = 0; load < rules->nloads; load++)
	{
		Wide total = rules->totals[load];

		for (int element = 0; model_is_signed(model, load) && element < rules->nelements; element++)
			total -= 2 * LESSER(rules_amount(rules, load, element), 0);
		model->scale[load] = rules->nelements / (double) GREATER(total, 1);
	}
	for (int i = 0; i < rules->ntallies; i++)
		model->scale[rules->nloads + i] = rules->tallies[i].counts_distinct;
}

static bool
treats_parts_alike(const Family *family)
{
	for (int i = 0; family != NULL && i < family->nterms; i++)
		if (family->terms[i]->limit_by_part != NULL)
			return false;
	return true;
}

static bool
are_alike(const SplitRequest *request)
{
	const Rules *rules = request->rules;
	bool alike = request->start == NULL && request->pinned == NULL &&
	             treats_parts_alike(rules->rest) && treats_parts_alike(rules->tallied);

	for (int load = 0; load < rules->nloads; load++)
		alike &= rules->loads[load].limit_by_part == NULL;
	for (int i = 0; i < request->nconstraints; i++)
		alike &=
			request->constraints[i].least.nparts == 0 && request->constraints[i].most.nparts == 0;
	return alike;
}

Model
model_create(const SplitRequest *request)
{
	Model model = {
		rules_copy(request->rules),
		LESSER(request->most, GREATER(request->rules->nelements, request->rules->nparts)),
		are_alike(request),
		request->rules->nparts == 0 && !request->exactly,
		.links = NEW_ARRAY(const Network *, request->nconstraints),
		.least_parts = request->least,
		.start = request->start,
		.moving = request->start != NULL ? request->moving : NULL,
		.without = request->without};
	Units *units = NEW_ARRAY(Units, request->nconstraints);

	model.rules.needs_elements |= model.moving != NULL;
	for (int i = 0; i < request->nconstraints; i++)
	{
		units[i] = add_load_for(&model, &request->constraints[i]);
		if (request->constraints[i].kind == PART_CONNECTED)
			model.links[model.nlinks++] = request->constraints[i].network;
	}
	model.nloads = model.rules.nloads + model.rules.ntallies;
	model.nrows = model.are_alike ? 1 : model.nparts;
	model.least = NEW_ARRAY(Wide, (size_t) model.nrows * model.nloads);
	model.most = NEW_ARRAY(Wide, (size_t) model.nrows * model.nloads);
	model.scale = NEW_ARRAY(double, model.nloads);
	model.step = NEW_ZEROED(double, model.nloads);
	set_hereditary_limits(&model);
	set_scales(&model);
	for (int i = 0; i < request->nconstraints; i++)
		if (request->constraints[i].kind != PART_CONNECTED)
			narrow_ranges(&model, &request->constraints[i], units[i]);
	if (request->exactly)
	{
		model.nparts = request->most;
		model.least[0] = GREATER(model.least[0], 1);
	}
	for (int load = 0; load < model.rules.nloads; load++)
	{
		double range = 2 * model_room(&model, load, model.nparts) * model.scale[load];

		model.step[load] = LESSER(GREATER(range, LEAST_STEP), LARGEST_STEP);
	}
	host_free(units);
	return model;
}

void
model_destroy(Model *model, const SplitRequest *request)
{
	for (int load = request->rules->nloads; load < model->rules.nloads; load++)
		host_free((void *) model->rules.loads[load].amounts);
	rules_free_copy(&model->rules);
	host_free(model->least);
	host_free(model->most);
	host_free(model->scale);
	host_free(model->step);
	host_free((void *) model->links);
}

double
model_room(const Model *model, int load, int nparts)
{
	double above = -(double) model->rules.totals[load];
	double below = -above;

	for (int part = 0; part < model->nrows; part++)
	{
		above += (double) model_most(model, part, load) * nparts / model->nrows;
		below -=
			(double) model->least[(size_t) part * model->nloads + load] * nparts / model->nrows;
	}
	return LESSER(above, below) / nparts;
}

int
model_most_parts(const Model *model)
{
	const Rules *rules = &model->rules;
	Wide most = LESSER(model->nparts, rules->nelements);

	for (int load = 0; load < model->nloads && !model->is_rounded; load++)
		if (!model_is_signed(model, load) && model_least(model, 0, load) > 0)
			most = LESSER(most, rules->totals[load < rules->nloads ? load : 0] /
			                        model_least(model, 0, load));
	return (int) GREATER(most, 1);
}
