/* A call that asks for a split: the search, between the checks before and after it. */
#ifndef SSFM_SPLIT_H
#define SSFM_SPLIT_H

#include "heuristic/split/search/split.h"
#include "pg/parts/call.h"

/* Even parts are within 3% of the mean size, rounded outwards, as in METIS. */
static inline int64
largest_even_part(int64 n, int nparts)
{
	return (n + nparts - 1) / nparts * 103 / 100;
}

static inline int64
smallest_even_part(int64 n, int nparts)
{
	return n / nparts * 97 / 100;
}

/* Once the problem is loaded: sets the request's edges, order, rules, part constraints and room. */
extern void split_prepare(SplitCall *call);

/* Returns a feasible split, or raises the error that says why not. */
extern Assignment split_solve(const SplitCall *call);

#endif
