/* The operations on decimals that cannot be exact. */
#ifndef SSFM_ROUNDING_H
#define SSFM_ROUNDING_H

#include "base/number/decimal.h"

#define WIDEST_EXPONENT 100 /* of what decimal_to_real gives */

/* The first 36 digits of the quotient of their first 37. `right` must not be 0. */
extern Decimal decimal_divide(const Decimal *left, const Decimal *right);

/* To the nearest with so many digits, which are under 37. */
extern Decimal decimal_round(const Decimal *decimal, int ndigits);

/* To steer a search. Its magnitude is kept between 1e-100 and 1e100, so products stay finite. */
extern double decimal_to_real(Decimal decimal);

#endif
