/* max(e) - min(e) <= c, for numbers, dates, times and intervals. All become whole units. */
#include "pg/server.h"

#include "utils/date.h"
#include "utils/timestamp.h"

#include "family/terms.h"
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
static Wide
time_limit(const SetConstraint *constraint, const Clause *clause)
{
	bool dates = clause->operands[0]->type == DATEOID;
	const Const *bound = clause_constant(constraint, clause->bound, InvalidOid);

	if (bound->consttype == UNKNOWNOID)
	{
		const char *literal = DatumGetCString(bound->constvalue);

		bound = clause_constant(
			constraint, clause->bound,
			dates && literal[strspn(literal, " +-.0123456789")] == '\0' ? NUMERICOID : INTERVALOID);
	}
	if (bound->consttype == INTERVALOID)
		return interval_microseconds(bound->constvalue) - clause->strict;
	if (!dates)
		clause_reject(constraint, clause->bound, ERRCODE_DATATYPE_MISMATCH,
		              psprintf("the bound must be an interval, not type %s",
		                       format_type_be(bound->consttype)),
		              "Write it as in interval '7 days'.");

	Wide days = clause_number_bound(constraint, clause, bound);

	return Max(Min(days, PG_INT64_MAX), PG_INT64_MIN) * USECS_PER_DAY;
}

static Wide
read_numbers(const SetConstraint *constraint, const Clause *clause, Wide **sides)
{
	DecimalList numbers[] = {attribute_take_numbers(clause->operands[0], true),
	                         attribute_take_numbers(clause->operands[1], true)};
	int high_exponent = decimal_list_exponent(&numbers[0]);
	int low_exponent = decimal_list_exponent(&numbers[1]);
	int exponent = Min(high_exponent, low_exponent);
	Decimal bound = clause_decimal_bound(constraint, clause,
	                                     clause_constant(constraint, clause->bound, NUMERICOID));
	Wide limit;
	bool exact = decimal_to_units(&bound, exponent, &limit);

	limit -= exact && clause->strict;
	for (int side = 0; side < 2; side++)
		sides[side] = decimal_list_units(&numbers[side], exponent);
	if (sides[0] == NULL || sides[1] == NULL || wide_abs(limit) >= WIDE_LIMIT)
	{
		spread_ranks(&numbers[0], &numbers[1], &bound, clause->strict, &sides[0], &sides[1]);
		limit = 0;
	}
	for (int side = 0; side < 2; side++)
		decimal_list_free(&numbers[side]);
	return limit;
}

Condition *
build_window(SetConstraint *constraint, Clause *clause)
{
	Attribute *const *operands = clause->operands;
	const Vertices *vertices = constraint->vertices;
	Wide *sides[2];
	Wide limit;

	if (is_number_type(operands[0]->type))
		limit = read_numbers(constraint, clause, sides);
	else
	{
		if (!is_time_type(operands[0]->type))
			attribute_reject_type(operands[0], "a number, a date or a time",
			                      "To bound each end, write max(e) <= c AND min(e) >= d.");
		if (operands[1]->type != operands[0]->type)
			attribute_reject_type(operands[1],
			                      psprintf("of type %s", format_type_be(operands[0]->type)),
			                      "Give max() and min() the same expression.");
		sides[0] = microseconds_of(operands[0], vertices);
		sides[1] = microseconds_of(operands[1], vertices);
		limit = time_limit(constraint, clause);
	}
	for (int vertex = 0; vertex < vertices->count; vertex++)
	{
		host_tick_at(vertex);
		if (!attribute_applies(operands[0], vertex))
			sides[0][vertex] = SPREAD_ABSENT;
		if (!attribute_applies(operands[1], vertex))
			sides[1][vertex] = -SPREAD_ABSENT;
	}
	return condition_term(spread_term(sides[0], sides[1], vertices->count, limit));
}
