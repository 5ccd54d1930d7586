/*
 * Matches the raw parse tree of `subject_to` against the table of terms. Whatever
 * does not match might not be hereditary, and is refused with its position.
 */
#include "pg/server.h"

#include "nodes/nodeFuncs.h"

#include "pg/constraint/constraint.h"

/* Each term may add four columns to the query on the vertices, which can have 1,664. */
#define MAX_TERMS 256

static const TermSyntax *
vocabulary(const SetConstraint *constraint)
{
	return constraint->on_kept ? kept_terms : hereditary_terms;
}

/* The name of a call or an operator, or "" if it is qualified by a schema other than pg_catalog. */
static const char *
plain_name(List *name)
{
	if (list_length(name) > 2 ||
	    (list_length(name) == 2 && strcmp(strVal(linitial(name)), "pg_catalog") != 0))
		return "";
	return strVal(llast(name));
}

static const char *
call_name(const Node *node)
{
	return node != NULL && IsA(node, FuncCall) ? plain_name(((const FuncCall *) node)->funcname)
	                                           : "";
}

static const char *
operator_name(const Node *node)
{
	const A_Expr *expression = (const A_Expr *) node;

	return IsA(node, A_Expr) && expression->kind == AEXPR_OP && expression->lexpr != NULL
	           ? plain_name(expression->name)
	           : "";
}

static bool
has_term(const TermSyntax *table, const char *name)
{
	while (table->name != NULL && strcmp(table->name, name) != 0)
		table++;
	return table->name != NULL;
}

static bool
is_aggregate_name(const char *name)
{
	static const char *const others[] = {
		"avg",     "stddev",   "stddev_pop", "stddev_samp",     "variance",
		"var_pop", "var_samp", "mode",       "percentile_cont", "percentile_disc"};

	for (size_t i = 0; i < lengthof(others); i++)
		if (strcmp(name, others[i]) == 0)
			return true;
	return has_term(hereditary_terms, name) || has_term(kept_terms, name);
}

static bool
mentions_aggregate(Node *node, void *context)
{
	if (node == NULL || IsA(node, SubLink))
		return false;
	return is_aggregate_name(call_name(node)) ||
	       raw_expression_tree_walker(node, mentions_aggregate, context);
}

/* The usage of each term with that name, or of all terms. */
static char *
list_usages(const SetConstraint *constraint, const char *name)
{
	StringInfoData list;

	initStringInfo(&list);
	for (const TermSyntax *syntax = vocabulary(constraint); syntax->name != NULL; syntax++)
		if (name == NULL || strcmp(syntax->name, name) == 0)
			appendStringInfo(&list, "%s%s",
			                 list.len == 0  ? ""
			                 : name == NULL ? ", "
			                                : " or ",
			                 syntax->usage);
	if (name == NULL && !constraint->on_kept)
		appendStringInfo(&list, ", %s", window_term.usage);
	return list.data;
}

static void reject_direction(const SetConstraint *constraint, const Node *node)
	__attribute__((noreturn));

static void
reject_direction(const SetConstraint *constraint, const Node *node)
{
	if (constraint->on_kept)
		clause_reject(constraint, node, ERRCODE_INVALID_PARAMETER_VALUE,
		              "this term is not closed under supersets",
		              psprintf("ssfm_maximal takes %s. For upper limits, use ssfm_minimize.",
		                       list_usages(constraint, NULL)));
	clause_reject(
		constraint, node, ERRCODE_INVALID_PARAMETER_VALUE, "this term is not hereditary",
		"A term that is not hereditary can hold for a set and fail for its subsets. Write an upper limit, or filter groups instead, as in ssfm_extreme_sets(...) WHERE size >= 5.");
}

static void reject_unknown(const SetConstraint *constraint, Node *node) __attribute__((noreturn));

