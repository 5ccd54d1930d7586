/*
 * Only the totals move between the sides. A comparison may hold one other addend, which stays as it
 * was written, since SQL's arithmetic on two of them could round or overflow.
 */
#include "pg/server.h"

#include "nodes/nodeFuncs.h"

#include "pg/constraint/balance.h"
#include "pg/constraint/part_columns.h"
#include "pg/constraint/vocabulary.h"

typedef struct Addends
{
	List *totals; /* of Summand */
	Node *other;
	bool is_other_negated;
} Addends;

static bool
is_total(const Node *node)
{
	const char *name = call_name(node);

	return (strcmp(name, "sum") == 0 || strcmp(name, "count") == 0 ||
	        strcmp(name, "volume") == 0) &&
	       !((const FuncCall *) node)->agg_distinct && mentions_aggregate(unconstify(Node *, node));
}

static bool
is_factor(Node *node)
{
	return !mentions_aggregate(node) && find_part_column(node) == NULL;
}

static bool
add_total(Addends *addends, Node *node, bool is_negated)
{
	const A_Expr *product = (const A_Expr *) node;
	Summand summand = {.call = node, .is_negated = is_negated};

	if (strcmp(operator_name(node), "*") == 0)
	{
		summand.call = is_total(product->lexpr) ? product->lexpr : product->rexpr;
		summand.factor = is_total(product->lexpr) ? product->rexpr : product->lexpr;
	}
	addends->totals = lappend(addends->totals, host_copy(&summand, 1, sizeof(summand)));
	return is_total(summand.call) && (summand.factor == NULL || is_factor(summand.factor));
}

static bool
add_addends(Addends *addends, Node *node, bool is_negated, int depth)
{
	const A_Expr *operation = (const A_Expr *) node;
	bool subtracts = strcmp(operator_name(node), "-") == 0;

	if (!mentions_aggregate(node))
	{
		bool is_first = addends->other == NULL;

		addends->other = node;
		addends->is_other_negated = is_negated;
		return is_first;
	}
	if (!subtracts && strcmp(operator_name(node), "+") != 0)
		return add_total(addends, node, is_negated);
	return depth < MAX_TERMS && add_addends(addends, operation->lexpr, is_negated, depth + 1) &&
	       add_addends(addends, operation->rexpr, is_negated != subtracts, depth + 1);
}

static Node *
zero_at(int location)
{
	A_Const *zero = makeNode(A_Const);

	zero->val.ival = *makeInteger(0);
	zero->location = location;
	return (Node *) zero;
}

bool
balance_of_comparison(const A_Expr *comparison, Balance *balance)
{
	Node *left = comparison->lexpr;
	Node *right = comparison->rexpr;
	Addends addends = {0};
	ListCell *cell;

	if ((is_total(left) && !mentions_aggregate(right)) ||
	    (is_total(right) && !mentions_aggregate(left)) || !add_addends(&addends, left, false, 0) ||
	    !add_addends(&addends, right, true, 0) || addends.totals == NIL)
		return false;
	*balance = (Balance){addends.totals,
	                     addends.other != NULL ? addends.other : zero_at(exprLocation(right)),
	                     addends.other != NULL && !addends.is_other_negated};
	foreach (cell, addends.totals)
		((Summand *) lfirst(cell))->is_negated ^= balance->mirrored;
	return true;
}

List *
balance_of_measure(Node *measure)
{
	Addends addends = {0};

	return !is_total(measure) && add_addends(&addends, measure, false, 0) && addends.other == NULL
	           ? addends.totals
	           : NIL;
}
