/* The answers that rest on flows. All are exact, for graphs and hypergraphs. */
#ifndef SSFM_ANSWERS_H
#define SSFM_ANSWERS_H

#include "base/number/valued_sets.h"
#include "constraint/family.h"
#include "exact/flow/flow.h"

/* Distinct vertices. */
typedef struct Chosen
{
	const int *vertices;
	int count;
} Chosen;

/* separate.c: the smallest cheapest set with the members and without the others, unless empty. */
extern ValuedSets flow_separate(const FlowInput *input, Chosen members, Chosen others);

/* The two parts that keep two vertices apart at the least total value: 0 or 1, by vertex. */
extern int *flow_split_between(const Weighted *edges, const int *terminals);

/*
 * The connected pieces of the smallest set of greatest demand less cut. That is their measure.
 * It uses up the edges and the demands.
 */
extern ValuedSets flow_shortfalls(Weighted *edges, DecimalList *demands);

/*
 * around.c: the smallest cheapest set that holds the members, at each price, for as long as it
 * is feasible. Their measures are their budgets, which rise.
 */
extern ValuedSets flow_around(const FlowInput *input, Chosen members, Family *family);

#endif
