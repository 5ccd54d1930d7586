/* The bound of a comparison: one number, or one for each part of a split. */
#ifndef SSFM_BOUND_H
#define SSFM_BOUND_H

#include "base/number/decimal.h"

/* All zero is no bound. */
typedef struct Bound
{
	const Decimal *values; /* by part, and then the greatest of them */
	int nparts;            /* 0 if that last one is for all */
	bool strict;
} Bound;

static inline const Decimal *
bound_at(const Bound *bound, int part)
{
	return &bound->values[LESSER(part, bound->nparts)];
}

/* As an upper bound: the most whole units of 10^exponent that it allows. */
static inline Wide
bound_most(const Bound *bound, int part, int exponent)
{
	Wide units;
	bool exact = decimal_to_units(bound_at(bound, part), exponent, &units);

	return units - (exact && bound->strict);
}

/* As a lower bound: the fewest. */
static inline Wide
bound_least(const Bound *bound, int part, int exponent)
{
	Wide units;
	bool exact = decimal_to_units(bound_at(bound, part), exponent, &units);

	return units + (!exact || bound->strict);
}

static inline bool
is_within_most(const Bound *bound, int part, const Decimal *amount)
{
	return bound->values == NULL ||
	       decimals_compare(amount, bound_at(bound, part)) < !bound->strict;
}

static inline bool
is_within_least(const Bound *bound, int part, const Decimal *amount)
{
	return bound->values == NULL ||
	       decimals_compare(bound_at(bound, part), amount) < !bound->strict;
}

#endif
