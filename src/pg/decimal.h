/* Exact decimals, from any of SQL's number types. */
#ifndef SSFM_DECIMAL_H
#define SSFM_DECIMAL_H

#include "utils/numeric.h"

/* mantissa * 10^exponent. If the digits did not all fit, `longer` is the true value. */
typedef struct Decimal
{
	Wide mantissa;
	int exponent;
	Numeric longer;
} Decimal;

typedef enum NumberClass
{
	NUMBER_FINITE,
	NUMBER_NAN,
	NUMBER_INFINITE
} NumberClass;

/* `type` is a base type, here and below. */
static inline bool
is_integer_type(Oid type)
{
	return type == INT8OID || type == INT4OID || type == INT2OID;
}

static inline bool
is_number_type(Oid type)
{
	return is_integer_type(type) || type == NUMERICOID || type == FLOAT8OID || type == FLOAT4OID;
}

static inline int64
integer_of(Datum value, Oid type)
{
	return type == INT8OID   ? DatumGetInt64(value)
	       : type == INT4OID ? DatumGetInt32(value)
	                         : DatumGetInt16(value);
}

/* A float is read as the decimal that PostgreSQL prints. An infinity gives its sign. */
extern NumberClass decimal_read(Datum value, Oid type, Decimal *decimal);

/* What keeps the number from being a weight ("negative", "NaN", "infinite"), or NULL. */
static inline const char *
weight_fault(NumberClass class, const Decimal *decimal)
{
	if (class != NUMBER_FINITE)
		return class == NUMBER_NAN ? "NaN" : "infinite";
	return decimal->mantissa < 0 ? "negative" : NULL;
}

/*
 * Rounds down to whole units of 10^exponent, and says whether that was exact.
 * What does not fit becomes WIDE_LIMIT, with its sign.
 */
extern bool decimal_to_units(const Decimal *decimal, int exponent, Wide *units);

/* The least e such that the magnitude is under 10^e. The decimal must not be 0. */
extern int decimal_magnitude(const Decimal *decimal);

extern int decimals_compare(const Decimal *left, const Decimal *right);
extern Decimal decimal_add(const Decimal *left, const Decimal *right);

/* Both give no trailing zeroes after the point. */
extern Numeric decimal_to_numeric(const Decimal *decimal);
extern Numeric numeric_from_units(Wide units, int exponent);

extern Decimal decimal_from_numeric(Numeric number);
extern char *numeric_to_string(Numeric number);
extern int numerics_compare(Numeric left, Numeric right);

#endif
