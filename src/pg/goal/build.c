/* Evaluates the parsed goals' numbers, and gives the search plain measures. */
#include "pg/server.h"

#include "base/container/union_find.h"
#include "base/number/degrees.h"
#include "base/number/rounding.h"
#include "pg/goal/syntax.h"
#include "pg/term/quantity.h"

static void
reject_zero(const SetConstraint *terms, const Multiplier *divisor, int part)
{
	clause_reject(terms, divisor->raw, ERRCODE_DIVISION_BY_ZERO,
	              divisor->by_part != NULL
	                  ? psprintf("division by zero for part %s", ids_text(terms->parts->ids, part))
	                  : "division by zero",
	              divisor->by_part != NULL ? "Leave that part out of \"parts\", or use greatest()."
	                                       : "Divide by another number.");
}

/* The product of those that divide, or of the others. None if there are none. */
static Bound
product_of(const SetConstraint *terms, List *multipliers, bool divides)
{
	Bound product = {0};
	ListCell *cell;

	foreach (cell, multipliers)
	{
		const Multiplier *multiplier = lfirst(cell);

		if (multiplier->divides != divides)
			continue;

		DecimalList by_part = multiplier->by_part != NULL
		                          ? attribute_take_numbers(multiplier->by_part, true)
		                          : (DecimalList){0};
		Decimal constant =
			multiplier->by_part == NULL
				? constant_number(terms, multiplier->raw, divides ? "divisor" : "factor")
				: (Decimal){1};
		int nparts = Max(product.nparts, (int) by_part.count);
		Decimal *numbers = NEW_ARRAY(Decimal, nparts + 1);

		for (int part = 0; part <= nparts; part++)
		{
			Decimal own =
				by_part.count > 0 ? decimal_list_get(&by_part, Min(part, nparts - 1)) : constant;

			host_tick(4);
			if (divides && own.mantissa == 0)
				reject_zero(terms, multiplier, part);
			numbers[part] =
				product.values != NULL ? decimal_multiply(&own, bound_at(&product, part)) : own;
		}
		product = (Bound){numbers, nparts};
	}
	return product;
}

/* A strict one on a whole number is the next that it allows. */
static Bound
soft_limit(const SetConstraint *terms, Comparand *limit, bool is_floor, bool is_whole)
{
	static const TermSyntax excess = {"excess", .usage = "the term in excess()"};

	if (limit->raw == NULL)
		return (Bound){0};

	Bound bound = *limit_numbers(terms, &(Clause){.syntax = &excess}, limit);
	Decimal *numbers = host_copy(bound.values, bound.nparts + 1, sizeof(Decimal));

	for (int part = 0; part <= bound.nparts; part++)
	{
		bool is_infinite = numbers[part].exponent >= INFINITE_EXPONENT;
		Wide whole = (is_floor ? bound_least : bound_most)(&bound, part, 0);

		host_tick(4);
		if (is_infinite && (numbers[part].mantissa > 0) == is_floor)
			clause_reject(terms, limit->raw, ERRCODE_INVALID_PARAMETER_VALUE,
			              "the excess over this bound is infinite", "Give it a finite one.");
		if (is_whole && bound.strict && wide_abs(whole) < powers_of_ten[WIDE_DIGITS])
			numbers[part] = (Decimal){whole};
	}
	return (Bound){numbers, bound.nparts};
}

static bool
is_count(const Clause *term)
{
	return term != NULL && term->syntax->operands != OPERANDS_ONE &&
	       term->syntax->operands != OPERANDS_NONE;
}

static void
add_soft_term(SetConstraint *terms, Clause *term, Measure *measure)
{
	bool is_whole = is_count(term);

	measure->most = soft_limit(terms, &term->bound, false, is_whole);
	if (term->floor.raw == term->bound.raw)
		term->floor.values = term->bound.values;
	measure->least = soft_limit(terms, &term->floor, true, is_whole);
	require_same_in_groups(terms, term->bound.raw, &measure->most, &measure->of.groups, "bound");
	require_same_in_groups(terms, term->floor.raw, &measure->least, &measure->of.groups, "bound");
	if (measure->of.kind != QUANTITY_CROWDING)
		return;
	measure->of.allowed = measure->most;
	measure->most = (Bound){0};
	measure->ops = &total_measure;
}

static const Points *
points_of(const SetConstraint *terms, const ParsedMeasure *parsed)
{
	DecimalList *coordinates = NEW_ARRAY(DecimalList, list_length(parsed->coordinates));
	ListCell *cell;

	foreach (cell, parsed->coordinates)
		coordinates[foreach_current_index(cell)] = attribute_take_numbers(lfirst(cell), true);
	return points_create(coordinates, list_length(parsed->coordinates),
	                     parsed->weight != NULL ? attribute_take_numbers(parsed->weight, false)
	                                            : (DecimalList){0},
	                     terms->vertices->count);
}

