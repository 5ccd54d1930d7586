/* SQL's numbers as decimals, and back. Every `type` here is a base type. */
#ifndef SSFM_NUMBERS_H
#define SSFM_NUMBERS_H

#include "utils/numeric.h"

#include "base/number/decimal.h"

typedef enum NumberClass
{
	NUMBER_FINITE,
	NUMBER_NAN,
	NUMBER_INFINITE
} NumberClass;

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

/* A float is read as the shortest decimal that stands for it. An infinity gives its sign. */
extern NumberClass decimal_read(Datum value, Oid type, Decimal *decimal);

/* The double nearest to that decimal: 0.3, where a cast gives 0.30000001. */
extern double widen_as_decimal(float number);

/* Neither gives trailing zeroes after the point. */
extern Datum numeric_datum(Decimal decimal);
extern char *describe_decimal(Decimal decimal);

#endif
