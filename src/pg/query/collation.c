/* The collations of analyzed expressions. */
#include "pg/server.h"

#include "catalog/pg_collation.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "parser/parse_collate.h"

#include "pg/query/collation.h"

/* Fixed in the catalog, but not named by every release's headers. */
#ifndef POSIX_COLLATION_OID
#define POSIX_COLLATION_OID 951
#endif

/*
 * The parser keeps no record of a collation's rank, so it is asked to choose between two. Only an
 * explicit one prevails over another that is not the default.
 */
bool
has_explicit_collation(ParseState *parser, Node *expression)
{
	assign_expr_collations(parser, expression);

	Oid own = exprCollation(expression);
	Const *rival =
		makeNullConst(TEXTOID, -1, own == C_COLLATION_OID ? POSIX_COLLATION_OID : C_COLLATION_OID);

	return OidIsValid(own) &&
	       select_common_collation(parser, list_make2(expression, rival), true) == own;
}

static bool
has_loose_collation(Node *node, void *context)
{
	if (node == NULL)
		return false;
	if (IsA(node, Query))
		return query_tree_walker((Query *) node, has_loose_collation, context, 0);

	/* Where a collation comes from. */
	Oid collation = IsA(node, Var) || IsA(node, Const) || IsA(node, CollateExpr) ||
	                        IsA(node, CoerceToDomain) || IsA(node, FieldSelect)
	                    ? exprCollation(node)
	                    : InvalidOid;

	return (OidIsValid(collation) && !get_collation_isdeterministic(collation)) ||
	       expression_tree_walker(node, has_loose_collation, context);
}

Oid
collation_for_equality(Node *expression)
{
	if (OidIsValid(exprCollation(expression)) || has_loose_collation(expression, NULL))
		return exprCollation(expression);
	return get_typcollation(exprType(expression));
}

Node *
with_collation(Node *value, bool says_collate, int location)
{
	if (!says_collate || !OidIsValid(exprCollation(value)))
		return value;

	CollateExpr *collate = makeNode(CollateExpr);

	collate->arg = (Expr *) value;
	collate->collOid = exprCollation(value);
	collate->location = location;
	return (Node *) collate;
}
