/* Terms that come down to a sum: count, sum, every, bool_or, max and min. */
#include "pg/server.h"

#include "catalog/pg_namespace.h"
#include "nodes/nodeFuncs.h"
#include "parser/parse_oper.h"
#include "utils/typcache.h"

#include "family/terms.h"
#include "pg/clause.h"

/* By vertex, in units of 10^exponent: the operand, or 1 if there is none; 0 where filtered out. */
static Wide *
clause_amounts(const SetConstraint *constraint, const Clause *clause, int *exponent)
{
	const Vertices *vertices = constraint->vertices;
	Wide *amounts;

	*exponent = 0;
	if (clause->operands[0] != NULL)
	{
		DecimalList numbers = attribute_numbers(clause->operands[0], vertices, false);

		*exponent = decimal_list_exponent(&numbers);
		amounts = decimal_list_units(&numbers, *exponent);
		if (amounts == NULL)
			attribute_reject_range(clause->operands[0]);
		decimal_list_free(&numbers);
		return amounts;
	}
	amounts = NEW_ARRAY(Wide, vertices->count);
	for (int vertex = 0; vertex < vertices->count; vertex++)
	{
		host_tick_at(vertex);
		amounts[vertex] = clause->filter == NULL || DatumGetBool(clause->filter->values[vertex]);
	}
	return amounts;
}

Wide *
budget_amounts(SetConstraint *budget, int *exponent)
{
	return clause_amounts(budget, budget->root, exponent);
}

/* On kept vertices, `limit` is the least that must stay, and the rest may be taken away. */
static Condition *
limit_total(const SetConstraint *constraint, const Wide *amounts, Wide limit)
{
	if (constraint->on_kept)
	{
		limit = -limit;
		for (int vertex = 0; vertex < constraint->vertices->count; vertex++)
		{
			host_tick_at(vertex);
			limit += amounts[vertex];
		}
	}
	return limit < 0 ? condition_size(0)
	                 : condition_term(sum_term(amounts, host_copy(&limit, 1, sizeof(limit))));
}

Condition *
build_sum(SetConstraint *constraint, const Clause *clause)
{
	int exponent;
	const Wide *amounts = clause_amounts(constraint, clause, &exponent);

	return limit_total(constraint, amounts, clause_limit(constraint, clause, exponent));
}

Condition *
build_count(SetConstraint *constraint, const Clause *clause)
{
	if (clause->filter != NULL)
		return build_sum(constraint, clause);

	Wide limit = clause_limit(constraint, clause, 0);

	return condition_size(
		clamp_count(constraint->on_kept ? constraint->vertices->count - limit : limit));
}

/* 1 for each vertex whose operand, or `test` of its operand, has the given outcome. */
static Wide *
count_outcomes(const SetConstraint *constraint, const Attribute *operand, Formula *test,
               bool outcome)
{
	Wide *amounts = NEW_ZEROED(Wide, constraint->vertices->count);

	if (test == NULL)
		attribute_require_boolean(operand);
	for (int vertex = 0; vertex < constraint->vertices->count; vertex++)
	{
		Datum value = operand->values[vertex];
		bool is_null = false;

		host_tick(8);
		if (!attribute_applies(operand, vertex))
			continue;
		if (test != NULL)
			value = formula_evaluate(test, value, 0, &is_null);
		amounts[vertex] = (!is_null && DatumGetBool(value)) == outcome;
	}
	return amounts;
}

Condition *
build_every(SetConstraint *constraint, const Clause *clause)
{
	return limit_total(constraint, count_outcomes(constraint, clause->operands[0], NULL, false), 0);
}

Condition *
build_bool_or(SetConstraint *constraint, const Clause *clause)
{
	return limit_total(constraint, count_outcomes(constraint, clause->operands[0], NULL, true), 1);
}

static Node *
as_printed(Node *value)
{
	if (exprType(value) != FLOAT4OID)
		return value;
	return cast_expression(cast_expression(value, TEXTOID, COERCION_EXPLICIT), FLOAT8OID,
	                       COERCION_EXPLICIT);
}

/* Where the type's own comparisons are, whatever the search path: citext's are not text's. */
static char *
schema_of_ordering(Oid type)
{
	Oid less_than = lookup_type_cache(type, TYPECACHE_LT_OPR)->lt_opr;

	return get_namespace_name(OidIsValid(less_than) ? get_func_namespace(get_opcode(less_than))
	                                                : PG_CATALOG_NAMESPACE);
}

static Formula *
comparison_with(const SetConstraint *constraint, const Clause *clause, Const *bound)
{
	const Attribute *operand = clause->operands[0];
	bool at_most = clause->syntax->comparison == COMPARE_AT_MOST;
	List *name =
		list_make2(makeString(schema_of_ordering(operand->type)),
	               makeString(psprintf("%s%s", at_most ? "<" : ">", clause->strict ? "" : "=")));
	Oid collation =
		OidIsValid(operand->collation) ? operand->collation : get_typcollation(operand->type);
	Node *argument = formula_argument(1, operand->type, collation);
	ParseState *parser = make_parsestate(NULL);
	ErrorContextCallback scope;

	argument_enter(&scope, &constraint->argument);
	parser->p_sourcetext = constraint->argument.text;

	Node *test = (Node *) make_op(parser, name, as_printed(argument), as_printed((Node *) bound),
	                              NULL, exprLocation(clause->bound));

	argument_leave(&scope);
	if (exprType(test) != BOOLOID || expression_returns_set(test))
		attribute_reject_type(operand, "of a type with an ordering",
		                      "Cast it to a number, a date or text.");
	return formula_create(test);
}

/*
 * max(e) <= c is every(e <= c), by the type's own operator. A real is compared as
 * the decimal that it prints as; the operator would widen 0.3 to 0.30000001.
 */
Condition *
build_extremum(SetConstraint *constraint, const Clause *clause)
{
	Const *bound = clause_constant(constraint, clause->bound, InvalidOid);
	Formula *test = comparison_with(constraint, clause, bound);

	return limit_total(constraint, count_outcomes(constraint, clause->operands[0], test, false), 0);
}
