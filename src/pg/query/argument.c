/* The server's parser reads every argument. No SQL text of the caller's is pasted into ours. */
#include "pg/server.h"

#include "catalog/namespace.h"
#include "mb/pg_wchar.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "parser/parse_collate.h"
#include "parser/parse_expr.h"
#include "parser/parser.h"
#include "parser/scansup.h"
#include "utils/regproc.h"

#include "pg/query/argument.h"
#include "pg/query/collation.h"
#include "pg/query/query.h"
#include "pg/runtime/run.h"

#define MAX_EXPRESSION_BYTES 100000

static void
point_into_argument(void *opaque)
{
	const Argument *argument = opaque;
	int position = geterrposition();

	if (position > 0)
	{
		errposition(0);
		internalerrposition(position);
		internalerrquery(argument->text);
	}
	errcontext("argument \"%s\"", argument->name);
}

void
argument_enter(ErrorContextCallback *scope, const Argument *argument)
{
	*scope = (ErrorContextCallback){error_context_stack, point_into_argument,
	                                unconstify(Argument *, argument)};
	error_context_stack = scope;
}

void
argument_leave(const ErrorContextCallback *scope)
{
	error_context_stack = scope->previous;
}

void
argument_reject(const Argument *argument, int location, int code, const char *message,
                const char *hint)
{
	ErrorContextCallback scope;

	argument_enter(&scope, argument);
	ereport(ERROR, errcode(code), errmsg("%s", message), errhint("%s", hint),
	        errposition(pg_mbstrlen_with_len(argument->text, Max(location, 0)) + 1));
}

void
argument_refuse_unportable(const Argument *argument, Unportable part)
{
	if (argument->portability != NULL && part.what != NULL)
		argument_reject(argument, part.location, ERRCODE_FEATURE_NOT_SUPPORTED,
		                psprintf("\"%s\" uses %s, which may mean something else on a shard",
		                         argument->name, part.what),
		                PORTABILITY_HINT);
}

void
argument_require_portable(const Argument *argument, Node *expression)
{
	if (argument->portability == NULL)
		return;
	assign_expr_collations(NULL, expression);
	argument_refuse_unportable(argument, find_unportable_part(expression, argument->portability));
}

/* The text without a trailing semicolon if it is one dotted name, else NULL. */
static char *
as_name(const char *text)
{
	const char *at = text;
	bool quoted = false;

	while (scanner_isspace(*at))
		at++;

	const char *start = at;

	for (; *at != '\0' &&
	       (quoted || isalnum((unsigned char) *at) || IS_HIGHBIT_SET(*at) || strchr("\"._$", *at));
	     at++)
		quoted ^= *at == '"';
	if (at == start || at[strspn(at, "; \t\r\n")] != '\0')
		return NULL;
	return pnstrdup(start, at - start);
}

static bool
writes(Node *node, void *context)
{
	if (node == NULL)
		return false;
	if (IsA(node, CommonTableExpr) && !IsA(((CommonTableExpr *) node)->ctequery, SelectStmt))
		return true;
	return IsA(node, LockingClause) || IsA(node, IntoClause) ||
	       raw_expression_tree_walker(node, writes, context);
}

static Node *
parse_query(const Argument *argument)
{
	List *statements = raw_parser(argument->text, RAW_PARSE_DEFAULT);

	if (list_length(statements) != 1)
		ereport(ERROR, errcode(ERRCODE_SYNTAX_ERROR),
		        errmsg("\"%s\" must be one table name or one query, not %d statements",
		               argument->name, list_length(statements)));

	Node *statement = linitial_node(RawStmt, statements)->stmt;

	if (!IsA(statement, SelectStmt) || writes(statement, NULL))
		ereport(
			ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("\"%s\" must be a query that only reads", argument->name),
			errhint(
				"Use a table name, or SELECT, WITH, VALUES or TABLE without INTO or FOR UPDATE."));
	return statement;
}

Node *
argument_parse_relation(const Argument *argument)
{
	ErrorContextCallback scope;
	const char *name = as_name(argument->text);

	argument_enter(&scope, argument);

	Node *relation = name != NULL ? (Node *) makeRangeVarFromNameList(parse_qualified_name(name))
	                              : parse_query(argument);

	argument_leave(&scope);
	return relation;
}

void
argument_require_short(const Argument *argument)
{
	if (strlen(argument->text) > MAX_EXPRESSION_BYTES)
		ereport(ERROR, errcode(ERRCODE_STATEMENT_TOO_COMPLEX),
		        errmsg("\"%s\" is longer than %d bytes", argument->name, MAX_EXPRESSION_BYTES),
		        errhint("Put long lists of values in a table, and use a subquery."));
}

