/* A quantity that the search keeps for each holder, for a limit or for a measure. */
#ifndef SSFM_METER_H
#define SSFM_METER_H

#include "heuristic/multilevel/pair_table.h"
#include "heuristic/split/model/goal.h"

/* A measure's numbers for one holder, as reals. */
typedef struct HolderTerms
{
	double rate; /* its `times` over its `over` */
	double least;
	double most;
	double allowed; /* that of its quantity */
} HolderTerms;

/* What a measure's shares are taken about. */
typedef struct Pivot
{
	double level;
	double base; /* that the value has beside the shares */
	int holder;
	int count;
} Pivot;

typedef struct Meter
{
	const Quantity *quantity;
	int source;      /* the number of the level's load, tally or table */
	PairUnits units; /* it counts in those, unless it is of edges */
	double unit;     /* the true amount of one */
	double scale;    /* one over what a mean element has, in units */

	/* Its limits, which have a price. */
	int nrows;   /* 0, 1 for all holders, or one for each */
	Wide *least; /* by row, as is `most` */
	Wide *most;

	/* The rest is for a measure. */
	const Measure *measure;
	int goal;
	HolderTerms *terms;
	int nterms;        /* 1 for all holders, or one for each */
	HolderTerms limit; /* the measure's `floor` and `ceiling` */
	Wide *allowed;     /* its quantity's, in whole members, if that is by part */
	Extent extent;
	int last_place;      /* each amount is a whole number of 10 to this power */
	Decimal exact_bound; /* see measure_bound */
	bool has_bound;
	double bound;  /* the same, or NAN */
	double grain;  /* about what one move changes in its value */
	double worth;  /* the cost of a unit of that value; 0 if the level has it */
	double weight; /* its worth, or 0 where this model need not count it */
	Pivot pivot;
} Meter;

static inline const HolderTerms *
meter_terms(const Meter *meter, int holder)
{
	return &meter->terms[meter->nterms > 1 ? holder : 0];
}

/* A constant needs none. */
static inline bool
has_table(const Meter *meter)
{
	return meter->quantity->pairs != NULL &&
	       (meter->measure == NULL || !is_constant(meter->measure));
}

/* Its measure is a total of prices for pairs. */
static inline bool
is_priced(const Meter *meter)
{
	return has_table(meter) && meter->measure != NULL && meter->measure->is_total &&
	       !is_softly_limited(meter->measure);
}

#endif
