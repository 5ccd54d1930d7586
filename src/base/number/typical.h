/* The median of positive numbers, to within a factor of two. A few huge ones do not move it. */
#ifndef SSFM_TYPICAL_H
#define SSFM_TYPICAL_H

#include <math.h>

#include "base/container/sort.h"

#define EXPONENT_BITS 11
#define FRACTION_BITS 52

/* All zero has none. */
typedef struct Typical
{
	int64_t counts[1 << EXPONENT_BITS]; /* by a double's exponent */
	int64_t count;
} Typical;

/* It passes over one that is not positive and finite. */
static inline void
typical_add(Typical *typical, double number)
{
	if (!(number > 0 && number < INFINITY))
		return;
	typical->counts[real_sort_key(number) >> FRACTION_BITS]++;
	typical->count++;
}

/* 0 if there are none. */
static inline double
typical_value(const Typical *typical)
{
	int at = 0;

	for (int64_t nbelow = typical->counts[0]; 2 * nbelow < typical->count;)
		nbelow += typical->counts[++at];
	return typical->count > 0 ? ldexp(1.5, at + 1 - (1 << (EXPONENT_BITS - 1))) : 0;
}

#endif
