/* Exact decimals of any length. Up to 37 digits, they need no memory of their own. */
#ifndef SSFM_DECIMAL_H
#define SSFM_DECIMAL_H

#include "base/base.h"

/* WIDE_LIMIT lies between 10^37 and 10^38. */
#define WIDE_DIGITS 37

/* Stands for an infinite limit. A numeric has at most 131,072 digits before the point. */
#define INFINITE_EXPONENT 140000

#define LIMB_DIGITS 9
#define LIMB_BASE 1000000000

/* A magnitude. Limb i counts units of LIMB_BASE^(lowest + i). */
typedef struct Digits
{
	int lowest;
	int count;
	uint32_t limbs[];
} Digits;

/*
 * mantissa * 10^exponent. If the digits do not all fit, the mantissa has the first 37 and
 * `longer` has them all. Copies share `longer`, which lasts until decimal_free or the run's end.
 */
typedef struct Decimal
{
	Wide mantissa;
	int exponent;
	Digits *longer;
} Decimal;

extern const Wide powers_of_ten[WIDE_DIGITS + 2];

/* By shift: the least magnitude that reaches WIDE_LIMIT when it gains that many zeroes. */
extern const Wide shift_limits[WIDE_DIGITS + 1];

static inline Wide
wide_abs(Wide number)
{
	return number < 0 ? -number : number;
}

static inline Decimal
decimal_negated(Decimal decimal)
{
	decimal.mantissa = -decimal.mantissa;
	return decimal;
}

extern bool decimal_to_units_slowly(const Decimal *decimal, int exponent, Wide *units);

/*
 * Rounds down to whole units of 10^exponent, and says whether that was exact.
 * What does not fit becomes WIDE_LIMIT, with its sign.
 */
static inline bool
decimal_to_units(const Decimal *decimal, int exponent, Wide *units)
{
	unsigned shift = (unsigned) (decimal->exponent - exponent);

	if (shift > WIDE_DIGITS || decimal->longer != NULL ||
	    wide_abs(decimal->mantissa) >= shift_limits[shift])
		return decimal_to_units_slowly(decimal, exponent, units);
	*units = decimal->mantissa * powers_of_ten[shift];
	return true;
}

/* Moves the mantissa's trailing zeroes into the exponent. Equal values then look the same. */
extern void decimal_strip_zeroes(Decimal *decimal);

/* The same for equal values. */
extern uint64_t decimal_hash(Decimal decimal);

/* The least e such that the magnitude is under 10^e. The decimal must not be 0. */
extern int decimal_magnitude(const Decimal *decimal);

/* An exponent below which every digit is 0. */
static inline int
decimal_last_place(const Decimal *decimal)
{
	return decimal->longer != NULL ? LIMB_DIGITS * decimal->longer->lowest : decimal->exponent;
}

/* The `count` digits from the place 10^exponent up, with the decimal's sign. At most 38. */
extern Wide decimal_digits(const Decimal *decimal, int exponent, int count);

/* A form that strtod and PostgreSQL read, such as -125e-2, for host_free. */
extern char *decimal_to_text(const Decimal *decimal);

extern void decimal_free(Decimal *decimal);

/* arithmetic.c. A result shares no digits with the operands. */

extern int decimals_compare(const Decimal *left, const Decimal *right);
extern Decimal decimal_add(const Decimal *left, const Decimal *right);
extern Decimal decimal_subtract(const Decimal *left, const Decimal *right);
extern Decimal decimal_multiply(const Decimal *left, const Decimal *right);

/* The quotient, to about the precision of a double. `right` must not be 0. */
extern double decimal_ratio(const Decimal *left, const Decimal *right);

/* A running total: `part`, and in `limbs` whatever would not fit there. All zero is 0. */
typedef struct Sum
{
	Decimal part;
	int64_t *limbs; /* like those of Digits, but signed and not yet carried */
	int lowest;
	int count;
} Sum;

extern void sum_add(Sum *sum, const Decimal *term);
extern void sum_add_product(Sum *sum, const Decimal *left, const Decimal *right);

/* Returns the total, and leaves the sum at 0. */
extern Decimal sum_finish(Sum *sum);

#endif
