/* All is in exact decimals. A limit is first rounded to what a total can be. */
#include "pg/server.h"

#include "pg/proof/least_parts.h"
#include "pg/proof/totals.h"

/* What the bound allows of a total that is a whole number of units. */
static Decimal
in_whole_units(const Bound *bound, int part, int exponent, bool upper)
{
	Wide units = (upper ? bound_most : bound_least)(bound, part, exponent);

	return wide_abs(units) < powers_of_ten[WIDE_DIGITS] ? (Decimal){units, exponent}
	                                                    : *bound_at(bound, part);
}

/* NULL for a term that adds nothing up. */
static const DecimalList *
amounts_of(const Clause *clause)
{
	return clause->part_constraint != NULL ? clause->part_constraint->of.amounts : clause->amounts;
}

static bool
has_negative(const DecimalList *amounts)
{
	for (size_t i = 0; i < amounts->count; i++)
	{
		host_tick_at(i);
		if (decimal_list_get(amounts, i).mantissa < 0)
			return true;
	}
	return false;
}

List *
sums_among(List *conjuncts)
{
	List *limited_sums = NIL;
	ListCell *cell;

	foreach (cell, conjuncts)
	{
		const Clause *clause = ((Conjunct *) lfirst(cell))->clause;
		const PartConstraint *part_constraint = clause->part_constraint;
		LimitedSum limited = {lfirst(cell), amounts_of(clause)};

		if (limited.amounts == NULL || has_negative(limited.amounts))
			continue;
		limited.exponent = decimal_list_exponent(limited.amounts);
		limited.most = clause->bound.numbers.values != NULL ? &clause->bound.numbers : NULL;
		limited.least = part_constraint != NULL && part_constraint->least.values != NULL
		                    ? &part_constraint->least
		                    : NULL;
		limited_sums = lappend(limited_sums, host_copy(&limited, 1, sizeof(limited)));
	}
	return limited_sums;
}

Decimal
sum_most(const LimitedSum *limited, int part)
{
	Decimal most = in_whole_units(limited->most, part, limited->exponent, true);

	return most.mantissa > 0 ? most : (Decimal){0};
}

Decimal
sum_least(const LimitedSum *limited, int part)
{
	return in_whole_units(limited->least, part, limited->exponent, false);
}

Decimal
sum_round_up(const LimitedSum *limited, const Decimal *amount)
{
	return in_whole_units(&(Bound){amount}, 0, limited->exponent, false);
}

/* Over that many parts. An upper limit that an empty part obeys counts as at least 0. */
static Decimal
total_of_bounds(const Bound *bound, int nparts, int exponent, bool upper, bool may_be_empty)
{
	Sum sum = {0};

	for (int part = 0; part < (bound->nparts > 0 ? nparts : 1); part++)
	{
		Decimal limit = in_whole_units(bound, part, exponent, upper);

		host_tick(8);
		if (!may_be_empty || (limit.mantissa > 0) == upper)
			sum_add(&sum, &limit);
	}

	Decimal total = sum_finish(&sum);

	return bound->nparts > 0 ? total : decimal_multiply(&total, &(Decimal){nparts});
}

void
require_total_in_range(const SplitCall *call, const Conjunct *conjunct)
{
	const SplitRequest *request = &call->request;
	const Clause *clause = conjunct->clause;
	const PartConstraint *part_constraint = clause->part_constraint;
	const DecimalList *amounts = amounts_of(clause);
	bool is_fixed = has_fixed_parts(call) || request->exactly;

	if (amounts == NULL)
		return;

	Decimal total = decimal_list_sum(amounts, NULL, request->rules->nelements);
	int exponent = decimal_list_exponent(amounts);

	for (int upper = 0; upper < 2; upper++)
	{
		const Bound *bound = upper                     ? &clause->bound.numbers
		                     : part_constraint != NULL ? &part_constraint->least
		                                               : NULL;

		if (bound == NULL || bound->values == NULL)
			continue;

		bool grows =
			upper == (bound_at(bound, 0)->mantissa > 0) && bound_at(bound, 0)->mantissa != 0;
		int nparts = is_fixed || grows
		                 ? Min(request->most, is_fixed ? INT_MAX : request->rules->nelements)
		                 : 1;
		Decimal limit = total_of_bounds(
			bound, nparts, exponent, upper,
			upper && (part_constraint == NULL || part_constraint->most.values == NULL));
		int order = decimals_compare(&total, &limit);

		if (upper ? order > 0 : order < 0)
			reject_as_impossible(
				call,
				upper ? "the parts cannot hold the total" : "the total is too small for the parts",
				psprintf("For the term %s, the vertices total %s, and %d part%s at %s %s.",
			             conjunct->text, describe_decimal(total), nparts,
			             upper ? (nparts == 1 ? " holds" : "s hold")
			                   : (nparts == 1 ? " needs" : "s need"),
			             upper ? "most" : "least", describe_decimal(limit)),
				upper ? more_parts_hint(call, 0) : "Use fewer parts, or loosen the constraint.");
	}
}
