/*
 * An expression for each vertex and part is evaluated only if the pairs are not too many. A window
 * counts the vertices first, so their query still runs once.
 */
#include "pg/server.h"

#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "utils/fmgroids.h"

#include "pg/vertex/pair_guard.h"

void
require_few_pairs(int64 nvertices, int nclasses)
{
	if (nclasses > 0 && nvertices > MAX_PAIRS / nclasses)
		ereport(
			ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
			errmsg("an expression with a part's columns has more than %d million pairs to evaluate",
		           MAX_PAIRS / 1000000),
			errdetail("There are %lld vertices, and those columns have %d distinct values.",
		              (long long) nvertices, nclasses),
			errhint(
				"Use a column that many parts share, such as their zone, or solve the problem in pieces."));
}

Node *
count_of_rows(void)
{
	WindowFunc *count = makeNode(WindowFunc);

	count->winfnoid = F_COUNT_;
	count->wintype = INT8OID;
	count->winref = 1;
	count->winstar = count->winagg = true;
	count->location = -1;
	return (Node *) count;
}

Node *
guarded_by_count(Node *expression, int nclasses)
{
	CaseExpr *choice = makeNode(CaseExpr);
	CaseWhen *when = makeNode(CaseWhen);
	Const *most = makeConst(INT8OID, -1, InvalidOid, sizeof(int64),
	                        Int64GetDatum(MAX_PAIRS / nclasses), false, FLOAT8PASSBYVAL);

	when->expr = (Expr *) makeFuncExpr(F_INT8LE, BOOLOID, list_make2(count_of_rows(), most),
	                                   InvalidOid, InvalidOid, COERCE_EXPLICIT_CALL);
	when->result = (Expr *) expression;
	choice->casetype = exprType(expression);
	choice->args = list_make1(when);
	choice->defresult = (Expr *) makeNullConst(choice->casetype, -1, InvalidOid);
	choice->location = when->location = -1;
	return (Node *) choice;
}

void
add_window_for_count(Query *query)
{
	WindowClause *window = makeNode(WindowClause);

	window->frameOptions = FRAMEOPTION_DEFAULTS;
	window->winref = 1;
	query->windowClause = list_make1(window);
	query->hasWindowFuncs = true;
}
