/* Ranges come as reals, so they are widened by more than their rounding. */
#include "heuristic/split/model/aim.h"

#include <math.h>

#include "base/number/rounding.h"

#define ROUNDING 1e-13

Survey
survey_create(const SplitRequest *request, const Model *model, const int *part, int nparts)
{
	Survey survey = {nparts, NEW_ZEROED(double *, model->nmeters),
	                 NEW_ZEROED(int *, model->nmeters), NEW_ZEROED(double, model->nmeters)};

	for (int i = 0; i < model->nmeters; i++)
	{
		const Meter *meter = &model->meters[i];

		if (meter->worth == 0)
			continue;

		Holdings holdings = holdings_of(meter->quantity, request->edges, part, nparts);
		Decimal value = meter->measure->ops->value(meter->measure, &holdings, model->may_be_empty);

		survey.values[i] = decimal_to_real(value);
		survey.amounts[i] = NEW_ARRAY(double, holdings.count);
		survey.sizes[i] = host_copy(holdings.sizes, holdings.count, sizeof(int));
		for (int holder = 0; holder < holdings.count; holder++)
		{
			host_tick(2);
			survey.amounts[i][holder] = decimal_to_real(holdings.amounts[holder]);
		}
		decimal_free(&value);
		holdings_free(&holdings);
	}
	return survey;
}

void
survey_destroy(Survey *survey, const Model *model)
{
	for (int i = 0; survey->amounts != NULL && i < model->nmeters; i++)
	{
		host_free(survey->amounts[i]);
		host_free(survey->sizes[i]);
	}
	host_free((void *) survey->amounts);
	host_free((void *) survey->sizes);
	host_free(survey->values);
	*survey = (Survey){0};
}

static Wide
units_at_most(const Meter *meter, double amount)
{
	double units = amount / meter->unit;

	units = floor(units + (isfinite(units) ? fabs(units) * ROUNDING : 0));
	return fabs(units) < (double) WIDE_LIMIT ? (Wide) units : units > 0 ? WIDE_LIMIT : -WIDE_LIMIT;
}

static void
give_each_part_a_row(Model *model)
{
	size_t width = model->nloads;

	model->least = host_resize(model->least, model->nparts * width, sizeof(Wide));
	model->most = host_resize(model->most, model->nparts * width, sizeof(Wide));
	for (; model->nrows < model->nparts; model->nrows++)
	{
		host_tick((int64_t) width);
		memcpy(model->least + model->nrows * width, model->least, width * sizeof(Wide));
		memcpy(model->most + model->nrows * width, model->most, width * sizeof(Wide));
	}
	model->are_alike = false;
}

/* An upper limit on a group is one on each of its parts too. */
static void
confine_loads(Model *model, const Meter *meter)
{
	bool is_grouped = meter->quantity->groups.of != NULL;
	int load = meter->source + (meter->quantity->codes != NULL ? model->rules.nloads : 0);

	if (is_grouped && (meter->quantity->codes != NULL || model_is_signed(model, load)))
		return;
	if (meter->nrows > 1)
		give_each_part_a_row(model);
	for (int part = 0; part < model->nrows; part++)
	{
		size_t at = (size_t) part * model->nloads + load;
		int row = meter->nrows > 1 ? holder_of(meter->quantity, part) : 0;
		bool is_floor =
			!is_grouped && meter->least[row] > (model_is_signed(model, load) ? -WIDE_LIMIT : 0);

		host_tick(2);
		model->most[at] =
			LESSER(model->most[at],
		           model_is_signed(model, load) ? meter->most[row] : GREATER(meter->most[row], 0));
		model->least[at] =
			is_floor ? GREATER(model->least[at], meter->least[row]) : model->least[at];
		model->has_lower_limits |= is_floor || model_is_signed(model, load);
	}
}

/* Where parts are alike, each gets the loosest range. Returns whether that is its own. */
static bool
take_ranges(Model *model, Meter *meter, const Aim *aim)
{
	Wide least = WIDE_LIMIT;
	Wide most = -WIDE_LIMIT;
	bool are_equal = true;

	meter->least = NEW_ARRAY(Wide, aim->nholders);
	meter->most = NEW_ARRAY(Wide, aim->nholders);
	for (int holder = 0; holder < aim->nholders; holder++)
	{
		host_tick(4);
		meter->least[holder] = -units_at_most(meter, -aim->least[holder]);
		meter->most[holder] = units_at_most(meter, aim->most[holder]);
		are_equal &=
			meter->least[holder] == meter->least[0] && meter->most[holder] == meter->most[0];
		least = LESSER(least, meter->least[holder]);
		most = GREATER(most, meter->most[holder]);
	}
	meter->nrows = !are_equal && !model->may_be_empty ? aim->nholders
	                                                  : least > -WIDE_LIMIT || most < WIDE_LIMIT;
	if (meter->nrows == 1)
	{
		meter->least[0] = least;
		meter->most[0] = most;
	}
	return are_equal || !model->may_be_empty;
}

