/* The seeds' own edges, as ties to their neighbours, and what a set pays for breaking them. */
#ifndef SSFM_TIES_H
#define SSFM_TIES_H

#include "heuristic/multilevel/level.h"

typedef struct Ties
{
	Weight *to;        /* by vertex: its share of the seeds' edges. Each seed counts alike. */
	Weight attainable; /* the most that a feasible set is known to hold. For the caller to set. */
} Ties;

extern Ties ties_create(const Level *level, const int *seeds, int count);
extern void ties_destroy(Ties *ties);

/* The factor on the ratio of a set that holds so much. It is finite, and falls as `held` rises. */
extern double ties_charge(const Ties *ties, Weight held);

/* The share by which that falls for one more unit. */
extern double ties_relief(const Ties *ties, Weight held);

#endif
