/*
 * Matches the raw parse tree of `subject_to` against the table of terms. Whatever does not match
 * might not be hereditary, and is refused with its position. Only a split takes some that are not.
 */
#include "pg/server.h"

#include "nodes/nodeFuncs.h"

#include "pg/constraint/balance.h"
#include "pg/constraint/constraint.h"
#include "pg/constraint/pair_operands.h"
#include "pg/constraint/part_columns.h"
#include "pg/constraint/vocabulary.h"

void
constraint_refuse_part_columns(const SetConstraint *constraint, Node *raw)
{
	const Node *column = constraint->parts != NULL ? find_part_column(raw) : NULL;

	if (column != NULL && !vertices_are_named(constraint->vertices, PARTS_ALIAS))
		clause_reject(
			constraint, column, ERRCODE_FEATURE_NOT_SUPPORTED, "a part's column cannot stand here",
			"Use it in a bound, as in sum(e) <= part.capacity, in a count or a sum, or in every().");
}

static Attribute *
parse_operand(SetConstraint *constraint, Clause *clause, Node *raw)
{
	Operands kind = clause->syntax->operands;

	if (clause->syntax->build == build_every && constraint->parts != NULL &&
	    find_part_column(raw) != NULL)
	{
		clause->uses_parts = true;
		raw = expression_for_each_part(constraint, raw, "the argument of every()", NULL);
	}
	else
		constraint_refuse_part_columns(constraint, raw);

	Attribute *operand =
		vertices_want(constraint->vertices, &constraint->argument, raw,
	                  psprintf("the argument of %s()", clause->syntax->name), clause->filter);

	operand->is_presence = kind == OPERANDS_PRESENCE;
	operand->skips_nulls = kind == OPERANDS_DISTINCT || kind == OPERANDS_NULLABLE;
	return operand;
}

static EdgeNeed
edge_need_of(const Clause *clause)
{
	if (clause->syntax->operands == OPERANDS_NONE)
		return NEEDS_DEGREES;
	if (clause->syntax->operands != OPERANDS_OTHER_EDGES || clause->call->args != NIL)
		return NEEDS_NOTHING;
	return clause->syntax->build == build_connected ? NEEDS_PIECES : NEEDS_EDGES;
}

static Clause *
parse_call(SetConstraint *constraint, Node *node, bool is_on_top)
{
	ListCell *cell;
	Clause *clause = palloc(sizeof(Clause));

	*clause = (Clause){.kind = CONDITION_TERM,
	                   .syntax = find_syntax(constraint, node, constraint->on_parts && is_on_top),
	                   .call = (FuncCall *) node,
	                   .is_on_top = is_on_top};
	constraint->nshapes += clause->syntax->shape != NULL;
	if (edge_need_of(clause) > constraint->need)
	{
		constraint->need = edge_need_of(clause);
		constraint->own_shape = clause->syntax->name;
	}
	if (clause->call->agg_filter != NULL && clause->syntax->build == build_connected)
		reject_usage(constraint, node);
	if (clause->call->over != NULL && !is_on_top)
		clause_reject(constraint, node, ERRCODE_FEATURE_NOT_SUPPORTED,
		              "a term with OVER cannot stand under OR", "Join it to the others by AND.");
	clause->window = parse_window(constraint, clause->call);
	clause->pair = parse_pair_operand(constraint, clause);
	clause->uses_parts = clause->window != NULL ||
	                     (clause->pair != NULL && (clause->pair->rows != NULL ||
	                                               (!is_on_top && constraint->parts != NULL)));
	if (clause->pair != NULL)
		return clause;
	constraint_refuse_part_columns(constraint, clause->call->agg_filter);
	if (clause->call->agg_filter != NULL)
	{
		Attribute *filter =
			vertices_want(constraint->vertices, &constraint->argument, clause->call->agg_filter,
		                  "the condition of FILTER", NULL);

		filter->is_filter = true;
		clause->filter = filter;
	}
	foreach (cell, clause->syntax->operands < OPERANDS_CONSTANT ? clause->call->args : NIL)
		clause->operands[foreach_current_index(cell)] =
			parse_operand(constraint, clause, lfirst(cell));
	return clause;
}

void
constraint_count_term(SetConstraint *constraint, const Node *node)
{
	if (++constraint->nterms > MAX_TERMS)
		clause_reject(constraint, node, ERRCODE_STATEMENT_TOO_COMPLEX,
		              psprintf("the constraint has more than %d terms", MAX_TERMS),
		              "count_per() and every() can each stand for many terms.");
}

