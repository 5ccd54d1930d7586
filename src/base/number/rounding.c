/* Each works on the mantissa, which has a decimal's first 37 digits. */
#include "base/number/rounding.h"

#include <math.h>

#include "base/host.h"

#define EXACT_DIGITS 15 /* that a double holds */

Decimal
decimal_divide(const Decimal *left, const Decimal *right)
{
	Decimal top = {wide_abs(left->mantissa), left->exponent};
	Decimal bottom = {wide_abs(right->mantissa), right->exponent};

	/* Ten times a remainder must fit. */
	if (bottom.mantissa >= powers_of_ten[WIDE_DIGITS])
		bottom = (Decimal){bottom.mantissa / 10, bottom.exponent + 1};

	Decimal quotient = {top.mantissa / bottom.mantissa, top.exponent - bottom.exponent};

	for (Wide rest = top.mantissa % bottom.mantissa;
	     rest != 0 && quotient.mantissa < powers_of_ten[WIDE_DIGITS - 2]; quotient.exponent--)
	{
		Wide digit = rest * 10 / bottom.mantissa;

		host_tick(2);
		quotient.mantissa = quotient.mantissa * 10 + digit;
		rest = rest * 10 - digit * bottom.mantissa;
	}
	return (left->mantissa < 0) != (right->mantissa < 0) ? decimal_negated(quotient) : quotient;
}

Decimal
decimal_round(const Decimal *decimal, int ndigits)
{
	Decimal rounded = {wide_abs(decimal->mantissa), decimal->exponent};
	int extra =
		rounded.mantissa != 0 ? decimal_magnitude(&rounded) - rounded.exponent - ndigits : 0;

	if (extra > 0)
		rounded = (Decimal){(rounded.mantissa + powers_of_ten[extra] / 2) / powers_of_ten[extra],
		                    rounded.exponent + extra};
	return decimal->mantissa < 0 ? decimal_negated(rounded) : rounded;
}

/* Equal decimals give the same real, however many zeroes they end in. */
double
decimal_to_real(Decimal decimal)
{
	if (wide_abs(decimal.mantissa) >= powers_of_ten[EXACT_DIGITS] || decimal.exponent > 0 ||
	    decimal.exponent < -EXACT_DIGITS)
		decimal_strip_zeroes(&decimal);

	double real = wide_as_real(decimal.mantissa);

	if (decimal.mantissa == 0 || (decimal.exponent <= 0 && decimal.exponent >= -WIDE_DIGITS))
		return decimal.mantissa != 0 ? real / wide_as_real(powers_of_ten[-decimal.exponent]) : 0;

	double size = fabs(real) *
	              pow(10, fmax(fmin(decimal.exponent, 2 * WIDEST_EXPONENT), -2 * WIDEST_EXPONENT));

	return copysign(fmin(fmax(size, pow(10, -WIDEST_EXPONENT)), pow(10, WIDEST_EXPONENT)), real);
}
