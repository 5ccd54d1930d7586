/*
 * The vertices that are not at their finish, and the choice of those that go next.
 *
 * Each part takes the first that fit, by rank. It keeps its room for one that is urgent, while any
 * other move can be made. A vertex that was refused sleeps until its obstacle is eased, and so does
 * a part, so a wave costs about as much as its moves.
 */
#ifndef SSFM_BACKLOG_H
#define SSFM_BACKLOG_H

#include "base/container/gain_queue.h"
#include "base/container/urn.h"
#include "heuristic/moves/fit_tree.h"
#include "heuristic/moves/occupancy.h"

typedef struct Ranking
{
	const int *order;      /* all the vertices, the urgent ones first */
	const bool *is_urgent; /* by vertex */
} Ranking;

typedef struct Backlog
{
	Occupancy *parts;
	Occupancy *wave;
	Ranking ranking;
	int *rank;        /* by vertex, as are `item` and `is_pending` */
	Buckets arrivals; /* all the vertices by finish and rank, which are the tree's items */
	int *item;
	bool *is_pending;
	int *expected; /* by part: how many of those are bound there */
	int count;     /* and in all */

	FitTree tree; /* the sizes are 0, the loads of the parts, and those of the wave */
	int parts_width;
	double *sizes;   /* scratch */
	Resource *freed; /* scratch */

	int *sleeps_on; /* by vertex: a resource's number, or -1 */
	int *next_sleeper;
	int *first_sleeper; /* by resource, as is `is_tight` */
	bool *is_tight;     /* a part may sleep for want of this load */
	Urn eased;          /* resources with sleepers that might fit, perhaps repeated */

	GainQueue awake;     /* parts that may take a vertex, the busiest first */
	GainQueue reserving; /* parts that keep their room, the least urgent first */
	bool *is_awake;
	bool *is_reserving;
	int *visited; /* scratch */
	int nsent;    /* in this wave */
	int patience; /* the refusals that this wave has left */
} Backlog;

/* With no vertex pending. */
extern Backlog backlog_create(Occupancy *parts, Occupancy *wave, Ranking ranking);
extern void backlog_destroy(Backlog *backlog);

/* The vertex is pending from now on, unless it is at its finish. */
extern void backlog_review(Backlog *backlog, int vertex);

/* Of a move that has landed. */
extern void backlog_notice(Backlog *backlog, Transfer move);

/* Makes the moves of a wave, and appends them. False if no pending vertex can move. */
extern bool backlog_run_wave(Backlog *backlog, Schedule *schedule);

/* Its holder has more room than before. */
extern void backlog_ease(Backlog *backlog, Resource resource);

#endif
