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
	PairCounts counts; /* by code and bin */
	int *excess;       /* by code: the members that it has over its limit, in all the bins */
	int *pending;      /* scratch, by code; all zero between calls */
} Tallies;

extern Tallies *tallies_create(const Level *level, const Rules *rules, bool are_parts);
extern void tallies_destroy(Tallies *tallies);

/* The vertex joins the bin, or with a sign of -1 leaves it. `loads` are the bin's, by tally. */
extern void tallies_change(Tallies *tallies, int vertex, int bin, int sign, Wide *loads);

/*
 * Changes only `loads`, as if one vertex joined and another left. Either may be NO_VERTEX. Returns
 * the change in the codes' excess, each times its price.
 */
extern double tallies_foresee(const Tallies *tallies, int bin, int joining, int leaving,
                              Wide *loads, const double *prices);

static inline const Tally *
tally_of(const Tallies *tallies, int code)
{
	const Tally *tally = tallies->rules->tallies + tallies->rules->ntallies - 1;

	while (tally->first_code > code)
		tally--;
	return tally;
}

static inline int
tallies_count(const Tallies *tallies, int code, int bin)
{
	return pair_counts_find(&tallies->counts, code, bin)->count;
}

/* Whether too many of the bin's members would have the code, with so many more. */
extern bool tallies_are_crowded(const Tallies *tallies, int code, int bin, int more);

#endif