/* This mode of the parser takes a SELECT without its first word. */
List *
argument_parse_list(const Argument *argument, const char *text, int count, const char *message,
                    const char *hint)
{
	ErrorContextCallback scope;
	List *nodes = NIL;
	ListCell *cell;

	argument_require_short(argument);
	argument_enter(&scope, argument);

	SelectStmt *select =
		(SelectStmt *) linitial_node(RawStmt, raw_parser(text, RAW_PARSE_PLPGSQL_EXPR))->stmt;

	argument_leave(&scope);
	if (list_length(select->targetList) != count || select->distinctClause || select->fromClause ||
	    select->whereClause || select->groupClause || select->havingClause ||
	    select->windowClause || select->sortClause || select->limitCount || select->limitOffset ||
	    select->lockingClause)
		argument_reject(argument,
		                list_length(select->targetList) > count
		                    ? exprLocation(list_nth(select->targetList, count))
		                    : 0,
		                ERRCODE_SYNTAX_ERROR, message, hint);
	foreach (cell, select->targetList)
	{
		const ResTarget *target = lfirst(cell);

		if (target->name != NULL)
			argument_reject(argument, count > 1 ? target->location : 0, ERRCODE_SYNTAX_ERROR,
			                message, hint);
		if (writes(target->val, NULL))
			argument_reject(argument, exprLocation(target->val), ERRCODE_INVALID_PARAMETER_VALUE,
			                psprintf("\"%s\" must only read", argument->name),
			                "Write its subqueries without INTO or FOR UPDATE.");
		nodes = lappend(nodes, target->val);
	}
	return nodes;
}

Node *
argument_parse_expression(const Argument *argument)
{
	return linitial(argument_parse_list(
		argument, argument->text, 1, psprintf("\"%s\" must be a single expression", argument->name),
		"Join conditions with AND or OR. To leave the argument out, pass NULL."));
}

static Node *
transform_with_hint(ParseState *parser, Node *raw, const char *column_hint)
{
	MemoryContext context = CurrentMemoryContext;
	Node *volatile expression = NULL;

	PG_TRY();
	{
		expression = transformExpr(parser, raw, EXPR_KIND_OTHER);
	}
	PG_CATCH();
	{
		MemoryContextSwitchTo(context);

		ErrorData *error = CopyErrorData();

		FlushErrorState();
		if (error->sqlerrcode == ERRCODE_UNDEFINED_COLUMN && error->hint == NULL)
			error->hint = pstrdup(column_hint);
		ReThrowError(error);
	}
	PG_END_TRY();
	return expression;
}

/* An expression that we wrap in a subquery would aggregate over that one's rows. */
static bool
spans_own_rows(Node *node, void *context)
{
	if (node == NULL)
		return false;
	if (!IsA(node, Query))
		return expression_tree_walker(node, spans_own_rows, context);

	const Query *query = (const Query *) node;

	return (query->hasAggs || query->hasWindowFuncs || query->hasTargetSRFs) &&
	       query->rtable != NIL &&
	       strcmp(linitial_node(RangeTblEntry, query->rtable)->eref->aliasname,
	              OWN_SUBQUERY_ALIAS) == 0;
}

Node *
argument_analyze(const Argument *argument, ParseState *parser, Node *raw, const char *column_hint)
{
	ErrorContextCallback scope;

	if (argument->portability != NULL)
		argument_refuse_unportable(argument, find_unportable_syntax(raw, argument->text));
	argument_enter(&scope, argument);
	parser->p_sourcetext = argument->text;

	Node *expression = transform_with_hint(parser, raw, column_hint);

	argument_leave(&scope);
	if (parser->p_hasAggs || parser->p_hasWindowFuncs || expression_returns_set(expression) ||
	    spans_own_rows(expression, NULL))
		argument_reject(argument, exprLocation(raw), ERRCODE_GROUPING_ERROR,
		                "an aggregate, window function or set is not allowed here",
		                "Compute it in a scalar subquery, or as a column of \"vertices\".");
	argument_require_portable(argument, expression);
	return expression;
}

static void
keep_value(void *opaque, const Datum *values, const bool *nulls)
{
	Const *result = opaque;

	result->constisnull = nulls[0];
	if (!nulls[0])
		result->constvalue =
			keep_datum(current_run->context, values[0], result->constbyval, result->constlen);
}

Const *
argument_evaluate(const Argument *argument, Node *raw, bool *says_collate)
{
	ParseState *parser = make_parsestate(NULL);
	Node *expression = argument_analyze(
		argument, parser, raw,
		"A bound cannot depend on a member's columns. Use a constant or a scalar subquery.");

	*says_collate = has_explicit_collation(parser, expression);
	if (IsA(expression, CollateExpr) && exprType(expression) == UNKNOWNOID &&
	    IsA(((CollateExpr *) expression)->arg, Const))
	{
		Const *literal = (Const *) ((CollateExpr *) expression)->arg;

		literal->constcollid = exprCollation(expression);
		return literal;
	}
	if (IsA(expression, Const))
		return (Const *) expression;

	Query *query = query_create(parser, list_make1(expression));
	Const *result = makeNullConst(exprType(expression), -1, exprCollation(expression));

	query_run(query, argument->text, NULL, keep_value, result);
	return result;
}
