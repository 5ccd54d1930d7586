/* Terms that come down to a sum: count, sum, volume, every and bool_or. */
#include "pg/server.h"

#include "base/number/degrees.h"
#include "constraint/term/terms.h"
#include "pg/term/clause.h"

static DecimalList
degree_amounts(const SetConstraint *constraint, const Clause *clause)
{
	if (constraint->vertices->edges == NULL)
		clause_reject(constraint, (Node *) clause->call, ERRCODE_INVALID_PARAMETER_VALUE,
		              "volume() has no weighted edges to add up here",
		              "Keep the degrees in a column of \"vertices\", and use sum().");

	DecimalList degrees = true_degrees(constraint->vertices->edges);

	if (clause->filter == NULL)
		return degrees;

	DecimalList seen = decimal_list_with_room(degrees.count);

	for (int vertex = 0; vertex < constraint->vertices->count; vertex++)
	{
		Decimal degree =
			clause_sees(clause, vertex) ? decimal_list_get(&degrees, vertex) : (Decimal){0};

		host_tick(2);
		decimal_list_append(&seen, &degree);
	}
	decimal_list_free(&degrees);
	return seen;
}

/*
 * By vertex: its degree, the operand of a sum, or whether a count counts it; 0 where filtered out.
 */
static DecimalList
clause_amounts(const SetConstraint *constraint, const Clause *clause, bool allow_negative)
{
	Attribute *operand = clause->operands[0];
	const Attribute *counted = operand != NULL ? operand : clause->filter;
	DecimalList amounts = {0};

	if (clause->syntax->operands == OPERANDS_NONE)
		return degree_amounts(constraint, clause);
	if (operand != NULL && !operand->is_presence)
		return attribute_take_numbers(operand, allow_negative);
	for (int vertex = 0; counted != NULL && vertex < constraint->vertices->count; vertex++)
	{
		host_tick_at(vertex);
		decimal_list_append(&amounts,
		                    &(Decimal){.mantissa = DatumGetBool(counted->values[vertex])});
	}
	return amounts;
}

static Decimal
factor_of(const SetConstraint *constraint, const Summand *summand)
{
	const Const *given =
		summand->factor != NULL ? clause_constant(constraint, summand->factor, NUMERICOID) : NULL;
	Decimal factor = {.mantissa = 1};

	if (given != NULL &&
	    (!is_number_type(given->consttype) ||
	     decimal_read(given->constvalue, given->consttype, &factor) != NUMBER_FINITE))
		clause_reject(constraint, summand->factor,
		              is_number_type(given->consttype) ? ERRCODE_INVALID_PARAMETER_VALUE
		                                               : ERRCODE_DATATYPE_MISMATCH,
		              "the factor must be a finite number", "Write it as in 1.1 * sum(e).");
	return summand->is_negated ? decimal_negated(factor) : factor;
}

/* In decimals, where SQL's own arithmetic could round or overflow. */
static DecimalList
balance_amounts(const SetConstraint *constraint, const Clause *clause)
{
	DecimalList totals = {0};
	ListCell *cell;

	foreach (cell, clause->summands)
	{
		const Summand *summand = lfirst(cell);
		Decimal factor = factor_of(constraint, summand);
		DecimalList amounts = clause_amounts(constraint, summand->clause, true);
		DecimalList next = decimal_list_with_room(constraint->vertices->count);

		for (int vertex = 0; vertex < constraint->vertices->count; vertex++)
		{
			Decimal amount = decimal_list_get_or_one(&amounts, vertex);
			Decimal share = decimal_multiply(&factor, &amount);
			Decimal before = totals.count > 0 ? decimal_list_get(&totals, vertex) : (Decimal){0};
			Decimal total = decimal_add(&before, &share);

			host_tick(8);
			decimal_list_append(&next, &total);
			decimal_free(&share);
		}
		decimal_list_free(&amounts);
		decimal_list_free(&totals);
		totals = next;
	}
	return totals;
}

DecimalList
budget_amounts(SetConstraint *budget)
{
	return clause_amounts(budget, budget->root, false);
}

