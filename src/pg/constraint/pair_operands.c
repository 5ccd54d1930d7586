/* The argument and the FILTER become one expression, which is 0 where the filter is not true. */
#include "pg/server.h"

#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"

#include "pg/constraint/pair_operands.h"
#include "pg/constraint/part_columns.h"

void
require_table_of_parts(const SetConstraint *constraint, const Node *place)
{
	if (constraint->parts == NULL)
		clause_reject(constraint, place, ERRCODE_UNDEFINED_TABLE, "there is no table of parts",
		              "Name one in the \"parts\" argument of ssfm_assign or ssfm_score.");
}

/* It may yet be a column of a subquery. */
static bool
names_moved(Node *node, void *context)
{
	if (node == NULL)
		return false;
	if (!IsA(node, ColumnRef))
		return raw_expression_tree_walker(node, names_moved, context);

	const List *fields = ((ColumnRef *) node)->fields;

	return list_length(fields) == 1 && IsA(linitial(fields), String) &&
	       strcmp(strVal(linitial(fields)), MOVED_COLUMN) == 0;
}

static Node *
integer_at(int value, int location)
{
	A_Const *constant = makeNode(A_Const);

	constant->val.ival = *makeInteger(value);
	constant->location = location;
	return (Node *) constant;
}

static Node *
or_zero(Node *condition, Node *value)
{
	CaseExpr *choice = makeNode(CaseExpr);
	CaseWhen *when = makeNode(CaseWhen);

	when->expr = (Expr *) condition;
	when->result = (Expr *) value;
	when->location = choice->location = exprLocation(value);
	choice->args = list_make1(when);
	choice->defresult = (Expr *) integer_at(0, choice->location);
	return (Node *) choice;
}

/* Unlike IS NOT NULL, this counts a row whatever its fields are. */
static Node *
is_present(Node *value)
{
	A_Const *null = makeNode(A_Const);

	null->isnull = true;
	null->location = -1;
	return (Node *) makeSimpleA_Expr(AEXPR_DISTINCT, "=", value, (Node *) null,
	                                 exprLocation(value));
}

static Node *
amount_of_pair(const Clause *clause)
{
	const FuncCall *call = clause->call;
	Node *amount = clause->syntax->operands == OPERANDS_ONE ? linitial(call->args)
	                                                        : integer_at(1, call->location);

	if (clause->syntax->operands == OPERANDS_PRESENCE)
		amount = or_zero(is_present(linitial(call->args)), amount);
	return copyObject(call->agg_filter != NULL ? or_zero(call->agg_filter, amount) : amount);
}

static Attribute *
want_amounts(SetConstraint *constraint, const Clause *clause, PairOperand *pair,
             bool has_part_columns)
{
	const char *role = psprintf("the argument of %s()", clause->syntax->name);
	Node *raw = amount_of_pair(clause);
	Attribute *amounts = vertices_want(
		constraint->vertices, &constraint->argument,
		has_part_columns ? expression_for_each_part(constraint, raw, role, pair) : raw, role, NULL);

	amounts->is_of_pairs = has_part_columns;
	return amounts;
}

PairOperand *
parse_pair_operand(SetConstraint *constraint, const Clause *clause)
{
	Vertices *vertices = constraint->vertices;

	if (!constraint->on_parts || clause->syntax->build != build_sum ||
	    clause->syntax->operands == OPERANDS_NONE)
		return NULL;

	Node *raw = amount_of_pair(clause);
	const Node *column = vertices_are_named(vertices, PARTS_ALIAS) ? NULL : find_part_column(raw);
	bool has_moved = vertices->offers_moved && names_moved(raw, NULL) &&
	                 find_column(&vertices->columns, MOVED_COLUMN) == NO_COLUMN;

	if (column == NULL && !has_moved)
		return NULL;
	if (column != NULL)
		require_table_of_parts(constraint, column);

	PairOperand *pair = host_copy(&(PairOperand){.nclasses = 1}, 1, sizeof(PairOperand));

	pair->moving = want_amounts(constraint, clause, pair, column != NULL);
	if (!has_moved)
		return pair;
	pair->staying = want_amounts(constraint, clause, pair, column != NULL);
	pair->moving->moved = makeBoolConst(true, false);
	pair->staying->moved = makeBoolConst(false, false);
	return pair;
}

PartWindow *
parse_window(SetConstraint *constraint, const FuncCall *call)
{
	const WindowDef *over = call->over;
	ListCell *cell;

	if (over == NULL)
		return NULL;
	if (over->name != NULL || over->refname != NULL || over->orderClause != NIL ||
	    over->frameOptions != FRAMEOPTION_DEFAULTS)
		argument_reject(&constraint->argument, over->location, ERRCODE_SYNTAX_ERROR,
		                "OVER takes only PARTITION BY here",
		                "Write it as in OVER (PARTITION BY part.zone).");
	require_table_of_parts(constraint, (const Node *) call);

	PartWindow *window = host_copy(&(PartWindow){over}, 1, sizeof(PartWindow));

	foreach (cell, over->partitionClause)
	{
		Attribute *key = vertices_want(constraint->parts, &constraint->argument, lfirst(cell),
		                               "the key of PARTITION BY", NULL);

		key->skips_nulls = true;
		window->keys = lappend(window->keys, key);
	}
	return window;
}
