/* Lowers a split's cost by moving single vertices. */
#ifndef SSFM_FM_H
#define SSFM_FM_H

#include "heuristic/split/model/placement.h"

typedef struct Refinement
{
	bool keep_all;  /* no part may be emptied */
	int64_t credit; /* the work that it may take, apart from relieving overloads */
	uint64_t *seed;
} Refinement;

/*
 * First relieves overloaded parts as far as it can. After that it breaks nothing further, and the
 * cost does not rise.
 */
extern void refine(Placement *placement, const Refinement *options);

#endif
