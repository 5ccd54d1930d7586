/* Disjoint, connected, feasible sets that are cheap for their budget. Best effort. */
#ifndef SSFM_POCKETS_H
#define SSFM_POCKETS_H

#include "multilevel/rules.h"
#include "number/valued_sets.h"
#include "number/weights.h"

typedef struct PocketsInput
{
	Weighted *edges;
	const int *by_id;           /* the vertices, in an order that does not depend on the rows' */
	Rules *rules;               /* they gain the limit of half the budget */
	const DecimalList *amounts; /* by vertex; empty if all are 1 */
} PocketsInput;

/* In no special order. Their measures are their budgets. */
extern ValuedSets find_pockets(const PocketsInput *input);

/* Compares ratios exactly. Fits ItemComparator, over an array of SetNumbers. */
extern int sparsest_first(int left, int right, void *numbers);

#endif
