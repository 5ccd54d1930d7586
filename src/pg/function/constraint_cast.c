/*
 * The cast from text to ssfm_constraint. The planner replaces it by what postgres_fdw can ship:
 * a constant where the text is built from constants, and else a relabelling.
 */
#include "pg/server.h"

#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "nodes/supportnodes.h"
#include "optimizer/optimizer.h"
#include "utils/fmgroids.h"

#include "pg/type/numbers.h"
#include "pg/type/spelling.h"

SQL_FUNCTION(ssfm_constraint_cast);

Datum
ssfm_constraint_cast(PG_FUNCTION_ARGS)
{
	PG_RETURN_DATUM(PG_GETARG_DATUM(0));
}

/* format() and concat() are stable only because some types print by the settings. */
static bool
may_vary(Oid function, void *context)
{
	return function != F_FORMAT_TEXT && function != F_FORMAT_TEXT_ANY && function != F_CONCAT &&
	       function != F_CONCAT_WS && function != F_TEXTCAT;
}

static bool
needs_execution(Node *node, void *context)
{
	if (IsA(node, Const))
	{
		Oid type = exprType(node);

		return !is_integer_type(type) && !is_text_type(type) && type != NUMERICOID &&
		       type != BOOLOID && type != UNKNOWNOID;
	}
	if (!IsA(node, FuncExpr) && !IsA(node, OpExpr) && !IsA(node, RelabelType))
		return true;
	return check_functions_in_node(node, may_vary, NULL) ||
	       expression_tree_walker(node, needs_execution, context);
}

SQL_FUNCTION(ssfm_constraint_support);

Datum
ssfm_constraint_support(PG_FUNCTION_ARGS)
{
	Node *request = (Node *) PG_GETARG_POINTER(0);

	if (!IsA(request, SupportRequestSimplify))
		PG_RETURN_POINTER(NULL);

	const FuncExpr *cast = ((SupportRequestSimplify *) request)->fcall;
	Expr *text = linitial(cast->args);

	if (!needs_execution((Node *) text, NULL))
		text = evaluate_expr(text, TEXTOID, -1, exprCollation((Node *) text));
	PG_RETURN_POINTER(
		makeRelabelType(text, cast->funcresulttype, -1, InvalidOid, COERCE_IMPLICIT_CAST));
}