static void
reject_unknown(const SetConstraint *constraint, Node *node)
{
	const char *terms = psprintf("The terms are %s.", list_usages(constraint, NULL));

	if (IsA(node, FuncCall) && !is_aggregate_name(call_name(node)))
		clause_reject(
			constraint, node, ERRCODE_UNDEFINED_FUNCTION,
			psprintf("%s() is not a constraint term", strVal(llast(((FuncCall *) node)->funcname))),
			terms);
	if (mentions_aggregate(node, NULL))
		reject_direction(constraint, node);
	clause_reject(constraint, node, ERRCODE_INVALID_PARAMETER_VALUE,
	              "this is not a constraint term",
	              psprintf("For a condition on each member, write %s(...). %s",
	                       constraint->on_kept ? "bool_or" : "every", terms));
}

static bool
operands_match(const FuncCall *call, Operands operands)
{
	int count = list_length(call->args);
	ListCell *cell;

	foreach (cell, call->args)
		if (IsA(lfirst(cell), NamedArgExpr))
			return false;
	if (call->agg_order != NIL || call->over != NULL || call->func_variadic ||
	    call->agg_star != (operands == OPERANDS_STAR) ||
	    call->agg_distinct != (operands == OPERANDS_DISTINCT))
		return false;
	if (operands == OPERANDS_STAR || operands == OPERANDS_OTHER_EDGES)
		return count <= 1;
	return count == (operands == OPERANDS_TWO ? 2 : 1);
}

static void reject_usage(const SetConstraint *constraint, const Node *node)
	__attribute__((noreturn));

static void
reject_usage(const SetConstraint *constraint, const Node *node)
{
	clause_reject(constraint, node, ERRCODE_SYNTAX_ERROR,
	              psprintf("%s() is not used this way", call_name(node)),
	              psprintf("Write %s.", list_usages(constraint, call_name(node))));
}

static const TermSyntax *
find_syntax(const SetConstraint *constraint, Node *node)
{
	const char *name = call_name(node);

	if (!has_term(vocabulary(constraint), name))
		reject_unknown(constraint, node);
	for (const TermSyntax *syntax = vocabulary(constraint); syntax->name != NULL; syntax++)
		if (strcmp(syntax->name, name) == 0 && operands_match((FuncCall *) node, syntax->operands))
			return syntax;
	reject_usage(constraint, node);
}

static Clause *
parse_call(SetConstraint *constraint, Node *node)
{
	Clause *clause = palloc(sizeof(Clause));

	*clause = (Clause){
		.kind = CONDITION_TERM, .syntax = find_syntax(constraint, node), .call = (FuncCall *) node};
	constraint->nshapes += clause->syntax->shape != NULL;
	if (clause->syntax->shape != NULL && clause->call->args == NIL)
		constraint->own_shape = clause->syntax->name;
	if (clause->call->agg_filter != NULL)
	{
		Attribute *filter =
			vertices_want(constraint->vertices, &constraint->argument, clause->call->agg_filter,
		                  "the condition of FILTER", NULL);

		filter->is_filter = true;
		clause->filter = filter;
	}
	for (int i = 0;
	     clause->syntax->operands < OPERANDS_CONSTANT && i < list_length(clause->call->args); i++)
	{
		Attribute *operand = vertices_want(
			constraint->vertices, &constraint->argument, list_nth(clause->call->args, i),
			psprintf("the argument of %s()", clause->syntax->name), clause->filter);

		operand->is_presence = clause->syntax->operands == OPERANDS_PRESENCE;
		operand->skips_nulls = clause->syntax->operands == OPERANDS_DISTINCT ||
		                       clause->syntax->operands == OPERANDS_NULLABLE;
		clause->operands[i] = operand;
	}
	return clause;
}

/* A call, or max(...) - min(...). */
static Clause *
parse_measure(SetConstraint *constraint, Node *node)
{
	const A_Expr *difference = (const A_Expr *) node;

	if (constraint->on_kept || strcmp(operator_name(node), "-") != 0 ||
	    strcmp(call_name(difference->lexpr), "max") != 0 ||
	    strcmp(call_name(difference->rexpr), "min") != 0)
		return parse_call(constraint, node);

	Clause *clause = parse_call(constraint, difference->lexpr);

	clause->operands[1] = parse_call(constraint, difference->rexpr)->operands[0];
	clause->syntax = &window_term;
	return clause;
}

