/* The terms of "subject_to" and the measures of "objective" both start here. */
#include "pg/server.h"

#include "base/container/labels.h"
#include "base/number/degrees.h"
#include "pg/term/quantity.h"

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

DecimalList
budget_amounts(SetConstraint *budget)
{
	return clause_amounts(budget, budget->root, false);
}

Decimal
constant_number(const SetConstraint *constraint, Node *raw, const char *what)
{
	const Const *given = clause_constant(constraint, raw, NUMERICOID);
	Decimal number;

	if (!is_number_type(given->consttype) ||
	    decimal_read(given->constvalue, given->consttype, &number) != NUMBER_FINITE)
		clause_reject(constraint, raw,
		              is_number_type(given->consttype) ? ERRCODE_INVALID_PARAMETER_VALUE
		                                               : ERRCODE_DATATYPE_MISMATCH,
		              psprintf("the %s must be a finite number", what),
		              "Write it as in 1.1 * sum(e).");
	return number;
}

/* Sets the one or the other. */
static const PairAmounts *
amounts_of_call(SetConstraint *constraint, const Clause *clause, DecimalList *plain)
{
	if (clause->pair != NULL)
		return clause_pairs(constraint, clause, plain);
	*plain = clause_amounts(constraint, clause, true);
	return NULL;
}

/* In decimals, where SQL's own arithmetic could round or overflow. */
static const PairAmounts *
amounts_of_balance(SetConstraint *constraint, const Clause *clause, DecimalList *totals)
{
	int n = constraint->vertices->count;
	const PairAmounts *pairs = NULL;
	ListCell *cell;

	*totals = decimal_list_with_room(n);
	for (int vertex = 0; vertex < n; vertex++)
		decimal_list_append(totals, &(Decimal){0});
	foreach (cell, clause->summands)
	{
		const Summand *summand = lfirst(cell);
		Decimal factor = summand->factor != NULL
		                     ? constant_number(constraint, summand->factor, "factor")
		                     : (Decimal){1};
		DecimalList amounts;
		const PairAmounts *own = amounts_of_call(constraint, summand->clause, &amounts);

		factor = summand->is_negated ? decimal_negated(factor) : factor;

		PairAmounts *sum = add_pairs(constraint, pairs, totals, &factor, own, &amounts);

		decimal_list_free(&amounts);
		decimal_list_free(totals);
		*totals = sum->moving;
		pairs = pairs != NULL || own != NULL ? sum : NULL;
	}
	return pairs;
}

/* Parts whose value is NULL are one group, as in SQL. */
Grouping
grouping_of(const SetConstraint *constraint, const PartWindow *window)
{
	if (window == NULL)
		return (Grouping){0};

	int nparts = constraint->parts->count;
	int *group = NEW_ZEROED(int, nparts);
	ListCell *cell;

	foreach (cell, window->keys)
	{
		const Attribute *key = lfirst(cell);
		int *codes = attribute_codes(key, dictionary_for(key, key->type, key->collation));

		for (int part = 0; part < nparts; part++)
			codes[part] = attribute_applies(key, part) ? codes[part] : nparts;
		group = overlay_labels(group, nparts, codes, nparts + 1, nparts);
		host_free(codes);
	}

	int count = renumber_labels(group, nparts, nparts);

	return (Grouping){group, count, buckets_by_label(group, nparts, count)};
}

void
require_same_in_groups(const SetConstraint *constraint, const Node *place, const Bound *numbers,
                       const Grouping *groups, const char *what)
{
	for (int part = 0; groups->of != NULL && part < numbers->nparts; part++)
	{
		int first = first_part_of(groups, groups->of[part]);

		host_tick(2);
		if (decimals_compare(bound_at(numbers, part), bound_at(numbers, first)) != 0)
			clause_reject(
				constraint, place, ERRCODE_INVALID_PARAMETER_VALUE,
				psprintf("the %s differs between parts %s and %s, which are of one group", what,
			             ids_text(constraint->parts->ids, first),
			             ids_text(constraint->parts->ids, part)),
				"Give the parts a column with the group's value, such as sum(gb) OVER (PARTITION BY zone).");
	}
}

void
constrain_holders(const SetConstraint *constraint, Clause *clause, Quantity quantity,
                  bool is_signed)
{
	static const Decimal none = {0};
	PartConstraint limits = {quantity, .most = clause->bound.numbers,
	                         .spares_empty = !is_signed && clause->floor.raw == NULL};

	if (quantity.kind == QUANTITY_CROWDING)
	{
		int nparts = limits.most.nparts;
		Decimal *allowed = NEW_ARRAY(Decimal, nparts + 1);

		for (int part = 0; part <= nparts; part++)
			allowed[part] = (Decimal){clamp_count(bound_most(&limits.most, part, 0))};
		limits.of.allowed = (Bound){allowed, nparts};
		limits.most = (Bound){&none};
	}
	clause_constrain_parts(constraint, clause, limits);
	require_same_in_groups(constraint, clause->bound.raw, &clause->bound.numbers, &quantity.groups,
	                       "bound");
	require_same_in_groups(constraint, clause->floor.raw, &clause->floor.numbers, &quantity.groups,
	                       "bound");
}

Ids *
dictionary_for(const Attribute *operand, Oid type, Oid collation)
{
	if (!type_can_be_sorted(type))
		attribute_reject_type(operand, "of a type that can be sorted",
		                      type_is_array(operand->type) ? "Cast it to text[]."
		                                                   : "Cast it to text.");
	return ids_create((IdType){type, collation, operand->role});
}

/* Records the codes in the clause. Returns how many there are. */
static int
find_codes(Clause *clause)
{
	const Attribute *operand = clause->operands[0];
	Ids *dictionary = dictionary_for(operand, operand->type, operand->collation);
	int *codes = attribute_codes(operand, dictionary);

	for (int vertex = 0; vertex < operand->count; vertex++)
		codes[vertex] = attribute_applies(operand, vertex) ? codes[vertex] : -1;
	clause->codes = codes;
	return dictionary->count;
}

Quantity
clause_quantity(SetConstraint *constraint, Clause *clause)
{
	Quantity quantity = {.groups = grouping_of(constraint, clause->window)};
	DecimalList amounts;

	if (clause->syntax->operands == OPERANDS_DISTINCT ||
	    clause->syntax->operands == OPERANDS_NULLABLE)
	{
		quantity.kind =
			clause->syntax->operands == OPERANDS_DISTINCT ? QUANTITY_DISTINCT : QUANTITY_CROWDING;
		quantity.ncodes = find_codes(clause);
		quantity.codes = clause->codes;
		return quantity;
	}
	quantity.pairs = clause->summands != NIL ? amounts_of_balance(constraint, clause, &amounts)
	                                         : amounts_of_call(constraint, clause, &amounts);
	if (quantity.pairs == NULL)
		quantity.amounts = clause->amounts = host_copy(&amounts, 1, sizeof(amounts));
	return quantity;
}
