/* One maximum-adjacency ordering of a quotient, with the merges that it proves. */
#ifndef SSFM_ORDERING_H
#define SSFM_ORDERING_H

#include "base/container/key_queue.h"
#include "exact/engine/search.h"

#define ordering_start PER_WIDTH(ordering_start)
#define ordering_sink PER_WIDTH(ordering_sink)
#define ordering_next_sunk PER_WIDTH(ordering_next_sunk)
#define ordering_next PER_WIDTH(ordering_next)
#define ordering_end PER_WIDTH(ordering_end)
#define ordering_offer_suffixes PER_WIDTH(ordering_offer_suffixes)

typedef struct Ordering
{
	Search *search;
	const Weight *value;
	Weight cap;  /* the search's threshold; keys that reach it are all equal */
	Weight *key; /* attachment to the visited vertices; at least `cap` once queued; one to spare */
	int *order;  /* visited vertices, then those queued at the cap; one to spare */
	Weight *gathered; /* by position: the vertex's attachment when it was visited */
	int nvisited;
	int nqueued;
	int nsunk;  /* how many of the first vertices are part of the sink */
	int *risen; /* vertices whose keys `by_key` has not seen yet; may repeat; one to spare */
	int nrisen;
	int next_unattached; /* no earlier vertex is still unqueued */
	KeyQueue *by_key;
} Ordering;

/* Starts at the sink, with the vertices that are in it already queued. Keys may be NULL. */
extern Ordering ordering_start(Search *search, const Weight *value, const Weight *sink_keys);

/* Adds a vertex to the sink. Only before the first ordering_next. */
extern void ordering_sink(Ordering *ordering, int vertex);

/* The next vertex of the sink to visit, or -1 when there is none. */
extern int ordering_next_sunk(Ordering *ordering);

/* The next vertex to visit, merged with its predecessor if its key allows; -1 at the end. */
extern int ordering_next(Ordering *ordering);

extern void ordering_end(Ordering *ordering);

/*
 * Offers the search the best feasible suffix of the finished order. `change` holds,
 * by position, how much the value of the visited set grew at that step; it is overwritten.
 */
extern void ordering_offer_suffixes(Ordering *ordering, Weight *change);

static inline bool
ordering_is_open(const Ordering *ordering, int vertex)
{
	return ordering->key[vertex] < ordering->cap;
}

static inline void
ordering_raise(Ordering *ordering, int vertex, Weight amount)
{
	Weight key = ordering->key[vertex];

	ordering->key[vertex] = key + amount;
	if (key >= ordering->cap)
		return;
	if (key + amount >= ordering->cap)
		ordering->order[ordering->nqueued++] = vertex;
	else if (ordering->nrisen < ordering->search->sink)
		ordering->risen[ordering->nrisen++] = vertex;
}

#endif
