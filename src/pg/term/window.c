/* max(e) - min(e) <= c, for numbers, dates, times and intervals. All become whole units. */
#include "pg/server.h"

#include "utils/date.h"
#include "utils/timestamp.h"

#include "constraint/term/terms.h"
#include "pg/term/clause.h"

/* A month counts as 30 days, as it does when PostgreSQL compares intervals. */
static Wide
interval_microseconds(Datum value)
{
	const Interval *interval = DatumGetIntervalP(value);

	if (interval_is_infinite(interval))
		return interval->time > 0 ? WIDE_LIMIT : -WIDE_LIMIT;
	return ((Wide) interval->month * DAYS_PER_MONTH + interval->day) * USECS_PER_DAY +
	       interval->time;
}

static bool
is_time_type(Oid type)
{
	return type == DATEOID || type == TIMESTAMPOID || type == TIMESTAMPTZOID || type == TIMEOID ||
	       type == INTERVALOID;
}

static bool
is_infinite_time(Datum value, Oid type)
{
	if (type == INTERVALOID)
		return interval_is_infinite(DatumGetIntervalP(value));
	return type == DATEOID ? DATE_NOT_FINITE(DatumGetDateADT(value))
	                       : TIMESTAMP_NOT_FINITE(DatumGetTimestamp(value));
}

static Wide *
microseconds_of(const Attribute *operand, const Vertices *vertices)
{
	Wide *times = NEW_ZEROED(Wide, vertices->count);

	for (int vertex = 0; vertex < vertices->count; vertex++)
	{
		Datum value = operand->values[vertex];

		host_tick_at(vertex);
		if (!attribute_applies(operand, vertex))
			continue;
		if (is_infinite_time(value, operand->type))
			attribute_reject_value(operand, vertex, "infinite",
			                       "Skip such vertices with FILTER (WHERE isfinite(...)).");
		if (operand->type == INTERVALOID)
			times[vertex] = interval_microseconds(value);
		else
			times[vertex] = operand->type == DATEOID ? (Wide) DatumGetDateADT(value) * USECS_PER_DAY
			                                         : DatumGetInt64(value);
	}
	return times;
}

/* Dates differ by a number of days, as in SQL; an interval is taken as well. */
static Oid
type_of_literal(const Clause *clause)
{
	const A_Const *literal = (const A_Const *) clause->bound.raw;
	const char *text = IsA(literal, A_Const) && !literal->isnull && IsA(&literal->val, String)
	                       ? strVal(&literal->val)
	                       : "?";

	return clause->operands[0]->type == DATEOID && text[strspn(text, " +-.0123456789")] == '\0'
	           ? NUMERICOID
	           : INTERVALOID;
}

static Wide
time_limit(const SetConstraint *constraint, Clause *clause, int part)
{
	Comparand *limit = &clause->bound;
	const Const *bound = limit->values[part];

	if (bound->consttype == INTERVALOID)
		return interval_microseconds(bound->constvalue) - limit->strict;
	if (clause->operands[0]->type != DATEOID)
		clause_reject(constraint, limit->raw, ERRCODE_DATATYPE_MISMATCH,
		              psprintf("the bound must be an interval, not type %s",
		                       format_type_be(bound->consttype)),
		              "Write it as in interval '7 days'.");

	Wide days =
		bound_most(part == 0 ? limit_numbers(constraint, clause, limit) : &limit->numbers, part, 0);

	return Max(Min(days, PG_INT64_MAX), PG_INT64_MIN) * USECS_PER_DAY;
}

/* `limits` has one to spare. */
static Term *
window_with(const Clause *clause, Wide **sides, Wide *limits, int count)
{
	limits[count] = -WIDE_LIMIT;
	for (int part = 0; part < count; part++)
		limits[count] = Max(limits[count], limits[part]);

	Term *term = spread_term(sides[0], sides[1], clause->operands[0]->count, limits[count]);

	term->limit_by_part = clause->bound.by_part != NULL ? limits : NULL;
	return term;
}

static Term *
window_of_times(const SetConstraint *constraint, Clause *clause, Wide **sides)
{
	Attribute *const *operands = clause->operands;

	if (!is_time_type(operands[0]->type))
		attribute_reject_type(operands[0], "a number, a date or a time",
		                      "To bound each end, write max(e) <= c AND min(e) >= d.");
	if (operands[1]->type != operands[0]->type)
		attribute_reject_type(operands[1],
		                      psprintf("of type %s", format_type_be(operands[0]->type)),
		                      "Give max() and min() the same expression.");
	sides[0] = microseconds_of(operands[0], constraint->vertices);
	sides[1] = microseconds_of(operands[1], constraint->vertices);

	int count = limit_evaluate(constraint, &clause->bound, type_of_literal(clause));
	Wide *limits = NEW_ARRAY(Wide, count + 1);

	for (int part = 0; part < count; part++)
		limits[part] = time_limit(constraint, clause, part);
	return window_with(clause, sides, limits, count);
}

static Term *
window_of_numbers(const SetConstraint *constraint, Clause *clause, Wide **sides)
{
	DecimalList numbers[] = {attribute_take_numbers(clause->operands[0], true),
	                         attribute_take_numbers(clause->operands[1], true)};
	int high_exponent = decimal_list_exponent(&numbers[0]);
	int low_exponent = decimal_list_exponent(&numbers[1]);
	int exponent = Min(high_exponent, low_exponent);
	const Bound *bound = limit_numbers(constraint, clause, &clause->bound);
	int count = Max(bound->nparts, 1);
	Wide *limits = NEW_ARRAY(Wide, count + 1);
	bool fit = true;

	for (int part = 0; part < count; part++)
		fit &= wide_abs(limits[part] = bound_most(bound, part, exponent)) < WIDE_LIMIT;
	for (int side = 0; side < 2; side++)
		fit &= (sides[side] = decimal_list_units(&numbers[side], exponent)) != NULL;
	if (!fit)
	{
		host_free(sides[0]);
		host_free(sides[1]);
		return spread_of_decimals(numbers, bound, sides);
	}
	decimal_list_free(&numbers[0]);
	decimal_list_free(&numbers[1]);
	return window_with(clause, sides, limits, count);
}

Condition *
build_window(SetConstraint *constraint, Clause *clause)
{
	Attribute *const *operands = clause->operands;
	const Vertices *vertices = constraint->vertices;
	Wide *sides[2];
	Term *term = (is_number_type(operands[0]->type) ? window_of_numbers
	                                                : window_of_times)(constraint, clause, sides);

	for (int vertex = 0; vertex < vertices->count; vertex++)
	{
		host_tick_at(vertex);
		if (!attribute_applies(operands[0], vertex))
			sides[0][vertex] = SPREAD_ABSENT;
		if (!attribute_applies(operands[1], vertex))
			sides[1][vertex] = -SPREAD_ABSENT;
	}
	return condition_term(term);
}
