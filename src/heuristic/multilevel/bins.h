/*
 * A level's vertices in bins, which may be parts or clusters.
 *
 * A bin's loads may be over their limits. The rest of the rules are a filter, which it must pass.
 * Taking a vertex out keeps it so, and a move asks only about the bin that receives the vertex.
 * Terms keep data by element, so only one Bins with a filter may hold an element at a time.
 */
#ifndef SSFM_BINS_H
#define SSFM_BINS_H

#include "heuristic/multilevel/tallies.h"

/* Where a vertex waits that is in no bin. So does one with the label `count`. */
#define NO_BIN (-1)

typedef struct Bin
{
	int size;  /* in vertices of the level */
	int first; /* of a list of them, if there are lists; -1 at its end */
} Bin;

typedef struct Bins
{
	const Level *level;
	const Rules *rules;
	Family *filter;   /* or NULL */
	Tallies *tallies; /* or NULL */
	int count;
	bool are_parts; /* bin i has the terms' limits of part i, and not the loosest */
	int *of;        /* by vertex */
	Bin *bins;
	int nloads;       /* the level's, and then one for each tally */
	Wide *loads;      /* bin by bin */
	const Wide *most; /* borrowed: the limits of bin i start at i times `stride` */
	int stride;
	int *next; /* by vertex, as is `previous`; NULL if there are no lists */
	int *previous;
	VertexGroup *states; /* by bin, for a reversible filter */
	int *members;        /* scratch, for another */
} Bins;

/* Every vertex starts in NO_BIN. The limits are the same for each bin, until `stride` is set. */
extern Bins bins_create(const Level *level, const Rules *rules, int count, const Wide *most,
                        bool are_parts);
extern void bins_destroy(Bins *bins);

/* Destroys them, but returns `of`. */
extern int *bins_finish(Bins *bins);

/* Makes the bins keep lists from now on. */
extern void bins_keep_lists(Bins *bins);

/* Asks nothing. */
extern void bins_move(Bins *bins, int vertex, int bin);
extern void bins_fill(Bins *bins, const int *bin_of);

/* Whether the bin passes the filter. */
extern bool bins_obey(Bins *bins, int bin);

/* Moves the vertex if all the rules allow it. For bins that are not parts. */
extern bool bins_place(Bins *bins, int vertex, int bin);

static inline Wide *
bins_loads(const Bins *bins, int bin)
{
	return bins->loads + (size_t) bin * bins->nloads;
}

/* What is left of a limit. */
static inline Wide
bins_room(const Bins *bins, int bin, int load)
{
	return bins->most[(size_t) bin * bins->stride + load] - bins_loads(bins, bin)[load];
}

/* For the level's loads. */
static inline bool
bins_have_room(const Bins *bins, int vertex, int bin)
{
	for (int load = 0; load < bins->level->nloads; load++)
		if (level_loads(bins->level, vertex)[load] > bins_room(bins, bin, load))
			return false;
	return true;
}

#endif
