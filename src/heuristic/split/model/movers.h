/* The elements that have left their start: one more set with loads, and with a filter. */
#ifndef SSFM_MOVERS_H
#define SSFM_MOVERS_H

#include "base/container/urn.h"
#include "heuristic/split/model/model.h"

typedef struct Movers
{
	const Model *model;
	const Level *level;
	int nparts;   /* and the label of the unassigned */
	Wide *room;   /* by load of the rules for moving */
	Wide *change; /* scratch, by load */
	Urn members;  /* only if those rules have a rest */
	int *place;
	VertexGroup state; /* for a reversible rest */
	Verdict verdict;   /* of the rest */
} Movers;

/* At first all are unassigned. That is no move yet, unless the start is drained. */
extern Movers *movers_create(const Model *model, const Level *level, int nparts);
extern void movers_destroy(Movers *movers);

extern void movers_follow(Movers *movers, int vertex, int from, int to);

extern bool movers_obey(Movers *movers);

/* By the loads, if no other vertex moved. */
extern bool movers_could_afford(const Movers *movers, int vertex);

/*
 * How far the loads would be over their limits if the vertex moved, and its partner the other way.
 * Either may be NO_VERTEX. `usage` gets what that would add to the loads that have limits.
 */
extern double movers_violation(const Movers *movers, int vertex, int partner, int from, int to,
                               double *usage);

#endif
