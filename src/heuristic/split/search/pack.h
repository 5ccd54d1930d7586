/* Makes a split feasible, in few enough parts. The cost comes second. */
#ifndef SSFM_PACK_H
#define SSFM_PACK_H

#include "heuristic/multilevel/bins.h"
#include "heuristic/split/model/table.h"

typedef struct Packing
{
	const Rules *rules;
	const Wide *limits;
	int most;       /* parts */
	int64_t credit; /* the work that it may spend on vertices that fit nowhere */
	uint64_t *seed;
	bool obedient; /* the parts break no rule but the loads' limits */
	bool optional; /* it only tidies up, so all the work counts */
	const PartTable
		*table; /* or NULL. Its parts keep their labels, and label `most` is unassigned. */
} Packing;

/*
 * `part` has labels under `nparts`. Changes it, and returns the new
 * bound on its labels, which is over `most` if the search failed.
 */
extern int pack(const Level *level, int *part, int nparts, const Packing *options);

#endif
