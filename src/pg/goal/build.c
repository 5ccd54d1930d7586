/* Evaluates the parsed goals' numbers, and gives the search plain measures. */
#include "pg/server.h"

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

static Measure
build_measure(SetConstraint *terms, ParsedMeasure *parsed, Goal *goal)
{
	static const DecimalList ones = {0};
	const MeasureOps *ops = parsed->syntax->ops;
	Measure measure = {ops,
	                   parsed->term != NULL
	                       ? clause_quantity(terms, parsed->term)
	                       : (Quantity){parsed->kind, parsed->kind == QUANTITY_TOTAL ? &ones : NULL,
	                                    .metric = parsed->syntax->metric,
	                                    .groups = grouping_of(terms, parsed->window)},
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
	goal->is_rounded |=
		over.values != NULL || measure.over.values != NULL || ops == &variance_measure;
	goal->is_excess &= ops == &excess_measure || is_softly_limited(&measure);
	return measure;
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
	}
}
