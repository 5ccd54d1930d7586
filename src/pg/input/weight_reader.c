/* Reads one weight, and says what is wrong with a bad one. */
#include "pg/server.h"

#include "utils/fmgrprotos.h"

#include "pg/input/weight_reader.h"
#include "pg/type/spelling.h"

bool
is_weight_type(Oid type)
{
	return is_number_type(type) || type == MONEYOID || type == INTERVALOID || is_text_type(type);
}

void
require_weight_type(const Field *field)
{
	if (field->index != NO_COLUMN && !is_weight_type(field->type))
		ereport(
			ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
			errmsg("%s has type %s, which is not a number type", field->description,
		           format_type_be(field->type)),
			errhint("Compute a number from it. A weight may also be text, money or an interval."));
}

WeightFault
weight_read_any(const Field *field, Datum value, Decimal *weight)
{
	if (field->is_text)
	{
		Spelling text = spelling_trimmed(spelling_of(value));

		if (!spells_number(text))
			return text.length == 0 ? WEIGHT_EMPTY : WEIGHT_MISSPELLED;
		value = DirectFunctionCall3(numeric_in, CStringGetDatum(pnstrdup(text.bytes, text.length)),
		                            ObjectIdGetDatum(InvalidOid), Int32GetDatum(-1));
	}
	else if (field->type == MONEYOID)
		value = DirectFunctionCall1(cash_numeric, value);
	else if (field->type == INTERVALOID)
		value = DirectFunctionCall2(extract_interval, CStringGetTextDatum("epoch"), value);

	NumberClass class =
		decimal_read(value, is_number_type(field->type) ? field->type : NUMERICOID, weight);

	if (class == NUMBER_NAN)
		return WEIGHT_NAN;
	if (weight->mantissa < 0)
		return WEIGHT_NEGATIVE;
	return class == NUMBER_INFINITE ? WEIGHT_INFINITE : WEIGHT_OK;
}

void
weight_reject(const Field *field, const Datum *values, WeightFault fault, const char *edge)
{
	static const char *const names[] = {[WEIGHT_NULL] = "null",
	                                    [WEIGHT_NEGATIVE] = "negative",
	                                    [WEIGHT_NAN] = "NaN",
	                                    [WEIGHT_INFINITE] = "infinite",
	                                    [WEIGHT_EMPTY] = "empty"};
	const char *name = quote_identifier(field->name);

	if (fault == WEIGHT_MISSPELLED)
	{
		Spelling text = spelling_of(values[field->index]);

		ereport(
			ERROR, errcode(ERRCODE_INVALID_TEXT_REPRESENTATION),
			errmsg("%s is %s for %s, which is not a number", field->description,
		           describe_spelling(text), edge),
			memchr(text.bytes, ',', text.length) != NULL
				? errhint(
					  "For a decimal comma, use replace(%s, ',', '.'). For commas between thousands, use replace(%s, ',', '').",
					  name, name)
				: errhint(
					  "Write numbers as in 1234.5, without units or separators, or leave such rows out."));
	}
	ereport(
		ERROR,
		errcode(fault == WEIGHT_NULL    ? ERRCODE_NULL_VALUE_NOT_ALLOWED
	            : fault == WEIGHT_EMPTY ? ERRCODE_INVALID_TEXT_REPRESENTATION
	                                    : ERRCODE_INVALID_PARAMETER_VALUE),
		errmsg("%s is %s for %s", field->description, names[fault], edge),
		fault == WEIGHT_NULL ? errhint("Supply a default with coalesce(), or leave such rows out.")
		: fault == WEIGHT_EMPTY
			? errhint(
				  "Supply a default, as in coalesce(nullif(trim(%s), ''), '1'), or leave such rows out.",
				  name)
			: errhint("Weights must be finite and at least 0."));
}
