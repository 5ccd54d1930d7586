/* The subset of least value for its budget, exactly. */
#ifndef SSFM_MQI_H
#define SSFM_MQI_H

#include "base/number/valued_sets.h"
#include "base/number/weights.h"

typedef struct Mqi
{
	const Weighted *edges;
	const DecimalList *amounts; /* by vertex; empty if all are 1 */
	Boundary boundary;
	int *place; /* by edge: one more than its number among those of the set in hand, or 0 */
} Mqi;

extern Mqi mqi_create(const Weighted *edges, const DecimalList *amounts);
extern void mqi_destroy(Mqi *mqi);

/* Its value and budget. */
extern SetNumbers mqi_measure(Mqi *mqi, const int *members, int count);

/*
 * The connected pieces of a subset of least ratio, in time that depends on the set alone. Each
 * has that ratio, or else no budget, and keeps the members' order. The set must have a budget.
 */
extern SetList sparsest_pieces(Mqi *mqi, const int *members, int count);

#endif