/* It is not hereditary, so it must be a split's, and on top. */
static Clause *
parse_balance(SetConstraint *constraint, List *summands)
{
	Clause *clause = palloc(sizeof(Clause));
	const Summand *first = linitial(summands);
	bool uses_parts = false;
	ListCell *cell;

	foreach (cell, summands)
	{
		Summand *summand = lfirst(cell);

		if (foreach_current_index(cell) > 0)
			constraint_count_term(constraint, summand->call);
		summand->clause = parse_call(constraint, summand->call, true);
		uses_parts |= summand->clause->uses_parts;
		if (!equal(summand->clause->call->over, first->clause->call->over))
			clause_reject(constraint, summand->call, ERRCODE_FEATURE_NOT_SUPPORTED,
			              "the totals of one term must group the parts alike",
			              "Give each the same OVER.");
	}
	*clause = (Clause){.kind = CONDITION_TERM,
	                   .syntax = &balance_term,
	                   .call = first->clause->call,
	                   .is_on_top = true,
	                   .uses_parts = uses_parts,
	                   .summands = summands,
	                   .window = first->clause->window};
	return clause;
}

/* A call, a balance, or max(...) - min(...). */
static Clause *
parse_measure(SetConstraint *constraint, Node *node, bool is_on_top)
{
	const A_Expr *difference = (const A_Expr *) node;
	List *summands = constraint->on_parts && is_on_top ? balance_of_measure(node) : NIL;

	if (summands != NIL)
		return parse_balance(constraint, summands);
	if (constraint->on_kept || strcmp(operator_name(node), "-") != 0 ||
	    strcmp(call_name(difference->lexpr), "max") != 0 ||
	    strcmp(call_name(difference->rexpr), "min") != 0)
		return parse_call(constraint, node, is_on_top);

	Clause *clause = parse_call(constraint, difference->lexpr, is_on_top);

	clause->operands[1] = parse_call(constraint, difference->rexpr, is_on_top)->operands[0];
	clause->syntax = &window_term;
	return clause;
}

static Comparand
parse_limit(SetConstraint *constraint, Clause *clause, Node *raw, bool strict)
{
	const Node *column = constraint->on_parts ? find_part_column(raw) : NULL;

	if (column == NULL)
		return (Comparand){raw, strict};
	require_table_of_parts(constraint, column);
	clause->uses_parts = true;
	return (Comparand){
		raw, strict,
		vertices_want(constraint->parts, &constraint->argument, raw, "the bound", NULL)};
}

static void
add_limit(SetConstraint *constraint, Clause *clause, const A_Expr *comparison, Comparison direction,
          Node *raw, bool strict)
{
	bool is_floor = direction != clause->syntax->comparison;

	if (clause->syntax->comparison == COMPARE_NONE)
		reject_usage(constraint, (Node *) clause->call);
	if ((is_floor && !(constraint->on_parts && clause->is_on_top && clause->syntax->takes_floor)) ||
	    mentions_aggregate(raw))
		reject_direction(constraint, (const Node *) comparison);
	if (is_floor && raw == clause->bound.raw)
		clause->floor = clause->bound;
	else
		*(is_floor ? &clause->floor : &clause->bound) =
			parse_limit(constraint, clause, raw, strict);
}

static bool
has_measure_on_right(const A_Expr *comparison)
{
	return !mentions_aggregate(comparison->lexpr) &&
	       (mentions_aggregate(comparison->rexpr) ||
	        (IsA(comparison->lexpr, A_Const) && IsA(comparison->rexpr, FuncCall)));
}

static Clause *
parse_comparison(SetConstraint *constraint, A_Expr *comparison, bool is_on_top)
{
	const char *name = operator_name((Node *) comparison);
	Balance balance;
	bool is_balance =
		constraint->on_parts && is_on_top && balance_of_comparison(comparison, &balance);
	bool mirrored = is_balance ? balance.mirrored : has_measure_on_right(comparison);
	Node *measure = mirrored ? comparison->rexpr : comparison->lexpr;
	Node *bound = is_balance ? balance.bound : mirrored ? comparison->lexpr : comparison->rexpr;
	Clause *clause = is_balance ? parse_balance(constraint, balance.summands)
	                            : parse_measure(constraint, measure, is_on_top);

	if (name[0] == '=')
		add_limit(constraint, clause, comparison, COMPARE_AT_MOST, bound, false);
	add_limit(constraint, clause, comparison,
	          name[0] != '=' && (name[0] == '<') != mirrored ? COMPARE_AT_MOST : COMPARE_AT_LEAST,
	          bound, name[0] != '=' && name[1] == '\0');
	return clause;
}

