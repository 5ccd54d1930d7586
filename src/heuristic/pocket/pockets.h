/* Disjoint, connected, feasible sets that are cheap for their budget. Best effort. */
#ifndef SSFM_POCKETS_H
#define SSFM_POCKETS_H

#include "base/number/valued_sets.h"
#include "base/number/weights.h"
#include "constraint/rules/rules.h"

typedef struct PocketsInput
{
	Weighted *edges;
	const int *by_id;           /* the vertices, in an order that does not depend on the rows' */
	Rules *rules;               /* they gain the limit of half the budget */
	const DecimalList *amounts; /* by vertex; empty if all are 1 */
} PocketsInput;

/* In no special order. Their measures are their budgets. */
extern ValuedSets find_pockets(const PocketsInput *input);

/* Returns the budget's load. `units` gets an array to free after the rules' last use. */
extern int limit_to_half(const PocketsInput *input, const Decimal *total, Wide **units);

/* Whether the set is truly feasible, with at most half of the total budget. */
extern bool may_be_pocket(const PocketsInput *input, const Decimal *total, const Decimal *budget,
                          const int *members, int count);

/* Compares ratios exactly. Fits ItemComparator, over an array of SetNumbers. */
extern int sparsest_first(int left, int right, void *numbers);

#endif