/* On kept vertices, the bound is the least that must stay, and the rest may be taken away. */
static Condition *
limit_total(const SetConstraint *constraint, const DecimalList *amounts, const Bound *bound)
{
	TotalLimit *total = total_limit_create(amounts, constraint->vertices->count);
	Decimal limit = *bound_at(bound, bound->nparts);

	if (bound->nparts > 0)
	{
		total_limit_by_part(total, bound);
		return condition_term(total->term);
	}
	if (constraint->on_kept)
		limit = decimal_subtract(&total->limit, &limit);
	return total_limit_set(total, &limit, bound->strict) ? condition_term(total->term)
	                                                     : condition_size(0);
}

static bool
has_negative_amount(const SetConstraint *constraint, const Clause *clause)
{
	for (size_t vertex = 0; vertex < clause->amounts->count; vertex++)
	{
		host_tick_at(vertex);
		if (decimal_list_get(clause->amounts, vertex).mantissa >= 0)
			continue;
		if (!constraint->on_parts || !clause->is_on_top)
			attribute_reject_value(
				clause->operands[0], (int) vertex, "negative",
				constraint->on_parts
					? "A sum with values under 0 must be joined to the other terms by AND."
					: "The values must be at least 0. greatest(x, 0) ignores negative ones, and ssfm_partition takes them in \"subject_to\".");
		return true;
	}
	return false;
}

Condition *
build_sum(SetConstraint *constraint, Clause *clause)
{
	DecimalList amounts = clause->summands != NIL ? balance_amounts(constraint, clause)
	                                              : clause_amounts(constraint, clause, true);

	clause->amounts = host_copy(&amounts, 1, sizeof(amounts));

	bool is_signed = has_negative_amount(constraint, clause);
	Bound most =
		clause->bound.raw != NULL ? *limit_numbers(constraint, clause, &clause->bound) : (Bound){0};

	if (is_signed || clause->floor.raw != NULL)
		clause_constrain_parts(
			constraint, clause,
			(PartConstraint){PART_TOTAL, clause->amounts, .most = is_signed ? most : (Bound){0}});
	if (is_signed || most.values == NULL)
		return condition_size(INT_MAX);
	if (clause->syntax->operands != OPERANDS_STAR || clause->filter != NULL || most.nparts > 0)
		return limit_total(constraint, clause->amounts, &most);
	return condition_size(clamp_count(constraint->on_kept
	                                      ? constraint->vertices->count - bound_least(&most, 0, 0)
	                                      : bound_most(&most, 0, 0)));
}

/* 1 for each vertex whose operand has the given outcome. */
static DecimalList
count_outcomes(const Attribute *operand, bool outcome)
{
	DecimalList amounts = {0};

	attribute_require_boolean(operand);
	for (int vertex = 0; vertex < operand->count; vertex++)
	{
		bool counts =
			attribute_applies(operand, vertex) && DatumGetBool(operand->values[vertex]) == outcome;

		host_tick_at(vertex);
		decimal_list_append(&amounts, &(Decimal){.mantissa = counts});
	}
	return amounts;
}

static const Decimal zero = {0};

Condition *
forbid_amounts(const SetConstraint *constraint, DecimalList amounts)
{
	return limit_total(constraint, host_copy(&amounts, 1, sizeof(amounts)), &(Bound){&zero});
}

Condition *
build_every(SetConstraint *constraint, Clause *clause)
{
	if (clause->uses_parts)
		return build_every_by_part(constraint, clause);
	return forbid_amounts(constraint, count_outcomes(clause->operands[0], false));
}

Condition *
build_bool_or(SetConstraint *constraint, Clause *clause)
{
	DecimalList outcomes = count_outcomes(clause->operands[0], true);
	const DecimalList *amounts = host_copy(&outcomes, 1, sizeof(outcomes));
	Bound some = {&zero, 0, true};

	if (constraint->on_kept)
		return limit_total(constraint, amounts, &some);
	clause_constrain_parts(constraint, clause,
	                       (PartConstraint){PART_TOTAL, amounts, .least = some});
	return condition_size(INT_MAX);
}
