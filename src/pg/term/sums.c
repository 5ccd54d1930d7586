/* Terms that come down to a sum: count, sum, every, bool_or, max and min. */
#include "pg/server.h"

#include "catalog/pg_namespace.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "parser/parse_collate.h"
#include "parser/parse_oper.h"
#include "utils/syscache.h"
#include "utils/typcache.h"

#include "family/terms.h"
#include "pg/term/clause.h"

/* By vertex: the operand of a sum, or whether a count counts it; 0 where filtered out. */
static DecimalList
clause_amounts(const SetConstraint *constraint, const Clause *clause)
{
	Attribute *operand = clause->operands[0];
	const Attribute *counted = operand != NULL ? operand : clause->filter;
	DecimalList amounts = {0};

	if (operand != NULL && !operand->is_presence)
		return attribute_take_numbers(operand, false);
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
	return clause_amounts(budget, budget->root);
}

/* On kept vertices, `limit` is the least that must stay, and the rest may be taken away. */
static Condition *
limit_total(const SetConstraint *constraint, const DecimalList *amounts, Decimal limit, bool strict)
{
	TotalLimit *total = total_limit_create(amounts, constraint->vertices->count);

	if (constraint->on_kept)
		limit = decimal_subtract(&total->limit, &limit);
	return total_limit_set(total, &limit, strict) ? condition_term(total->term) : condition_size(0);
}

Condition *
build_sum(SetConstraint *constraint, Clause *clause)
{
	DecimalList amounts = clause_amounts(constraint, clause);
	const Const *bound = clause_bound(constraint, clause, NUMERICOID);

	clause->amounts = host_copy(&amounts, 1, sizeof(amounts));
	return limit_total(constraint, clause->amounts, clause_decimal_bound(constraint, clause, bound),
	                   clause->strict);
}

Condition *
build_count(SetConstraint *constraint, Clause *clause)
{
	if (clause->filter != NULL)
		return build_sum(constraint, clause);

	Wide limit = clause_limit(constraint, clause);

	clause->amounts = NEW_ZEROED(DecimalList, 1);
	return condition_size(
		clamp_count(constraint->on_kept ? constraint->vertices->count - limit : limit));
}

/* A real is compared as the decimal that it stands for; SQL would widen 0.3 to 0.30000001. */
static Datum
widened(Datum value, Oid type)
{
	return type == FLOAT4OID ? Float8GetDatum(widen_as_decimal(DatumGetFloat4(value))) : value;
}

/* 1 for each vertex whose operand, or `test` of its operand, has the given outcome. */
static DecimalList *
count_outcomes(const SetConstraint *constraint, const Attribute *operand, Formula *test,
               bool outcome)
{
	DecimalList amounts = {0};

	if (test == NULL)
		attribute_require_boolean(operand);
	for (int vertex = 0; vertex < constraint->vertices->count; vertex++)
	{
		bool applies = attribute_applies(operand, vertex);
		Datum value = operand->values[vertex];
		bool is_null = false;

		host_tick(8);
		if (applies && test != NULL)
			value = formula_evaluate(test, widened(value, operand->type), 0, &is_null);
		decimal_list_append(
			&amounts,
			&(Decimal){.mantissa = applies && (!is_null && DatumGetBool(value)) == outcome});
	}
	return host_copy(&amounts, 1, sizeof(amounts));
}

Condition *
build_every(SetConstraint *constraint, Clause *clause)
{
	return limit_total(constraint, count_outcomes(constraint, clause->operands[0], NULL, false),
	                   (Decimal){0}, false);
}

Condition *
build_bool_or(SetConstraint *constraint, Clause *clause)
{
	return limit_total(constraint, count_outcomes(constraint, clause->operands[0], NULL, true),
	                   (Decimal){0}, true);
}

/* Where the type's own comparisons are, whatever the search path: citext's are not text's. */
static char *
schema_of_ordering(Oid type)
{
	Oid less_than = lookup_type_cache(type, TYPECACHE_LT_OPR)->lt_opr;

	return get_namespace_name(OidIsValid(less_than) ? get_func_namespace(get_opcode(less_than))
	                                                : PG_CATALOG_NAMESPACE);
}

/* Failing the type's own operator, the built-in one that SQL would reach by a cast. */
static List *
operator_for(const Clause *clause, Oid left, Oid right)
{
	bool at_most = clause->syntax->comparison == COMPARE_AT_MOST;
	String *symbol = makeString(psprintf("%s%s", at_most ? "<" : ">", clause->strict ? "" : "="));
	List *own = list_make2(makeString(schema_of_ordering(left)), symbol);
	Operator found = oper(NULL, own, left, right, true, -1);

	if (found == NULL)
		return list_make2(makeString("pg_catalog"), symbol);
	ReleaseSysCache(found);
	return own;
}

static Formula *
comparison_with(const SetConstraint *constraint, const Clause *clause, Const *bound)
{
	const Attribute *operand = clause->operands[0];
	Oid type = operand->type == FLOAT4OID ? FLOAT8OID : operand->type;
	Oid collation =
		OidIsValid(operand->collation) ? operand->collation : get_typcollation(operand->type);
	Node *left = with_collation(formula_argument(1, type, collation), operand->raw);
	ParseState *parser = make_parsestate(NULL);
	ErrorContextCallback scope;

	if (bound->consttype == FLOAT4OID)
		bound = makeConst(FLOAT8OID, -1, InvalidOid, sizeof(float8),
		                  widened(bound->constvalue, FLOAT4OID), false, true);
	argument_enter(&scope, &constraint->argument);
	parser->p_sourcetext = constraint->argument.text;

	Node *test = (Node *) make_op(parser, operator_for(clause, type, bound->consttype), left,
	                              with_collation((Node *) bound, clause->bound), NULL,
	                              exprLocation(clause->bound));

	assign_expr_collations(parser, test);
	argument_leave(&scope);
	argument_require_portable(&constraint->argument, test);
	if (exprType(test) != BOOLOID || expression_returns_set(test))
		attribute_reject_type(operand, "of a type with an ordering",
		                      "Cast it to a number, a date or text.");
	return formula_create(test);
}

/* max(e) <= c is every(e <= c). */
Condition *
build_extremum(SetConstraint *constraint, Clause *clause)
{
	Const *bound = clause_bound(constraint, clause, InvalidOid);
	Formula *test = comparison_with(constraint, clause, bound);

	return limit_total(constraint, count_outcomes(constraint, clause->operands[0], test, false),
	                   (Decimal){0}, false);
}
