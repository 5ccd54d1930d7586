/*
 * What ties each vertex to each bin, kept up to date under moves. Moving a vertex gains its tie
 * to the new bin less its tie to its own. NO_BIN counts as a bin here.
 */
#ifndef SSFM_TIES_H
#define SSFM_TIES_H

#include "multilevel/bins.h"

/* A short list of bins, each with an amount, as arcs in the pool. */
typedef struct TieRow
{
	Weight own; /* of a vertex: its tie to its own bin, which is not in the list */
	size_t start;
	int count;
	int capacity;
} TieRow;

typedef struct Ties
{
	Bins *bins;
	TieRow *rows;     /* by vertex */
	TieRow *net_rows; /* by net: its pins in each bin; empty if it is left out */
	Arc *pool;
	size_t pool_size;
	size_t pool_capacity;
	int *risen; /* after a move: the vertices that may gain more than before, perhaps repeated */
	size_t nrisen;
	size_t risen_capacity;
} Ties;

extern Ties ties_create(Bins *bins);
extern void ties_destroy(Ties *ties);

/* Follows a move that the bins have just made. */
extern void ties_follow(Ties *ties, int vertex, int from);

static inline const Arc *
ties_of(const Ties *ties, int vertex)
{
	return ties->pool + ties->rows[vertex].start;
}

/* To a bin that is not its own. */
static inline Weight
tie_to(const Ties *ties, int vertex, int bin)
{
	for (int i = 0; i < ties->rows[vertex].count; i++)
		if (ties_of(ties, vertex)[i].head == bin)
			return ties_of(ties, vertex)[i].weight;
	return 0;
}

#endif
