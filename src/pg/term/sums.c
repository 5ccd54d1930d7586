/* Terms that come down to a sum: count, sum, volume, every and bool_or. */
#include "pg/server.h"

#include "constraint/term/terms.h"
#include "pg/term/quantity.h"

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
				clause->pair != NULL ? clause->pair->moving : clause->operands[0], (int) vertex,
				"negative",
				constraint->on_parts
					? "A sum with values under 0 must be joined to the other terms by AND."
					: "The values must be at least 0. greatest(x, 0) ignores negative ones, and ssfm_partition takes them in \"subject_to\".");
		return true;
	}
	return false;
}

/* Under OR it can only be a filter, which must be hereditary. */
static Condition *
build_pair_sum(SetConstraint *constraint, Clause *clause, Quantity quantity, Bound most)
{
	int nparts = constraint->parts != NULL ? constraint->parts->count : 0;
	bool is_signed = false;

	for (int stays = 0; stays < 2; stays++)
	{
		const DecimalList *amounts = stays ? &quantity.pairs->staying : &quantity.pairs->moving;

		for (size_t i = 0; i < amounts->count; i++)
		{
			host_tick_at(i);
			is_signed |= decimal_list_get(amounts, i).mantissa < 0;
		}
	}
	if (clause->is_on_top)
	{
		constrain_holders(constraint, clause, quantity, is_signed);
		return condition_size(INT_MAX);
	}
	if (is_signed || constraint->parts == NULL)
		clause_reject(constraint, (Node *) clause->call, ERRCODE_FEATURE_NOT_SUPPORTED,
		              is_signed ? "under OR, a sum cannot have values under 0"
		                        : "under OR, moved needs a table of parts",
		              "Join the term to the others by AND.");
	return condition_term(pair_sum_term(quantity.pairs, &most, nparts));
}

/* What a group may have, each of its parts may. So an upper limit on groups is a term too. */
Condition *
build_sum(SetConstraint *constraint, Clause *clause)
{
	Quantity quantity = clause_quantity(constraint, clause);
	bool is_signed = quantity.pairs == NULL && has_negative_amount(constraint, clause);
	Bound most =
		clause->bound.raw != NULL ? *limit_numbers(constraint, clause, &clause->bound) : (Bound){0};

	if (quantity.pairs != NULL)
		return build_pair_sum(constraint, clause, quantity, most);
	if (!is_plain(&quantity))
		constrain_holders(constraint, clause, quantity, is_signed);
	else if (is_signed || clause->floor.raw != NULL)
		clause_constrain_parts(constraint, clause,
		                       (PartConstraint){quantity, .most = is_signed ? most : (Bound){0}});
	if (is_signed || most.values == NULL)
		return condition_size(INT_MAX);
	if (clause->syntax->operands != OPERANDS_STAR || clause->amounts->count > 0 || most.nparts > 0)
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
	                       (PartConstraint){{QUANTITY_TOTAL, amounts}, .least = some});
	return condition_size(INT_MAX);
}
