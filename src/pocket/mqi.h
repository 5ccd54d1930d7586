/* The subset of least value for its budget, exactly. */
#ifndef SSFM_SPARSEST_H
#define SSFM_SPARSEST_H

#include "number/valued_sets.h"
#include "number/weights.h"

typedef struct Sieve
{
	const Weighted *edges;
	const DecimalList *amounts; /* by vertex; empty if all are 1 */
	Boundary boundary;
	int *place; /* by edge: one more than its number among those of the set in hand, or 0 */
} Sieve;

extern Sieve sieve_create(const Weighted *edges, const DecimalList *amounts);
extern void sieve_destroy(Sieve *sieve);

/* Its value and budget. */
extern SetNumbers sieve_measure(Sieve *sieve, const int *members, int count);

/*
 * The connected pieces of a subset of least ratio, in time that depends on the set alone. Each
 * has that ratio, or else no budget, and keeps the members' order. The set must have a budget.
 */
extern SetList sparsest_pieces(Sieve *sieve, const int *members, int count);

#endif
