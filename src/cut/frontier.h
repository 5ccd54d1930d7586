/* The best cut at each budget where it improves. */
#ifndef SSFM_FRONTIER_H
#define SSFM_FRONTIER_H

#include "cut/true_cuts.h"

typedef struct FrontierRow
{
	Decimal budget;
	Decimal value;
} FrontierRow;

/* Row i is for set i. Budgets fall, and values rise. */
typedef struct Frontier
{
	SetList sets;
	FrontierRow *rows;
	size_t capacity;
	bool rounded;
} Frontier;

typedef struct FrontierProblem
{
	Weighted *edges;
	const DecimalList *amounts; /* of the budget, by vertex */
	Condition *condition;       /* or NULL */
	bool allow_whole;
	ItemComparator compare_vertices; /* of equal sets, the one with the first vertex is shown */
	void *context;
} FrontierProblem;

extern Frontier frontier_find(const FrontierProblem *problem, Engine engine);

#endif