static Quantity
modularity_of(const SetConstraint *terms, const FuncCall *call)
{
	Decimal resolution = call->args != NIL
	                         ? constant_number(terms, linitial(call->args), "resolution")
	                         : (Decimal){1};

	if (resolution.mantissa < 0)
		clause_reject(terms, linitial(call->args), ERRCODE_INVALID_PARAMETER_VALUE,
		              "the resolution must be at least 0",
		              "The default is 1. A higher one gives smaller communities.");
	if (!stream_is_graph(terms->vertices->edges))
		clause_reject(terms, (const Node *) call, ERRCODE_FEATURE_NOT_SUPPORTED,
		              "modularity() needs a graph, not a hypergraph",
		              "Join each hyperedge's members in pairs.");

	DecimalList degrees = true_degrees(terms->vertices->edges);

	return (Quantity){QUANTITY_MODULARITY, host_copy(&degrees, 1, sizeof(degrees)),
	                  .resolution = resolution};
}

/* The search sorts by these codes, so they must not depend on the order of the rows. */
static Quantity
with_codes_in_id_order(const Vertices *vertices, Quantity quantity)
{
	int *by_id = ids_in_order(vertices->ids, vertices->count);
	int *number = filled_array(quantity.ncodes, -1);
	int *codes = filled_array(vertices->count, -1);

	for (int i = 0, count = 0; i < vertices->count; i++)
	{
		int code = quantity.codes[by_id[i]];

		host_tick_at(i);
		if (code >= 0)
			codes[by_id[i]] = number[code] = number[code] >= 0 ? number[code] : count++;
	}
	quantity.codes = codes;
	host_free(by_id);
	host_free(number);
	return quantity;
}

static Quantity
quantity_of(SetConstraint *terms, const ParsedMeasure *parsed)
{
	static const DecimalList ones = {0};

	if (parsed->syntax->ops == &splits_measure)
		return with_codes_in_id_order(terms->vertices, clause_quantity(terms, parsed->term));
	if (parsed->term != NULL)
		return clause_quantity(terms, parsed->term);
	if (parsed->kind == QUANTITY_SCATTER)
		return (Quantity){QUANTITY_SCATTER, .points = points_of(terms, parsed)};
	if (parsed->kind == QUANTITY_MODULARITY)
		return modularity_of(terms, parsed->call);
	return (Quantity){parsed->kind, parsed->kind == QUANTITY_TOTAL ? &ones : NULL,
	                  .metric = parsed->syntax->metric,
	                  .groups = grouping_of(terms, parsed->window)};
}

static Measure
build_measure(SetConstraint *terms, ParsedMeasure *parsed, Goal *goal)
{
	const MeasureOps *ops = parsed->syntax->ops;
	Measure measure = {ops, quantity_of(terms, parsed),
	                   .times = product_of(terms, parsed->rates, false),
	                   .over = product_of(terms, parsed->rates, true)};
	Bound times = product_of(terms, parsed->factors, false);
	Bound over = product_of(terms, parsed->factors, true);
	bool is_whole = parsed->rates == NIL && (ops == &parts_used_measure ||
	                                         (ops != &variance_measure && is_count(parsed->term)));

	measure.factor = times.values != NULL ? *times.values : (Decimal){1};
	if (over.values != NULL)
		measure.factor = decimal_divide(&measure.factor, over.values);
	measure.factor = parsed->is_negated ? decimal_negated(measure.factor) : measure.factor;
	measure.ceiling = soft_limit(terms, &parsed->ceiling, false, is_whole);
	measure.floor = soft_limit(terms, &parsed->floor, true, is_whole);
	require_same_in_groups(terms, (Node *) parsed->call, &measure.times, &measure.of.groups,
	                       "factor");
	require_same_in_groups(terms, (Node *) parsed->call, &measure.over, &measure.of.groups,
	                       "divisor");
	if (ops == &excess_measure)
		add_soft_term(terms, parsed->term, &measure);
	measure.is_total = measure.ops == &total_measure;
	goal->is_rounded |= over.values != NULL || measure.over.values != NULL ||
	                    ops == &variance_measure || ops == &scatter_measure ||
	                    ops == &modularity_measure;
	goal->is_excess &= ops == &excess_measure || is_softly_limited(&measure);
	return measure;
}

/* NULL if the search can follow each of the goal's measures. */
static const Goal *
stand_in_for(const Goal *goal)
{
	Measure *measures = NEW_ARRAY(Measure, 2 * (size_t) goal->count);
	Goal stand_in = {measures, 0, true};
	bool is_needed = false;

	for (const Measure *measure = goal->measures; measure < goal->measures + goal->count; measure++)
		if (measure->ops == &modularity_measure)
		{
			is_needed = true;
			stand_in.count += modularity_stand_ins(measure, measures + stand_in.count);
		}
		else
			measures[stand_in.count++] = *measure;
	return is_needed ? host_copy(&stand_in, 1, sizeof(stand_in)) : NULL;
}

void
objective_build(SplitObjective *objective)
{
	for (int i = 0; i < objective->count; i++)
	{
		const ParsedGoal *parsed = &objective->parsed[i];
		Measure *measures = NEW_ARRAY(Measure, list_length(parsed->measures));
		Goal *goal = &objective->goals[i];
		ListCell *cell;

		*goal = (Goal){measures, .is_descending = parsed->is_descending, .is_excess = true};
		foreach (cell, parsed->measures)
			measures[goal->count++] = build_measure(objective->terms, lfirst(cell), goal);
		goal->stand_in = stand_in_for(goal);
	}
}
