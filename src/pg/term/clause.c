/* What the builders share: bounds, filters and errors. */
#include "pg/server.h"

#include "nodes/nodeFuncs.h"
#include "parser/parse_coerce.h"

#include "pg/term/clause.h"

void
clause_reject(const SetConstraint *constraint, const Node *place, int code, const char *message,
              const char *hint)
{
	argument_reject(&constraint->argument, exprLocation(place), code, message, hint);
}

Const *
clause_constant(const SetConstraint *constraint, Node *raw, Oid literal_type)
{
	Const *constant = argument_evaluate(&constraint->argument, raw);

	if (constant->constisnull)
		clause_reject(constraint, raw, ERRCODE_NULL_VALUE_NOT_ALLOWED, "this value is null",
		              "Supply a default with coalesce().");
	if (constant->consttype == UNKNOWNOID && OidIsValid(literal_type))
	{
		ParseState *parser = make_parsestate(NULL);
		ErrorContextCallback scope;

		argument_enter(&scope, &constraint->argument);
		parser->p_sourcetext = constraint->argument.text;
		constant = (Const *) coerce_type(parser, (Node *) constant, UNKNOWNOID, literal_type, -1,
		                                 COERCION_IMPLICIT, COERCE_IMPLICIT_CAST, -1);
		argument_leave(&scope);
	}
	constant->consttype = getBaseType(constant->consttype);
	return constant;
}

Const *
clause_bound(const SetConstraint *constraint, Clause *clause, Oid literal_type)
{
	Const *bound = clause_constant(constraint, clause->bound, literal_type);

	clause->limit = bound;
	return bound;
}

Decimal
clause_decimal_bound(const SetConstraint *constraint, const Clause *clause, const Const *bound)
{
	Decimal number;

	if (!is_number_type(bound->consttype))
		clause_reject(
			constraint, clause->bound, ERRCODE_DATATYPE_MISMATCH,
			psprintf("the bound must be a number, not type %s", format_type_be(bound->consttype)),
			psprintf("Write %s with a number on the right.", clause->syntax->usage));

	NumberClass class = decimal_read(bound->constvalue, bound->consttype, &number);

	if (class == NUMBER_NAN)
		clause_reject(constraint, clause->bound, ERRCODE_INVALID_PARAMETER_VALUE,
		              "the bound is NaN", "For no limit, use 'infinity'.");
	if (class == NUMBER_INFINITE)
		number.exponent = INFINITE_EXPONENT;
	return number;
}

Wide
clause_number_bound(const SetConstraint *constraint, const Clause *clause, const Const *bound)
{
	Decimal number = clause_decimal_bound(constraint, clause, bound);
	Wide units;
	bool exact = decimal_to_units(&number, 0, &units);

	return clause->syntax->comparison == COMPARE_AT_MOST ? units - (exact && clause->strict)
	                                                     : units + (!exact || clause->strict);
}

Wide
clause_limit(const SetConstraint *constraint, Clause *clause)
{
	return clause_number_bound(constraint, clause, clause_bound(constraint, clause, NUMERICOID));
}

Condition *
clause_condition(const SetConstraint *constraint, const Clause *clause, Term *term, Wide limit)
{
	if (limit < 0)
		return condition_size(0);

	const Attribute *operand = clause->operands[0];

	if (clause->filter != NULL || (operand != NULL && operand->skips_nulls))
	{
		bool *selected = NEW_ARRAY(bool, constraint->vertices->count);

		for (int vertex = 0; vertex < constraint->vertices->count; vertex++)
		{
			host_tick_at(vertex);
			selected[vertex] = clause_sees(clause, vertex);
		}
		term->selected = selected;
	}
	return condition_term(term);
}
