/* What the parts hold of a count or a sum, and the proof that its total does not suit them. */
#ifndef SSFM_TOTALS_H
#define SSFM_TOTALS_H

#include "pg/constraint/conjuncts.h"
#include "pg/parts/call.h"

/* A count or sum of amounts that are all at least 0. */
typedef struct LimitedSum
{
	const Conjunct *conjunct;
	const DecimalList *amounts; /* by vertex; empty if all are 1 */
	int exponent;               /* each total is a whole number of 10 to this power */
	const Bound *most;          /* or NULL, as is `least` */
	const Bound *least;
} LimitedSum;

/* The LimitedSums among a list of Conjuncts. */
extern List *sums_among(List *conjuncts);

/* The most that the part may hold, which is at least 0; and the least that it must. */
extern Decimal sum_most(const LimitedSum *limited, int part);
extern Decimal sum_least(const LimitedSum *limited, int part);

/* The least total that is no less than `amount`. */
extern Decimal sum_round_up(const LimitedSum *limited, const Decimal *amount);

/* Raises an error if all the vertices are too much for the parts, or too little. */
extern void require_total_in_range(const SplitCall *call, const Conjunct *conjunct);

#endif
