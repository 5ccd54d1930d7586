/* What makes one feasible split better than another. */
#ifndef SSFM_GOAL_H
#define SSFM_GOAL_H

#include "heuristic/split/model/quantity.h"

#define MAX_GOALS 8

/* One number for a whole split, from what its holders have. Any Bound may be none. */
typedef struct Measure
{
	const struct MeasureOps *ops; /* see measure.h */
	Quantity of;
	bool is_total;  /* it just adds up the holders' amounts */
	Decimal factor; /* in its goal */
	Bound times;    /* each holder's amount counts times this... */
	Bound over;     /* ...and over this, which is not 0 */
	Bound least;    /* a soft limit on each holder, as is `most` */
	Bound most;
	Bound floor; /* a soft limit on the measure itself, which then is how far outside it lies */
	Bound ceiling;
} Measure;

/* A total of measures, of which less is better. */
typedef struct Goal
{
	const Measure *measures;
	int count;
	bool is_rounded;    /* it has a quotient, so its values have GOAL_DIGITS */
	bool is_descending; /* its factors are negated, and so is its value for a caller */
	bool is_excess;     /* it is made of soft limits */

	/* Or NULL. If the search cannot follow some measure, it follows these instead. */
	const struct Goal *stand_in;
} Goal;

#define GOAL_DIGITS 20

static inline const Goal *
as_searched(const Goal *goal)
{
	return goal->stand_in != NULL ? goal->stand_in : goal;
}

static inline bool
differs_by_part(const Measure *measure)
{
	return measure->times.nparts > 0 || measure->over.nparts > 0 || measure->least.nparts > 0 ||
	       measure->most.nparts > 0 || measure->of.allowed.nparts > 0;
}

/* It is the same for every split. */
static inline bool
is_constant(const Measure *measure)
{
	return measure->factor.mantissa == 0 || (measure->is_total && measure->of.amounts != NULL);
}

static inline int
factor_sign(const Measure *measure)
{
	return measure->factor.mantissa < 0 ? -1 : 1;
}

static inline bool
is_softly_limited(const Measure *measure)
{
	return measure->floor.values != NULL || measure->ceiling.values != NULL;
}

/* A level's own cut can stand for it. */
static inline bool
is_plain_crossing(const Measure *measure)
{
	return measure->of.kind == QUANTITY_CROSSING && is_plain(&measure->of) &&
	       !is_softly_limited(measure) && measure->factor.mantissa > 0;
}

#endif
