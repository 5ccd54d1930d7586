/* Builds the condition tree from parsed clauses. */
#include "pg/server.h"

#include "pg/constraint/constraint.h"

static Condition *
build_term(SetConstraint *constraint, Clause *clause)
{
	/* A constant operand names a function or a table. */
	if (clause->syntax->operands >= OPERANDS_CONSTANT && clause->call->args != NIL)
		argument_refuse_unportable(&constraint->argument,
		                           (Unportable){psprintf("the name in %s()", clause->syntax->name),
		                                        clause->call->location});
	return clause->syntax->build(constraint, clause);
}

static Condition *
build_clause(SetConstraint *constraint, Clause *clause)
{
	/* A new node, so that the first term's own condition is not extended. */
	Condition *joined = clause->kind == CONDITION_AND ? condition_size(INT_MAX) : NULL;
	ListCell *cell;

	if (clause->kind == CONDITION_SIZE)
		return clause->condition = condition_size(clause->truth ? INT_MAX : 0);
	if (clause->kind == CONDITION_TERM)
		return clause->condition = build_term(constraint, clause);
	foreach (cell, clause->children)
	{
		Condition *child = build_clause(constraint, lfirst(cell));

		joined = joined == NULL ? child : condition_join(clause->kind, joined, child);
	}
	return clause->condition = joined;
}

Condition *
constraint_build(SetConstraint *constraint, const Network *network)
{
	constraint->network = network;
	return constraint->root != NULL ? build_clause(constraint, constraint->root) : NULL;
}

void
constraint_set_start(const SetConstraint *constraint, const int *start)
{
	ListCell *cell;

	foreach (cell, constraint->pairs)
		((PairAmounts *) lfirst(cell))->start = start;
}
