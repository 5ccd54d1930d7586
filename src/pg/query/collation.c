/* The parser keeps no record of a collation's rank, so it is asked to choose between two. */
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

/* Only an explicit collation prevails over another one that is not the default. */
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
