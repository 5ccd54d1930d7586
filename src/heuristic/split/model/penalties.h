/*
 * How far each limit is broken, and the price of that. A price rises for as long as its limit is
 * broken and then sinks again, as in Morris's breakout method.
 */
#ifndef SSFM_PENALTIES_H
#define SSFM_PENALTIES_H

#include "base/container/urn.h"

/* It keeps their products finite. */
#define HIGHEST_PRICE 1e100

/* All zero is ready for use. The prices last from one set of limits to the next. */
typedef struct Penalties
{
	double *violations; /* by limit, in mean elements */
	double total;       /* of those; 0 only if each is */
	Urn broken;
	double *prices; /* by limit; at least 1 */
	Urn raised;     /* those over 1 */
	int *places[2]; /* in the two urns */
	int nlimits;
} Penalties;

/* Makes room for so many limits, none of them broken. */
extern void penalties_start(Penalties *penalties, int nlimits);
extern void penalties_destroy(Penalties *penalties);

extern void penalties_change(Penalties *penalties, int limit, double violation);

static inline void
penalties_note(Penalties *penalties, int limit, double violation)
{
	if (violation != penalties->violations[limit])
		penalties_change(penalties, limit, violation);
}

/* Multiplies the prices of the broken limits by about `rise`, and the others by `fall`. */
extern void penalties_adapt(Penalties *penalties, double rise, double fall, uint64_t *seed,
                            Effort *effort);

#endif
