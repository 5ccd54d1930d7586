/* How many members of each bin have each value. */
#ifndef SSFM_TALLIES_H
#define SSFM_TALLIES_H

#include "base/container/pair_counts.h"
#include "heuristic/multilevel/level.h"

typedef struct Tallies
{
	const Level *level;
	const Rules *rules;
	bool are_parts;    /* bin i has the limits of part i, and not the loosest */
	PairCounts counts; /* by code, and bin or group */
	int *excess;       /* by code: the members that it has over its limit, in all the bins */
	int *pending;      /* scratch, by code; all zero between calls */
	bool has_groups;   /* some tally counts by group, and so gives the parts no load */
} Tallies;

extern Tallies *tallies_create(const Level *level, const Rules *rules, bool are_parts);
extern void tallies_destroy(Tallies *tallies);

/* The vertex joins the bin, or with a sign of -1 leaves it. `loads` are the bin's, by tally. */
extern void tallies_change(Tallies *tallies, int vertex, int bin, int sign, Wide *loads);

/*
 * Changes only `loads`, as if one vertex joined and another left. Either may be NO_VERTEX. Returns
 * the change in the codes' excess, each times its price. They come from `other` and go there,
 * unless that is negative.
 */
extern double tallies_foresee(const Tallies *tallies, int bin, int other, int joining, int leaving,
                              Wide *loads, const double *prices);

static inline const Tally *
tally_of(const Tallies *tallies, int code)
{
	const Tally *tally = tallies->rules->tallies + tallies->rules->ntallies - 1;

	while (tally->first_code > code)
		tally--;
	return tally;
}

/* Where the code's counts for that bin are kept. */
static inline int
tallies_key(const Tallies *tallies, int code, int bin)
{
	const int *group_of = tallies->has_groups ? tally_of(tallies, code)->group_of : NULL;

	return group_of != NULL ? group_of[bin] : bin;
}

static inline int
tallies_count(const Tallies *tallies, int code, int bin)
{
	return pair_counts_find(&tallies->counts, code, tallies_key(tallies, code, bin))->count;
}

/* Whether too many of the bin's members would have the code, with so many more. */
extern bool tallies_are_crowded(const Tallies *tallies, int code, int bin, int more);

#endif
