/* What the builders share: bounds, filters and errors. */
#include "pg/server.h"

#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "parser/parse_coerce.h"

#include "pg/term/clause.h"

#include "constraint/term/terms.h"

void
clause_reject(const SetConstraint *constraint, const Node *place, int code, const char *message,
              const char *hint)
{
	argument_reject(&constraint->argument, exprLocation(place), code, message, hint);
}

static Const *
evaluate(const SetConstraint *constraint, Node *raw, Oid literal_type, bool *says_collate)
{
	Const *constant = argument_evaluate(&constraint->argument, raw, says_collate);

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
clause_constant(const SetConstraint *constraint, Node *raw, Oid literal_type)
{
	return evaluate(constraint, raw, literal_type, &(bool){false});
}

int
limit_evaluate(const SetConstraint *constraint, Comparand *limit, Oid literal_type)
{
	const Attribute *column = limit->by_part;
	int count = column != NULL ? constraint->parts->count : 1;

	limit->values = NEW_ARRAY(Const *, count);
	if (column == NULL)
		limit->values[0] = evaluate(constraint, limit->raw, literal_type, &limit->says_collate);
	else
		limit->says_collate = column->says_collate;
	for (int part = 0; column != NULL && part < count; part++)
	{
		host_tick(4);
		limit->values[part] = makeConst(column->type, -1, column->collation, column->length,
		                                column->values[part], false, column->by_value);
	}
	return count;
}

static Decimal
number_of(const SetConstraint *constraint, const Clause *clause, const Node *place,
          const Const *bound)
{
	Decimal number;

	if (!is_number_type(bound->consttype))
		clause_reject(
			constraint, place, ERRCODE_DATATYPE_MISMATCH,
			psprintf("the bound must be a number, not type %s", format_type_be(bound->consttype)),
			psprintf("Write %s with a number on the right.", clause->syntax->usage));

	NumberClass class = decimal_read(bound->constvalue, bound->consttype, &number);

	if (class == NUMBER_NAN)
		clause_reject(constraint, place, ERRCODE_INVALID_PARAMETER_VALUE, "the bound is NaN",
		              "For no limit, use 'infinity'.");
	if (class == NUMBER_INFINITE)
		number.exponent = INFINITE_EXPONENT;
	return number;
}

const Bound *
limit_numbers(const SetConstraint *constraint, const Clause *clause, Comparand *limit)
{
	int nparts = limit->by_part != NULL ? constraint->parts->count : 0;
	Decimal *numbers = NEW_ZEROED(Decimal, nparts + 1);

	if (limit->values == NULL)
		limit_evaluate(constraint, limit, NUMERICOID);
	for (int part = 0; part < (limit->by_part != NULL ? nparts : 1); part++)
	{
		host_tick(4);
		numbers[part] = number_of(constraint, clause, limit->raw, limit->values[part]);
		if (part == 0 || decimals_compare(&numbers[part], &numbers[nparts]) > 0)
			numbers[nparts] = numbers[part];
	}
	limit->numbers = (Bound){numbers, nparts, limit->strict};
	return &limit->numbers;
}

Wide
clause_limit(const SetConstraint *constraint, Clause *clause)
{
	const Bound *bound = limit_numbers(constraint, clause, &clause->bound);

	return (constraint->on_kept ? bound_least : bound_most)(bound, bound->nparts, 0);
}

/* A second term keeps all vertices out of the parts whose limit is negative. */
static Condition *
with_limits_by_part(const Bound *bound, Term *term)
{
	Wide *limits = NEW_ARRAY(Wide, bound->nparts + 1);
	Wide *openings = NEW_ARRAY(Wide, bound->nparts + 1);
	bool any_closed = false;

	for (int part = 0; part <= bound->nparts; part++)
	{
		Wide limit = bound_most(bound, part, 0);

		host_tick(4);
		limits[part] = clamp_count(limit);
		openings[part] = limit < 0 ? -1 : 0;
		any_closed |= limit < 0;
	}
	term->limit_by_part = limits;
	if (!any_closed)
		return condition_term(term);

	Term *closure = eligibility_term(NULL, NULL, bound->nparts);

	closure->limit_by_part = openings;
	return condition_join(CONDITION_AND, condition_term(closure), condition_term(term));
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
	if (clause->bound.numbers.nparts > 0)
		return with_limits_by_part(&clause->bound.numbers, term);
	return condition_term(term);
}

/* In sum(e) = b, the bound is evaluated once. */
PartConstraint *
clause_constrain_parts(const SetConstraint *constraint, Clause *clause,
                       PartConstraint part_constraint)
{
	if (clause->floor.raw != NULL && clause->floor.raw == clause->bound.raw)
		clause->floor.values = clause->bound.values;
	if (clause->floor.raw != NULL)
		part_constraint.least = *limit_numbers(constraint, clause, &clause->floor);

	/* An empty part is under no upper limit, but it can be outside a range. */
	for (int part = 0; clause->bound.raw != NULL && clause->floor.raw != NULL &&
	                   part <= clause->bound.numbers.nparts;
	     part++)
		if (bound_at(&clause->bound.numbers, part)->mantissa < 0)
			part_constraint.most = clause->bound.numbers;
	return clause->part_constraint = host_copy(&part_constraint, 1, sizeof(part_constraint));
}
