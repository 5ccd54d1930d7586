/* The best cut at each budget where it improves. */
#ifndef SSFM_FRONTIER_H
#define SSFM_FRONTIER_H

#include "base/number/valued_sets.h"
#include "exact/cut/true_cuts.h"

typedef struct FrontierProblem
{
	Weighted *edges;
	const DecimalList *amounts; /* of the budget, by vertex; empty if all are 1 */
	Condition *condition;       /* or NULL */
	bool allow_whole;
	ItemComparator compare_vertices; /* of equal sets, the one with the first vertex is shown */
	void *context;
} FrontierProblem;

/* The measures are the budgets, which fall. `rounded` is as for Minimizers. */
extern ValuedSets frontier_find(const FrontierProblem *problem, Engine engine, bool *rounded);

#endif
