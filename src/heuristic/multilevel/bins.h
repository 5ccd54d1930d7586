/*
 * A level's vertices in bins, which may be parts or clusters.
 *
 * A bin may be over its loads' limits for a while, and always obeys the rest of the rules.
 * Taking a vertex out keeps a bin feasible, so a move asks only about the bin that receives it.
 * Terms keep data by element, so only one Bins with such rules may hold an element at a time.
 */
#ifndef SSFM_BINS_H
#define SSFM_BINS_H

#include "heuristic/multilevel/level.h"

/* Where a vertex waits that is in no bin. No rule applies there. */
#define NO_BIN (-1)

typedef struct Bin
{
	int size;  /* in vertices of the level */
	int first; /* of a list of them, if there are lists; -1 at its end */
} Bin;

typedef struct Bins
{
	const Level *level;
	const Rules *rules; /* NULL if there are only the loads */
	int count;
	bool are_parts; /* bin i has the terms' limits of part i, and not the loosest. For the caller to
	                   set. */
	int *of;        /* by vertex */
	Bin *bins;
	Wide *room; /* bin by bin: what is left of each limit */
	int *next;  /* by vertex, as is `previous`; NULL if there are no lists */
	int *previous;
	VertexGroup *states; /* by bin, for reversible rules */
	int *members;        /* scratch, for others */
} Bins;

/* Every vertex starts in NO_BIN, and each bin has the same limits. */
extern Bins bins_create(const Level *level, const Rules *rules, int count, const Wide *limits);
extern void bins_destroy(Bins *bins);

/* Destroys them, but returns `of`. */
extern int *bins_finish(Bins *bins);

/* Makes the bins keep lists from now on. */
extern void bins_keep_lists(Bins *bins);

/* A move that is known to be allowed. */
extern void bins_move(Bins *bins, int vertex, int bin);

/* Moves the vertex if the rules other than the loads allow it. */
extern bool bins_try_move(Bins *bins, int vertex, int bin);

/* Whether the bin obeys those rules, after moves that were not known to be allowed. */
extern bool bins_obey(Bins *bins, int bin);

/* Moves each vertex to a bin where it is known to be allowed. */
extern void bins_fill(Bins *bins, const int *bin_of);

static inline Wide *
bins_room(const Bins *bins, int bin)
{
	return bins->room + (size_t) bin * bins->level->nloads;
}

static inline bool
bins_have_room(const Bins *bins, int vertex, int bin)
{
	const Wide *room = bins_room(bins, bin);
	const Wide *loads = level_loads(bins->level, vertex);

	for (int load = 0; load < bins->level->nloads; load++)
		if (loads[load] > room[load])
			return false;
	return true;
}

static inline bool
bin_is_overloaded(const Bins *bins, int bin)
{
	for (int load = 0; load < bins->level->nloads; load++)
		if (bins_room(bins, bin)[load] < 0)
			return true;
	return false;
}

/* Moves the vertex if all the rules allow it. */
static inline bool
bins_place(Bins *bins, int vertex, int bin)
{
	return bins_have_room(bins, vertex, bin) && bins_try_move(bins, vertex, bin);
}

#endif
