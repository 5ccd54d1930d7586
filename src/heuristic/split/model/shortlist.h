/* The few parts in which each vertex of one level is cheapest, once the limits have prices. */
#ifndef SSFM_SHORTLIST_H
#define SSFM_SHORTLIST_H

#include "heuristic/multilevel/level.h"

typedef struct Shortlist
{
	const Level *level;
	int length;
	int *parts; /* vertex by vertex, the cheapest first */
} Shortlist;

#define LONGEST_SHORTLIST 6

static inline int
shortlist_length(int nparts)
{
	return LESSER(LONGEST_SHORTLIST, nparts);
}

static inline const int *
shortlist_of(const Shortlist *shortlist, int vertex)
{
	return shortlist->parts + (size_t) vertex * shortlist->length;
}

#endif