static Clause *
parse_term(SetConstraint *constraint, Node *node, bool is_on_top)
{
	const char *name = operator_name(node);
	A_Expr *comparison = (A_Expr *) node;

	constraint_count_term(constraint, node);
	if (((name[0] == '<' || name[0] == '>') && (name[1] == '\0' || strcmp(name + 1, "=") == 0)) ||
	    (constraint->on_parts && strcmp(name, "=") == 0 && mentions_aggregate(node)))
		return parse_comparison(constraint, comparison, is_on_top);

	bool is_range = constraint->on_parts && IsA(node, A_Expr) && comparison->kind == AEXPR_BETWEEN;
	Clause *clause = is_range ? parse_measure(constraint, comparison->lexpr, is_on_top)
	                          : parse_call(constraint, node, is_on_top);

	if (is_range)
	{
		add_limit(constraint, clause, comparison, COMPARE_AT_LEAST,
		          linitial((List *) comparison->rexpr), false);
		add_limit(constraint, clause, comparison, COMPARE_AT_MOST,
		          lsecond((List *) comparison->rexpr), false);
	}
	else if (clause->syntax->comparison != COMPARE_NONE)
		reject_usage(constraint, node);
	return clause;
}

static Clause *parse_clause(SetConstraint *constraint, Node *node, int depth, bool is_on_top);

static Clause *
parse_node(SetConstraint *constraint, Node *node, int depth, bool is_on_top)
{
	bool is_truth =
		IsA(node, A_Const) && !((A_Const *) node)->isnull && IsA(&((A_Const *) node)->val, Boolean);
	const BoolExpr *junction = (const BoolExpr *) node;
	ListCell *cell;

	if (!is_truth && !IsA(node, BoolExpr))
		return parse_term(constraint, node, is_on_top);

	Clause *clause = palloc0(sizeof(Clause));

	if (is_truth)
	{
		*clause = (Clause){.kind = CONDITION_SIZE, .truth = boolVal(&((A_Const *) node)->val)};
		return clause;
	}
	if (junction->boolop == NOT_EXPR)
		reject_direction(constraint, node);

	/* A frontier's budget adds a level. */
	if (depth + 1 >= CONDITION_MAX_DEPTH)
		clause_reject(constraint, node, ERRCODE_STATEMENT_TOO_COMPLEX,
		              "AND and OR are nested too deeply",
		              psprintf("Use fewer than %d levels of parentheses.", CONDITION_MAX_DEPTH));
	clause->kind = junction->boolop == AND_EXPR ? CONDITION_AND : CONDITION_OR;
	foreach (cell, junction->args)
	{
		Clause *child = parse_clause(constraint, lfirst(cell), depth + 1,
		                             is_on_top && clause->kind == CONDITION_AND);

		clause->children = lappend(clause->children, child);
		clause->uses_parts |= child->uses_parts;
	}
	return clause;
}

static Clause *
parse_clause(SetConstraint *constraint, Node *node, int depth, bool is_on_top)
{
	Clause *clause = parse_node(constraint, node, depth, is_on_top);

	clause->raw = node;
	return clause;
}

static SetConstraint *
new_constraint(const char *name, const char *text, Vertices *vertices)
{
	SetConstraint *constraint = palloc(sizeof(SetConstraint));

	*constraint = (SetConstraint){.argument = {name, text}, .vertices = vertices};
	return constraint;
}

static SetConstraint *
parsed(SetConstraint *constraint)
{
	if (constraint->argument.text != NULL)
		constraint->root =
			parse_clause(constraint, argument_parse_expression(&constraint->argument), 0, true);
	return constraint;
}

SetConstraint *
constraint_parse(const char *name, const char *text, Vertices *vertices, bool on_kept)
{
	SetConstraint *constraint = new_constraint(name, text, vertices);

	constraint->on_kept = on_kept;
	return parsed(constraint);
}

SetConstraint *
constraint_parse_for_parts(const char *text, Vertices *vertices, Vertices *parts)
{
	SetConstraint *constraint = new_constraint("subject_to", text, vertices);

	constraint->on_parts = true;
	constraint->parts = parts;
	return parsed(constraint);
}

Clause *
constraint_parse_total(SetConstraint *constraint, Node *node)
{
	return parse_call(constraint, node, true);
}

Clause *
constraint_parse_term(SetConstraint *constraint, Node *node)
{
	return parse_term(constraint, node, true);
}

SetConstraint *
budget_parse(const char *text, Vertices *vertices)
{
	SetConstraint *budget = new_constraint("budget", text != NULL ? text : "count(*)", vertices);
	Node *node = argument_parse_expression(&budget->argument);
	bool is_count = strcmp(call_name(node), "count") == 0 && !((FuncCall *) node)->agg_distinct;

	if (!is_count && strcmp(call_name(node), "sum") != 0 && strcmp(call_name(node), "volume") != 0)
		clause_reject(budget, node, ERRCODE_INVALID_PARAMETER_VALUE,
		              "the budget must be count(*), sum(e) or volume()",
		              "Put limits, such as count(*) <= 20, in subject_to.");
	budget->root = parse_call(budget, node, false);
	return budget;
}
