/* Conversions between SQL numbers and decimals. No display setting affects them. */
#include "pg/server.h"

#include <math.h>

#include "common/shortest_dec.h"

#include "pg/type/numbers.h"

/* The on-disk form of numeric, which pg_upgrade keeps fixed. Digits are in base 10,000. */
#define HEADER_SHORT 0x8000
#define HEADER_LONG_NEGATIVE 0x4000
#define HEADER_SHORT_NEGATIVE 0x2000
#define HEADER_SHORT_WEIGHT_SIGN 0x0040
#define HEADER_SHORT_WEIGHT 0x003F
#define HEADER_SPECIAL 0xC000
#define HEADER_NEGATIVE_INFINITY 0xF000

static uint16
word_at(const char *data, size_t index)
{
	uint16 word;

	memcpy(&word, data + index * sizeof(word), sizeof(word));
	return word;
}

/* numeric_out would cost several times what it costs to fetch the row. */
static NumberClass
read_numeric(Datum value, Decimal *decimal)
{
	const struct varlena *packed = PG_DETOAST_DATUM_PACKED(value);
	const char *data = VARDATA_ANY(packed);
	size_t nwords = VARSIZE_ANY_EXHDR(packed) / sizeof(uint16);
	uint16 header = word_at(data, 0);
	bool is_short = (header & HEADER_SHORT) != 0;

	if ((header & HEADER_SPECIAL) == HEADER_SPECIAL)
	{
		decimal->mantissa = header == HEADER_NEGATIVE_INFINITY ? -1 : 1;
		return header == HEADER_SPECIAL ? NUMBER_NAN : NUMBER_INFINITE;
	}

	int weight = is_short ? (header & HEADER_SHORT_WEIGHT) - (header & HEADER_SHORT_WEIGHT_SIGN)
	                      : (int16) word_at(data, 1);
	size_t at = is_short ? 1 : 2;

	for (; at < nwords && decimal->mantissa < WIDE_LIMIT / 10000; at++, weight--)
		decimal->mantissa = decimal->mantissa * 10000 + word_at(data, at);
	decimal->exponent = 4 * (weight + 1);
	if (at < nwords)
	{
		Sum sum = {.part = *decimal};

		for (; at < nwords; at++, weight--)
			sum_add(&sum, &(Decimal){word_at(data, at), 4 * weight});
		*decimal = sum_finish(&sum);
	}
	if (header & (is_short ? HEADER_SHORT_NEGATIVE : HEADER_LONG_NEGATIVE))
		decimal->mantissa = -decimal->mantissa;
	decimal_strip_zeroes(decimal);
	return NUMBER_FINITE;
}

static NumberClass
read_float(double number, bool single, Decimal *decimal)
{
	char text[DOUBLE_SHORTEST_DECIMAL_LEN];
	int64 digits = 0;
	bool after_point = false;

	if (!isfinite(number))
	{
		decimal->mantissa = number < 0 ? -1 : 1;
		return isnan(number) ? NUMBER_NAN : NUMBER_INFINITE;
	}
	if (fabs(number) < 1e6 && number == (int) number)
	{
		decimal->mantissa = (int) number;
		return NUMBER_FINITE;
	}
	if (single)
		float_to_shortest_decimal_buf((float) fabs(number), text);
	else
		double_to_shortest_decimal_buf(fabs(number), text);

	const char *at = text;

	for (; *at != '\0' && *at != 'e'; at++)
	{
		if (*at == '.')
			after_point = true;
		else
		{
			digits = digits * 10 + (*at - '0');
			decimal->exponent -= after_point;
		}
	}
	if (*at == 'e')
		decimal->exponent += pg_strtoint32(at + 1);
	decimal->mantissa = number < 0 ? -digits : digits;
	return NUMBER_FINITE;
}

NumberClass
decimal_read(Datum value, Oid type, Decimal *decimal)
{
	*decimal = (Decimal){0};
	if (type == NUMERICOID)
		return read_numeric(value, decimal);
	if (type == FLOAT8OID)
		return read_float(DatumGetFloat8(value), false, decimal);
	if (type == FLOAT4OID)
		return read_float(DatumGetFloat4(value), true, decimal);
	decimal->mantissa = integer_of(value, type);
	return NUMBER_FINITE;
}

double
widen_as_decimal(float number)
{
	char text[FLOAT_SHORTEST_DECIMAL_LEN];

	float_to_shortest_decimal_buf(number, text);
	return strtod(text, NULL);
}

/* int64_div_fast_to_numeric would serve for fractions, but is wrong before 15.3. */
Datum
numeric_datum(Decimal decimal)
{
	if (decimal.exponent == 0 && decimal.mantissa == (int64) decimal.mantissa)
		return NumericGetDatum(int64_to_numeric((int64) decimal.mantissa));

	char *text = decimal_to_text(&decimal);
	Datum number = DirectFunctionCall3(numeric_in, CStringGetDatum(text),
	                                   ObjectIdGetDatum(InvalidOid), Int32GetDatum(-1));

	host_free(text);
	return number;
}

char *
describe_decimal(Decimal decimal)
{
	if (decimal.mantissa != 0 && decimal_magnitude(&decimal) >= INFINITE_EXPONENT)
		return decimal.mantissa > 0 ? "infinity" : "minus infinity";
	return DatumGetCString(DirectFunctionCall1(numeric_out, numeric_datum(decimal)));
}