static Clause *
parse_comparison(SetConstraint *constraint, A_Expr *comparison)
{
	const char *name = operator_name((Node *) comparison);
	bool mirrored = !mentions_aggregate(comparison->lexpr, NULL) &&
	                (mentions_aggregate(comparison->rexpr, NULL) ||
	                 (IsA(comparison->lexpr, A_Const) && IsA(comparison->rexpr, FuncCall)));
	Node *measure = mirrored ? comparison->rexpr : comparison->lexpr;
	Clause *clause = parse_measure(constraint, measure);

	clause->bound = mirrored ? comparison->lexpr : comparison->rexpr;
	clause->strict = name[1] == '\0';
	if (clause->syntax->comparison == COMPARE_NONE)
		reject_usage(constraint, measure);
	if (clause->syntax->comparison !=
	        ((name[0] == '<') != mirrored ? COMPARE_AT_MOST : COMPARE_AT_LEAST) ||
	    mentions_aggregate(clause->bound, NULL))
		reject_direction(constraint, (Node *) comparison);
	return clause;
}

static Clause *
parse_term(SetConstraint *constraint, Node *node)
{
	const char *name = operator_name(node);

	if (++constraint->nterms > MAX_TERMS)
		clause_reject(constraint, node, ERRCODE_STATEMENT_TOO_COMPLEX,
		              psprintf("the constraint has more than %d terms", MAX_TERMS),
		              "count_per() and every() can each stand for many terms.");
	if ((name[0] == '<' || name[0] == '>') && (name[1] == '\0' || strcmp(name + 1, "=") == 0))
		return parse_comparison(constraint, (A_Expr *) node);

	Clause *clause = parse_call(constraint, node);

	if (clause->syntax->comparison != COMPARE_NONE)
		reject_usage(constraint, node);
	return clause;
}

static Clause *parse_clause(SetConstraint *constraint, Node *node, int depth);

static Clause *
parse_node(SetConstraint *constraint, Node *node, int depth)
{
	bool is_truth =
		IsA(node, A_Const) && !((A_Const *) node)->isnull && IsA(&((A_Const *) node)->val, Boolean);
	const BoolExpr *junction = (const BoolExpr *) node;
	ListCell *cell;

	if (!is_truth && !IsA(node, BoolExpr))
		return parse_term(constraint, node);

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
		clause->children =
			lappend(clause->children, parse_clause(constraint, lfirst(cell), depth + 1));
	return clause;
}

static Clause *
parse_clause(SetConstraint *constraint, Node *node, int depth)
{
	Clause *clause = parse_node(constraint, node, depth);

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

SetConstraint *
constraint_parse(const char *text, Vertices *vertices, bool on_kept)
{
	SetConstraint *constraint = new_constraint("subject_to", text, vertices);

	constraint->on_kept = on_kept;
	if (text != NULL)
		constraint->root =
			parse_clause(constraint, argument_parse_expression(&constraint->argument), 0);
	return constraint;
}

SetConstraint *
budget_parse(const char *text, Vertices *vertices)
{
	SetConstraint *budget = new_constraint("budget", text != NULL ? text : "count(*)", vertices);
	Node *node = argument_parse_expression(&budget->argument);
	bool is_count = strcmp(call_name(node), "count") == 0 && !((FuncCall *) node)->agg_distinct;

	if (!is_count && strcmp(call_name(node), "sum") != 0)
		clause_reject(budget, node, ERRCODE_INVALID_PARAMETER_VALUE,
		              "the budget must be count(*) or sum(e)",
		              "Put limits, such as count(*) <= 20, in subject_to.");
	budget->root = parse_call(budget, node);
	return budget;
}
