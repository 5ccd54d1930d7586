/* Turns the rules and the part constraints into a range for each part and load. */
#include "heuristic/split/model/model.h"

#include <math.h>

#include "base/number/rounding.h"
#include "heuristic/split/model/sources.h"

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
narrow_range(const PartConstraint *constraint, Source source, int part, Wide *least, Wide *most)
{
	int exponent = source.units.exponent;

	host_tick(8);
	if (constraint->least.values != NULL)
		*least = GREATER(*least, bound_least(&constraint->least, part, exponent));
	if (constraint->most.values != NULL)
		*most = LESSER(*most, bound_most(&constraint->most, part, exponent) - source.error);
}

static void
limit_loads(Model *model, const PartConstraint *constraint, Source source)
{
	int load = source.number + (constraint->of.kind == QUANTITY_DISTINCT ? model->rules.nloads : 0);

	model->has_lower_limits = true;
	for (int part = 0; part < model->nrows; part++)
		narrow_range(constraint, source, part, &model->least[model_row(model, part) + load],
		             &model->most[model_row(model, part) + load]);
}

static Meter *
add_meter(Model *model, const Quantity *quantity, Source source)
{
	Meter meter = {quantity, source.number, source.units,
	               decimal_to_real((Decimal){1, source.units.exponent}), 1};

	if (quantity->amounts != NULL)
		meter.scale = model->scale[source.number];
	if (quantity->points != NULL)
	{
		meter.unit = quantity->points->unit;
		meter.scale = model->rules.nelements / fmax(quantity->points->scatter / meter.unit, 1);
	}
	model->has_groups |= quantity->groups.of != NULL;
	model->meters = host_resize(model->meters, model->nmeters + 1, sizeof(Meter));
	model->meters[model->nmeters] = meter;
	return &model->meters[model->nmeters++];
}

/* Crowding needs none, since its tally counts by group. A limit under 0 closes its parts. */
static void
limit_meter(Model *model, const PartConstraint *constraint, Source source)
{
	Meter *meter = add_meter(model, &constraint->of, source);

	if (constraint->of.kind == QUANTITY_CROWDING)
		return;
	meter->nrows = count_holders(&constraint->of, model->nrows);
	meter->least = NEW_ARRAY(Wide, meter->nrows);
	meter->most = NEW_ARRAY(Wide, meter->nrows);
	for (int row = 0; row < meter->nrows; row++)
	{
		meter->least[row] = -(meter->most[row] = WIDE_LIMIT);
		narrow_range(constraint, source, first_part_of(&constraint->of.groups, row),
		             &meter->least[row], &meter->most[row]);
		meter->most[row] =
			constraint->spares_empty ? GREATER(meter->most[row], 0) : meter->most[row];
	}
	for (int part = 0; constraint->spares_empty && part < model->nrows; part++)
		if (!is_within_most(&constraint->most, part, &(Decimal){0}))
			model->most[model_row(model, part)] = 0;
	model->has_lower_limits |= !constraint->spares_empty;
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
	for (const PartConstraint *constraint = request->constraints;
	     constraint < request->constraints + request->nconstraints; constraint++)
		alike &= constraint->least.nparts == 0 && constraint->most.nparts == 0 &&
		         is_plain(&constraint->of);
	for (const Goal *goal = request->goals; goal < request->goals + request->ngoals; goal++)
		for (const Measure *measure = goal->measures; measure < goal->measures + goal->count;
		     measure++)
			alike &= is_plain(&measure->of) && !differs_by_part(measure);
	return alike;
}

void
model_set_steps(Model *model)
{
	for (int load = 0; load < model->rules.nloads; load++)
	{
		double range = 2 * model_room(model, load, model->nparts) * model->scale[load];

		model->step[load] = LESSER(GREATER(range, LEAST_STEP), LARGEST_STEP);
	}
}

