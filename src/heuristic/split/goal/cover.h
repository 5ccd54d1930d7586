/* The choice of holders that have room for all the loads together, at a low price. */
#ifndef SSFM_COVER_H
#define SSFM_COVER_H

#include "heuristic/split/model/measure.h"

typedef struct Cover
{
	int nholders;
	int nloads;     /* those that are not signed, and not 0 */
	double *shares; /* holder by holder: how much of each load's total it can hold, up to 1 */
	double *prices; /* by holder */
} Cover;

/* The prices are the meter's rates. */
extern Cover cover_create(const Meter *meter, const Model *model, int nholders);
extern void cover_destroy(Cover *cover);

/* No choice is cheaper, even of fractions of holders. It has allowed for its own rounding. */
extern double cover_bound(const Cover *cover);

/*
 * Changes the choice to one with the most room to spare, of those that cost at most `budget`.
 * Returns whether that holds the totals.
 */
extern bool cover_improve(const Cover *cover, bool *is_closed, const bool *must_stay, double budget,
                          uint64_t *seed);

#endif