/* What a level's own loads and tallies can hold, they do, since all refiners know those. */
static void
confine(Model *model, Meter *meter, const Aim *aim)
{
	const Quantity *quantity = meter->quantity;
	bool is_assured = take_ranges(model, meter, aim) && aim->is_assured && !is_of_edges(quantity);

	meter->weight = is_assured ? 0 : meter->weight;
	model->is_narrowed |= meter->nrows > 0;
	if (meter->nrows == 0 || quantity->pairs != NULL || is_of_edges(quantity))
		return;
	if (quantity->kind == QUANTITY_CROWDING)
	{
		Tally *tally = &model->rules.tallies[meter->source];

		tally->limit = bound_most(&(Bound){quantity->allowed.values, quantity->allowed.nparts},
		                          model->nparts, 0);
		tally->limit_by_part = meter->allowed;
	}
	else
		confine_loads(model, meter);
	if (quantity->kind == QUANTITY_CROWDING || quantity->groups.of == NULL)
		meter->nrows = 0;
}

/* Where the count is open, parts without a name are told only by their number. */
static void
close_parts(Model *model, const Meter *meter, const Aim *aim, int nparts)
{
	int nclosed = 0;

	model->is_narrowed = true;
	if (model->is_closed == NULL)
		model->is_closed = NEW_ZEROED(bool, nparts);
	if (!model->may_be_empty)
		give_each_part_a_row(model);
	for (int part = 0; part < nparts; part++)
	{
		host_tick(model->nloads);
		model->is_closed[part] |= aim->is_closed[holder_of(meter->quantity, part)];
		nclosed += model->is_closed[part] && part >= model->nnamed;
		for (int load = 0;
		     !model->may_be_empty && model->is_closed[part] && load < model->rules.nloads; load++)
			if (!model_is_signed(model, load))
				model->most[model_row(model, part) + load] = 0;
	}
	if (model->may_be_empty)
		model->nparts = GREATER(nparts - nclosed, 1);
}

bool *
holders_that_must_stay(const Model *model, const Meter *meter, int nparts)
{
	bool *must_stay = NEW_ZEROED(bool, count_holders(meter->quantity, nparts));

	for (int element = 0; model->pinned != NULL && element < model->rules.nelements; element++)
	{
		host_tick_at(element);
		if (model->pinned[element] != NO_PART && model->pinned[element] < nparts)
			must_stay[holder_of(meter->quantity, model->pinned[element])] = true;
	}
	for (int part = 0; !model->may_be_empty && part < nparts; part++)
		for (int load = 0; load < model->nloads; load++)
		{
			host_tick(1);
			must_stay[holder_of(meter->quantity, part)] |= model_least(model, part, load) > 0;
		}
	return must_stay;
}

/*
 * What the measure is to reach, with its soft limit, from the value in hand. Beside other measures
 * it may give way instead, so that they can gain.
 */
static double
target_for(const Meter *meter, const Intent *intent, const Aim *aim, double value)
{
	double sign = meter->worth > 0 ? 1 : -1;
	double gap = isnan(meter->bound) ? meter->grain : fmax(sign * (value - meter->bound), 0);

	if (meter->goal > intent->goal || intent->best == NULL)
		return isnan(meter->bound) ? value
		                           : meter->bound + (aim->is_limit ? 0 : sign * meter->grain);
	if (meter->goal < intent->goal || intent->reach == 0)
		return value;
	if (!aim->is_alone && random_below(intent->seed, 3) == 0)
		return value + sign * meter->grain * random_below(intent->seed, 2) *
		                   pow((double) aim->model->rules.nelements / aim->nholders,
		                       random_share(intent->seed));
	return value - sign * fmin(gap, fmax(intent->reach * gap, fabs(value) * TIE_TOLERANCE));
}

/* Under a soft limit, the measure itself goes for the nearer end. */
static void
set_target(Aim *aim, const Intent *intent)
{
	const Meter *meter = aim->meter;
	const HolderTerms *limit = &meter->limit;

	aim->sign = meter->worth > 0 ? 1 : -1;
	if (!is_softly_limited(meter->measure))
	{
		aim->target = target_for(meter, intent, aim, aim->value);
		return;
	}

	double excess = fmax(aim->value - limit->most, 0) + fmax(limit->least - aim->value, 0);
	double allowed = target_for(meter, intent, aim, excess);

	aim->sign = isinf(limit->most) || (intent->best != NULL && aim->value < limit->least) ? -1 : 1;
	aim->target = aim->sign > 0 ? limit->most + allowed : limit->least - allowed;
	aim->target = isfinite(aim->target) ? aim->target : aim->value;
}

static double *
filled_reals(int count, double real)
{
	double *reals = NEW_ARRAY(double, count);

	host_tick(count);
	for (int i = 0; i < count; i++)
		reals[i] = real;
	return reals;
}

