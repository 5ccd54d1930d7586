/* Looks calls up in the tables of terms, and says what to write in place of those it lacks. */
#include "pg/server.h"

#include "nodes/nodeFuncs.h"

#include "pg/constraint/vocabulary.h"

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

const char *
call_name(const Node *node)
{
	return node != NULL && IsA(node, FuncCall) ? plain_name(((const FuncCall *) node)->funcname)
	                                           : "";
}

const char *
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
finds_aggregate(Node *node, void *context)
{
	if (node == NULL || IsA(node, SubLink))
		return false;

	/* With arguments it is a function of the user's. */
	bool is_namesake = strcmp(call_name(node), "volume") == 0 && ((FuncCall *) node)->args != NIL;

	return (is_aggregate_name(call_name(node)) && !is_namesake) ||
	       raw_expression_tree_walker(node, finds_aggregate, context);
}

bool
mentions_aggregate(Node *node)
{
	return finds_aggregate(node, NULL);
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
	for (const TermSyntax *syntax = part_terms; constraint->on_parts && syntax->name != NULL;
	     syntax++)
		if (name == NULL || strcmp(syntax->name, name) == 0)
			appendStringInfo(&list, "%s%s", list.len == 0 ? "" : ", ", syntax->usage);
	return list.data;
}

void
reject_direction(const SetConstraint *constraint, const Node *node)
{
	if (constraint->is_soft)
		clause_reject(
			constraint, node, ERRCODE_INVALID_PARAMETER_VALUE,
			"excess() does not take this comparison",
			"Put a count or a sum alone on one side, as in sum(gb) <= 0.8 * part.gb. count_per() takes only an upper bound.");
	if (constraint->on_kept)
		clause_reject(constraint, node, ERRCODE_INVALID_PARAMETER_VALUE,
		              "this term is not closed under supersets",
		              psprintf("ssfm_maximal takes %s. For upper limits, use ssfm_minimize.",
		                       list_usages(constraint, NULL)));
	clause_reject(
		constraint, node, ERRCODE_INVALID_PARAMETER_VALUE, "this term is not hereditary",
		constraint->on_parts
			? "Of such terms a split takes connected(), bool_or(p), and lower limits on count() and sum(), and single comparisons between those, as in sum(a) >= 0.9 * sum(b). Join each to the rest by AND, outside any OR or NOT."
			: "A term that is not hereditary can hold for a set and fail for its subsets. Write an upper limit, or filter groups instead, as in ssfm_extreme_sets(...) WHERE size >= 5. ssfm_partition takes lower limits and connected().");
}

static void reject_unknown(const SetConstraint *constraint, Node *node) __attribute__((noreturn));

static void
reject_unknown(const SetConstraint *constraint, Node *node)
{
	const char *terms = psprintf("The terms are %s.", list_usages(constraint, NULL));

	if (has_term(part_terms, call_name(node)))
		reject_direction(constraint, node);
	if (IsA(node, FuncCall) && !is_aggregate_name(call_name(node)))
		clause_reject(
			constraint, node, ERRCODE_UNDEFINED_FUNCTION,
			psprintf("%s() is not a constraint term", strVal(llast(((FuncCall *) node)->funcname))),
			terms);
	if (mentions_aggregate(node))
		reject_direction(constraint, node);
	clause_reject(constraint, node, ERRCODE_INVALID_PARAMETER_VALUE,
	              "this is not a constraint term",
	              psprintf("For a condition on each member, write %s(...). %s",
	                       constraint->on_kept ? "bool_or" : "every", terms));
}

static bool
operands_match(const SetConstraint *constraint, const FuncCall *call, const TermSyntax *syntax)
{
	Operands operands = syntax->operands;
	bool takes_window =
		constraint->on_parts && (syntax->takes_floor || operands == OPERANDS_NULLABLE);
	int count = list_length(call->args);
	ListCell *cell;

	foreach (cell, call->args)
		if (IsA(lfirst(cell), NamedArgExpr))
			return false;
	if (call->agg_order != NIL || (call->over != NULL && !takes_window) || call->func_variadic ||
	    call->agg_star != (operands == OPERANDS_STAR) ||
	    call->agg_distinct != (operands == OPERANDS_DISTINCT))
		return false;
	if (operands == OPERANDS_STAR || operands == OPERANDS_OTHER_EDGES)
		return count <= 1;
	return count == (operands == OPERANDS_TWO ? 2 : operands != OPERANDS_NONE);
}

void
reject_usage(const SetConstraint *constraint, const Node *node)
{
	clause_reject(constraint, node, ERRCODE_SYNTAX_ERROR,
	              psprintf("%s() is not used this way", call_name(node)),
	              psprintf("Write %s.", list_usages(constraint, call_name(node))));
}

const TermSyntax *
find_syntax(const SetConstraint *constraint, Node *node, bool for_parts)
{
	const char *name = call_name(node);
	const TermSyntax *table =
		for_parts && has_term(part_terms, name) ? part_terms : vocabulary(constraint);

	if (!has_term(table, name))
		reject_unknown(constraint, node);
	for (const TermSyntax *syntax = table; syntax->name != NULL; syntax++)
		if (strcmp(syntax->name, name) == 0 &&
		    operands_match(constraint, (FuncCall *) node, syntax))
			return syntax;
	reject_usage(constraint, node);
}
