/* The set of elements that have left their start, under rules of its own. */
#ifndef SSFM_MOVERS_H
#define SSFM_MOVERS_H

#include "heuristic/split/model/table.h"

typedef struct Movers
{
	const Rules *rules;
	const Level *level;
	const int *start;
	int unassigned; /* an element there has not moved yet */
	Wide *room;     /* by load */
	Wide *change;   /* scratch, by load */
	int *members;   /* as many as `count`; only if the rules have a rest */
	int *place;     /* by element: its index there */
	int count;
	VertexGroup state; /* for reversible rules */
	Verdict verdict;   /* of the rest */
} Movers;

/* At first, all are in unassigned. */
extern Movers *movers_create(const PartTable *table, const Level *level);
extern void movers_destroy(Movers *movers);

extern void movers_follow(Movers *movers, int vertex, int from, int to);

/* How far the set is past its rules, in shares of all the elements; 0 if it obeys them. */
extern double movers_excess(Movers *movers);

/*
 * What moves would do to that, as far as the loads tell. Call the first for each, then the second.
 */
extern void movers_consider(Movers *movers, int vertex, int from, int to);
extern double movers_foresee(Movers *movers);

#endif
