/* Improves a split by moving single vertices. */
#ifndef SSFM_REFINE_H
#define SSFM_REFINE_H

#include "multilevel/bins.h"

typedef struct Refinement
{
	bool keep_all;  /* no bin may be emptied */
	int64_t credit; /* the work that it may take, apart from relieving overloads */
	uint64_t *seed;
} Refinement;

/*
 * First relieves overloaded bins as far as it can. After that no bin becomes overloaded, and the
 * cost does not rise. Every vertex must be in a bin.
 */
extern void refine(Bins *bins, const Refinement *options);

#endif