/* Those of the constraints, and then those of the measures. */
static Source *
add_sources(Model *model, const SplitRequest *request)
{
	Source *sources = NEW_ARRAY(Source, request->nconstraints);
	Sources known = {&model->rules, 0, model->nparts};
	int count = request->nconstraints;

	for (int i = 0; i < request->nconstraints; i++)
	{
		sources[i] = add_source(&known, &request->constraints[i], 0);
		model->is_rounded |= sources[i].is_rounded;
		if (request->constraints[i].of.kind == QUANTITY_PIECES)
			model->links[model->nlinks++] = request->constraints[i].of.network;
	}
	for (int i = 0; i < request->ngoals; i++)
	{
		const Goal *goal = as_searched(&request->goals[i]);

		sources = host_resize(sources, count + goal->count, sizeof(Source));
		for (const Measure *measure = goal->measures; measure < goal->measures + goal->count;
		     measure++)
			sources[count++] =
				is_constant(measure)
					? (Source){0}
					: add_source(&known, &(PartConstraint){measure->of}, factor_sign(measure));
	}
	model->ntables = known.ntables;
	return sources;
}

static void
add_limits_and_meters(Model *model, const SplitRequest *request, const Source *source)
{
	for (const PartConstraint *constraint = request->constraints;
	     constraint < request->constraints + request->nconstraints; constraint++, source++)
		if (constraint->of.kind != QUANTITY_PIECES)
			(is_plain(&constraint->of) ? limit_loads : limit_meter)(model, constraint, *source);
	for (int goal = 0; goal < request->ngoals; goal++)
		for (int i = 0; i < as_searched(&request->goals[goal])->count; i++)
		{
			const Measure *measure = &as_searched(&request->goals[goal])->measures[i];
			Meter *meter = add_meter(model, &measure->of, *source++);

			meter->measure = measure;
			meter->goal = goal;
		}
}

Model
model_create(const SplitRequest *request)
{
	const Rules *rules = request->rules;
	Model model = {rules_copy(rules),
	               LESSER(request->most, GREATER(rules->nelements + (request->nnamed > 0),
	                                             GREATER(rules->nparts, request->nnamed))),
	               request->nnamed,
	               are_alike(request),
	               has_open_count(request),
	               .links = NEW_ARRAY(const Network *, request->nconstraints),
	               .least_parts = request->least,
	               .start = request->start,
	               .pinned = request->pinned,
	               .moving = request->start != NULL ? request->moving : NULL,
	               .goals = request->goals,
	               .seed = request->seed,
	               .without = request->without};
	Source *sources = add_sources(&model, request);

	model.rules.needs_elements |= model.moving != NULL;
	model.nloads = model.rules.nloads + model.rules.ntallies;
	model.nrows = model.are_alike || model.may_be_empty ? 1 : model.nparts;
	model.least = NEW_ARRAY(Wide, (size_t) model.nrows * model.nloads);
	model.most = NEW_ARRAY(Wide, (size_t) model.nrows * model.nloads);
	model.scale = NEW_ARRAY(double, model.nloads);
	model.step = NEW_ZEROED(double, model.nloads);
	set_hereditary_limits(&model);
	set_scales(&model);
	add_limits_and_meters(&model, request, sources);
	model.rules.needs_elements |= model.has_groups;
	if (request->exactly)
	{
		model.nparts = request->most;
		model.least[0] = GREATER(model.least[0], 1);
	}
	model_set_steps(&model);
	host_free(sources);
	return model;
}

void
model_destroy(Model *model, const SplitRequest *request)
{
	for (int load = request->rules->nloads; load < model->rules.nloads; load++)
		host_free((void *) model->rules.loads[load].amounts);
	for (const Meter *meter = model->meters; meter < model->meters + model->nmeters; meter++)
	{
		host_free(meter->least);
		host_free(meter->most);
		host_free(meter->terms);
		host_free(meter->allowed);
	}
	host_free(model->meters);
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