/* Returns the number of parts that must exist, or 0. */
static int
aim_meter(Model *model, const Model *whole, int number, const Intent *intent)
{
	Meter *meter = &model->meters[number];
	const Survey *best = intent->best;
	int nparts = best != NULL ? best->nparts : whole->may_be_empty ? 1 : whole->nparts;
	int count = count_holders(meter->quantity, nparts);
	bool *must_stay = holders_that_must_stay(model, meter, nparts);
	Aim aim = {model,
	           meter,
	           .total = decimal_to_real(meter->extent.least),
	           .is_alone = as_searched(&whole->goals[meter->goal])->count == 1,
	           .is_limit = whole->goals[meter->goal].is_excess,
	           .seed = intent->seed,
	           .nholders = count,
	           .amounts = best != NULL ? best->amounts[number] : NULL,
	           .sizes = best != NULL ? best->sizes[number] : NULL,
	           .value = best != NULL ? best->values[number] : 0,
	           .must_stay = must_stay,
	           .least = filled_reals(count, -INFINITY),
	           .most = filled_reals(count, INFINITY),
	           .is_closed = NEW_ZEROED(bool, count)};

	set_target(&aim, intent);
	meter->measure->ops->aim(&aim);
	if (aim.counts_parts && intent->is_closed != NULL && meter->quantity->groups.of == NULL)
		memcpy(aim.is_closed, intent->is_closed, count * sizeof(bool));
	aim.is_assured &= isinf(meter->limit.least) || isinf(meter->limit.most);
	bool confines =
		(meter->goal < intent->goal ? intent->holds_earlier
	                                : meter->goal == intent->goal && intent->confines) &&
		(meter->worth > 0 || !is_softly_limited(meter->measure)) &&
		(best != NULL || !aim.counts_parts || !whole->may_be_empty);

	if (confines)
	{
		confine(model, meter, &aim);
		if (aim.counts_parts)
			close_parts(model, meter, &aim, nparts);
	}
	host_free(must_stay);
	host_free(aim.least);
	host_free(aim.most);
	host_free(aim.is_closed);
	return confines ? aim.nfilled : 0;
}

/* What a few parts take too much, parts far from them lack. So none may be far over its share. */
static void
keep_even(Model *model)
{
	const Rules *rules = &model->rules;

	for (int load = 0; load < rules->nloads; load++)
	{
		Wide largest = 1;

		if (model_is_signed(model, load) || model->least[load] <= 0)
			continue;
		host_tick(rules->nelements);
		for (int element = 0; load > 0 && element < rules->nelements; element++)
			largest = GREATER(largest, rules->loads[load].amounts[element]);

		Wide share = GREATER(rules->totals[load] / model->nparts, model->least[load]);

		model->most[load] = LESSER(model->most[load], share + share / 4 + largest);
	}
}

/* Each of them then has its lower limits, even while it is empty. */
static void
set_count(Model *model, int count)
{
	model->nparts = GREATER(count, model->nnamed);
	if (model->rules.nelements > SMALL_LEVEL)
		keep_even(model);
	model->least[0] = GREATER(model->least[0], 1);
	model->may_be_empty = false;
	model->has_set_count = model->has_lower_limits = model->is_narrowed = true;
}

Model
model_aimed(const Model *model, const Intent *intent)
{
	Model aimed = *model;
	size_t size = (size_t) model->nrows * model->nloads;
	int nfilled = 0;

	aimed.rules = rules_copy(&model->rules);
	aimed.least = host_copy(model->least, size, sizeof(Wide));
	aimed.most = host_copy(model->most, size, sizeof(Wide));
	aimed.step = host_copy(model->step, model->nloads, sizeof(double));
	aimed.meters = host_copy(model->meters, model->nmeters, sizeof(Meter));
	for (int i = 0; i < model->nmeters; i++)
	{
		aimed.meters[i].weight = aimed.meters[i].worth;
		if (aimed.meters[i].worth != 0)
		{
			int count = aim_meter(&aimed, model, i, intent);

			nfilled = GREATER(nfilled, count);
		}
	}
	if (nfilled > 0 && aimed.is_closed == NULL)
		set_count(&aimed, LESSER(nfilled, model->nparts));
	aimed.grain = model->grains[intent->goal];
	model_set_steps(&aimed);
	return aimed;
}

void
aimed_model_destroy(Model *aimed)
{
	for (const Meter *meter = aimed->meters; meter < aimed->meters + aimed->nmeters; meter++)
		if (meter->measure != NULL)
		{
			host_free(meter->least);
			host_free(meter->most);
		}
	rules_free_copy(&aimed->rules);
	host_free(aimed->least);
	host_free(aimed->most);
	host_free(aimed->step);
	host_free(aimed->meters);
	host_free(aimed->is_closed);
}
