/* Conversions between SQL numbers, decimals and whole units. */
#include "pg/server.h"

#include <math.h>

#include "common/shortest_dec.h"

#include "pg/decimal.h"

/* WIDE_LIMIT lies between 10^37 and 10^38. */
#define WIDE_DIGITS 37

/* The on-disk form of numeric, which pg_upgrade keeps fixed. Digits are in base 10,000. */
#define HEADER_SHORT 0x8000
#define HEADER_LONG_NEGATIVE 0x4000
#define HEADER_SHORT_NEGATIVE 0x2000
#define HEADER_SHORT_WEIGHT_SIGN 0x0040
#define HEADER_SHORT_WEIGHT 0x003F
#define HEADER_SPECIAL 0xC000
#define HEADER_NEGATIVE_INFINITY 0xF000

static Wide
power_of_ten(int exponent)
{
	static Wide powers[WIDE_DIGITS + 1];

	for (int i = 0; powers[WIDE_DIGITS] == 0; i++)
		powers[i] = i == 0 ? 1 : 10 * powers[i - 1];
	return powers[exponent];
}

static void
strip_zeroes(Decimal *decimal)
{
	while (decimal->mantissa != (int64) decimal->mantissa && decimal->mantissa % 10 == 0)
	{
		decimal->mantissa /= 10;
		decimal->exponent++;
	}
	if (decimal->mantissa != (int64) decimal->mantissa)
		return;

	int64 small = (int64) decimal->mantissa;

	for (; small != 0 && small % 10 == 0; small /= 10)
		decimal->exponent++;
	decimal->mantissa = small;
	if (small == 0)
		decimal->exponent = 0;
}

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
	if (header & (is_short ? HEADER_SHORT_NEGATIVE : HEADER_LONG_NEGATIVE))
		decimal->mantissa = -decimal->mantissa;
	if (at < nwords)
		decimal->longer = DatumGetNumeric(value);
	else
		strip_zeroes(decimal);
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

Decimal
decimal_from_numeric(Numeric number)
{
	Decimal decimal;

	decimal_read(NumericGetDatum(number), NUMERICOID, &decimal);
	return decimal;
}

/* The digits past the mantissa matter only at this fine a scale, so this is rare. */
static bool
longer_to_units(Numeric number, int exponent, Wide *units)
{
	Numeric scaled = numeric_mul_opt_error(number, numeric_from_units(1, -exponent), NULL);
	Numeric whole = DatumGetNumeric(DirectFunctionCall1(numeric_floor, NumericGetDatum(scaled)));
	const char *digits = numeric_to_string(whole);
	bool negative = digits[0] == '-';

	*units = 0;
	for (const char *at = digits + negative; *at != '\0' && *units < WIDE_LIMIT; at++)
		*units = *units >= WIDE_LIMIT / 10 ? WIDE_LIMIT : *units * 10 + (*at - '0');

	bool exact = *units < WIDE_LIMIT && numerics_compare(scaled, whole) == 0;

	if (negative)
		*units = -*units;
	return exact;
}

bool
decimal_to_units(const Decimal *decimal, int exponent, Wide *units)
{
	int shift = decimal->exponent - exponent;
	Wide mantissa = decimal->mantissa;

	if (decimal->longer != NULL && shift > 0)
		return longer_to_units(decimal->longer, exponent, units);
	if (shift > 0 && mantissa != 0)
	{
		if (shift <= WIDE_DIGITS && !__builtin_mul_overflow(mantissa, power_of_ten(shift), units) &&
		    *units<WIDE_LIMIT && * units> - WIDE_LIMIT)
			return true;
		*units = mantissa < 0 ? -WIDE_LIMIT : WIDE_LIMIT;
		return false;
	}

	bool exact = decimal->longer == NULL;

	*units = mantissa;
	if (shift < 0)
	{
		*units = -shift > WIDE_DIGITS ? 0 : mantissa / power_of_ten(-shift);
		exact &= mantissa == (*units == 0 ? 0 : *units * power_of_ten(-shift));
	}
	*units -= !exact && mantissa < 0;
	return exact;
}

int
decimal_magnitude(const Decimal *decimal)
{
	Wide size = decimal->mantissa < 0 ? -decimal->mantissa : decimal->mantissa;
	int bits = size >> 64 != 0 ? 128 - __builtin_clzll((uint64) (size >> 64))
	                           : 64 - __builtin_clzll((uint64) size);
	int digits = bits * 1233 >> 12; /* bits * log10(2), rounded down */

	return digits + (size >= power_of_ten(digits)) + decimal->exponent;
}

Numeric
numeric_from_units(Wide units, int exponent)
{
	Decimal decimal = {units, exponent};
	char digits[WIDE_DIGITS + 4];
	char *at = digits + sizeof(digits) - 1;

	if (exponent == 0 && units == (int64) units)
		return int64_to_numeric((int64) units);
	strip_zeroes(&decimal);
	if (decimal.exponent <= 0 && decimal.exponent > -WIDE_DIGITS &&
	    decimal.mantissa == (int64) decimal.mantissa)
		return int64_div_fast_to_numeric((int64) decimal.mantissa, -decimal.exponent);

	*at = '\0';
	for (Wide rest = units < 0 ? -decimal.mantissa : decimal.mantissa; rest != 0; rest /= 10)
		*--at = (char) ('0' + rest % 10);
	return DatumGetNumeric(DirectFunctionCall3(
		numeric_in,
		CStringGetDatum(psprintf("%s%se%d", units < 0 ? "-" : "", at, decimal.exponent)),
		ObjectIdGetDatum(InvalidOid), Int32GetDatum(-1)));
}

Numeric
decimal_to_numeric(const Decimal *decimal)
{
	if (decimal->longer != NULL)
		return DatumGetNumeric(
			DirectFunctionCall1(numeric_trim_scale, NumericGetDatum(decimal->longer)));
	return numeric_from_units(decimal->mantissa, decimal->exponent);
}

/* Brings both to the finer scale, if they fit. */
static bool
align(const Decimal *left, const Decimal *right, Wide *left_units, Wide *right_units)
{
	int exponent = Min(left->exponent, right->exponent);

	return decimal_to_units(left, exponent, left_units) &&
	       decimal_to_units(right, exponent, right_units);
}

int
decimals_compare(const Decimal *left, const Decimal *right)
{
	Wide left_units;
	Wide right_units;

	if (align(left, right, &left_units, &right_units))
		return (left_units > right_units) - (left_units < right_units);
	return numerics_compare(decimal_to_numeric(left), decimal_to_numeric(right));
}

Decimal
decimal_add(const Decimal *left, const Decimal *right)
{
	Wide left_units;
	Wide right_units;

	if (align(left, right, &left_units, &right_units) && left_units + right_units < WIDE_LIMIT &&
	    left_units + right_units > -WIDE_LIMIT)
		return (Decimal){left_units + right_units, Min(left->exponent, right->exponent)};
	return decimal_from_numeric(
		numeric_add_opt_error(decimal_to_numeric(left), decimal_to_numeric(right), NULL));
}

char *
numeric_to_string(Numeric number)
{
	return DatumGetCString(DirectFunctionCall1(numeric_out, NumericGetDatum(number)));
}

int
numerics_compare(Numeric left, Numeric right)
{
	return DatumGetInt32(
		DirectFunctionCall2(numeric_cmp, NumericGetDatum(left), NumericGetDatum(right)));
}
