/* max(e) <= c is every(e <= c), by the type's own comparison. So is min(e) >= c. */
#include "pg/server.h"

#include "catalog/pg_namespace.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "parser/parse_collate.h"
#include "parser/parse_oper.h"
#include "utils/syscache.h"
#include "utils/typcache.h"

#include "base/container/union_find.h"
#include "constraint/term/terms.h"
#include "pg/query/collation.h"
#include "pg/term/clause.h"

/* A real is compared as the decimal that it stands for; SQL would widen 0.3 to 0.30000001. */
static Datum
widened(Datum value, Oid type)
{
	return type == FLOAT4OID ? Float8GetDatum(widen_as_decimal(DatumGetFloat4(value))) : value;
}

static Oid
widened_type(Oid type)
{
	return type == FLOAT4OID ? FLOAT8OID : type;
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
operator_for(const Clause *clause, bool strict, Oid left, Oid right)
{
	bool at_most = clause->syntax->comparison == COMPARE_AT_MOST;
	String *symbol = makeString(psprintf("%s%s", at_most ? "<" : ">", strict ? "" : "="));
	List *own = list_make2(makeString(schema_of_ordering(left)), symbol);
	Operator found = oper(NULL, own, left, right, true, -1);

	if (found == NULL)
		return list_make2(makeString("pg_catalog"), symbol);
	ReleaseSysCache(found);
	return own;
}

static Node *
comparison_of(const SetConstraint *constraint, const Clause *clause, bool strict, Node *left,
              Node *right)
{
	ParseState *parser = make_parsestate(NULL);
	ErrorContextCallback scope;

	argument_enter(&scope, &constraint->argument);
	parser->p_sourcetext = constraint->argument.text;

	Node *test =
		(Node *) make_op(parser, operator_for(clause, strict, exprType(left), exprType(right)),
	                     left, right, NULL, exprLocation(clause->bound.raw));

	assign_expr_collations(parser, test);
	argument_leave(&scope);
	argument_require_portable(&constraint->argument, test);
	if (exprType(test) != BOOLOID || expression_returns_set(test))
		attribute_reject_type(clause->operands[0], "of a type with an ordering",
		                      "Cast it to a number, a date or text.");
	return test;
}

/* The operand, as argument 1, against the bound. */
static Node *
comparison_with(const SetConstraint *constraint, const Clause *clause, Node *bound)
{
	const Attribute *operand = clause->operands[0];
	Node *left = formula_argument(1, widened_type(operand->type), operand->collation);

	require_collation((IdType){operand->type, exprCollation(operand->expression), operand->role});
	return comparison_of(
		constraint, clause, clause->bound.strict,
		with_collation(left, operand->says_collate, exprLocation(operand->raw)),
		with_collation(bound, clause->bound.says_collate, exprLocation(clause->bound.raw)));
}

static bool
passes(Formula *test, const Attribute *left, int row, const Attribute *right, int other_row)
{
	bool is_null;
	Datum outcome = formula_evaluate(
		test, widened(left->values[row], left->type),
		right != NULL ? widened(right->values[other_row], right->type) : 0, &is_null);

	host_tick(8);
	return !is_null && DatumGetBool(outcome);
}

typedef struct BoundOrder
{
	Formula *is_tighter;
	const Attribute *bounds;
} BoundOrder;

static int
tightest_first(int left, int right, void *context)
{
	const BoundOrder *order = context;

	return passes(order->is_tighter, order->bounds, right, order->bounds, left) -
	       passes(order->is_tighter, order->bounds, left, order->bounds, right);
}

/* The bounds are ordered as the comparison sees them: beside text, citext is text. */
static Formula *
order_of_bounds(const SetConstraint *constraint, const Clause *clause, Oid type, Node *comparison)
{
	Oid compared = exprType(lsecond(castNode(OpExpr, comparison)->args));
	Node *sides[2];

	for (int side = 0; side < 2; side++)
	{
		Oid collation = type_is_collatable(type) ? exprInputCollation(comparison) : InvalidOid;

		sides[side] = formula_argument(side + 1, type, collation);
		if (is_text_type(type) && is_text_type(compared))
			sides[side] = cast_expression(sides[side], compared, COERCION_IMPLICIT);
	}
	return formula_create(comparison_of(constraint, clause, true, sides[0], sides[1]));
}

/* With the parts in order, a vertex needs only the first whose bound it is within. */
static Condition *
build_by_part(const SetConstraint *constraint, const Clause *clause)
{
	const Attribute *operand = clause->operands[0];
	const Attribute *bounds = clause->bound.by_part;
	int nparts = constraint->parts->count;
	Oid type = widened_type(bounds->type);
	Node *comparison =
		comparison_with(constraint, clause, formula_argument(2, type, bounds->collation));
	BoundOrder by_bound = {order_of_bounds(constraint, clause, type, comparison), bounds};
	Formula *test = formula_create(comparison);
	int *order = identity_array(nparts);
	int *first_fit = NEW_ZEROED(int, operand->count);
	Wide *ranks = NEW_ARRAY(Wide, nparts + 1);

	sort_items(order, nparts, tightest_first, &by_bound);
	for (int at = 0; at < nparts; at++)
		ranks[order[at]] = at > 0 && tightest_first(order[at - 1], order[at], &by_bound) == 0
		                       ? ranks[order[at - 1]]
		                       : at;
	ranks[nparts] = nparts - 1;
	for (int vertex = 0; vertex < operand->count; vertex++)
		for (int end = attribute_applies(operand, vertex) ? nparts : 0; first_fit[vertex] < end;)
		{
			int middle = first_fit[vertex] + (end - first_fit[vertex]) / 2;

			if (passes(test, operand, vertex, bounds, order[middle]))
				end = middle;
			else
				first_fit[vertex] = middle + 1;
		}

	Term *term = eligibility_term(first_fit, NULL, nparts);

	term->limit_by_part = ranks;
	return condition_term(term);
}

Condition *
build_extremum(SetConstraint *constraint, Clause *clause)
{
	const Attribute *operand = clause->operands[0];
	DecimalList beyond = {0};

	limit_evaluate(constraint, &clause->bound, InvalidOid);
	if (clause->bound.by_part != NULL)
		return build_by_part(constraint, clause);

	Const *bound = clause->bound.values[0];

	if (bound->consttype == FLOAT4OID)
		bound = makeConst(FLOAT8OID, -1, InvalidOid, sizeof(float8),
		                  widened(bound->constvalue, FLOAT4OID), false, true);

	Formula *test = formula_create(comparison_with(constraint, clause, (Node *) bound));

	for (int vertex = 0; vertex < operand->count; vertex++)
		decimal_list_append(&beyond,
		                    &(Decimal){.mantissa = attribute_applies(operand, vertex) &&
		                                           !passes(test, operand, vertex, NULL, 0)});
	return forbid_amounts(constraint, beyond);
}
