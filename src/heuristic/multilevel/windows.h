/*
 * One pass over a split of a stored level, in windows that fit in memory. A window has some
 * vertices that may move, and for each part one that stands for all the rest, and is pinned. A move
 * gains there exactly what it gains on the level.
 */
#ifndef SSFM_WINDOWS_H
#define SSFM_WINDOWS_H

#include "heuristic/multilevel/level.h"

typedef struct Windows
{
	const Level *level;
	int *part; /* by vertex; `nparts` is unassigned */
	int nparts;
	double boundary; /* the weight between the parts, when the pass began */
	int *movable;    /* the vertices that some window takes, in the order of `rows` */
	int *degrees;    /* theirs */
	int nmovable;
	RowReader rows;

	/* The window in hand. Its first vertices are movable[first] up to movable[end]. */
	Level *window;
	int first;
	int end;
} Windows;

extern Windows windows_start(const Level *level, int *part, int nparts, uint64_t seed);

/* Loads the next window, and returns its split. If there is none, it frees the windows. */
extern int *windows_next(Windows *windows);

/* Takes over a new split of the window in hand. */
extern void windows_apply(Windows *windows, int *split);

#endif
