/* Makes room for a vertex that waits, by sending others aside. */
#ifndef SSFM_STOPOVER_H
#define SSFM_STOPOVER_H

#include "heuristic/moves/backlog.h"

typedef struct Stopovers
{
	Backlog *backlog;
	Schedule *schedule;
	uint64_t *seed;    /* or NULL, to choose without chance */
	int *spares;       /* the parts, those that last had room first */
	int *count;        /* by vertex: how often it has stopped over */
	int64_t *used_in;  /* by vertex: the latest trial that it is part of */
	int64_t *stuck_in; /* and the latest in which no part had room for it */
	int64_t trial;
	int64_t deadline;
	bool is_sparing;
	bool leaves_settled; /* a vertex at its finish stays there */
} Stopovers;

extern Stopovers stopovers_create(Backlog *backlog, Schedule *schedule, uint64_t *seed);
extern void stopovers_destroy(Stopovers *stopovers);

/*
 * Makes and appends the fewest moves that it finds by which one of these vertices could enter its
 * finish, and returns that vertex. Otherwise it changes nothing, and returns NO_VERTEX.
 * If it `is_sparing`, it clears only a first obstacle, since other moves may yet clear the rest.
 */
extern int make_room(Stopovers *stopovers, const int *waiters, int count, bool is_sparing,
                     int64_t deadline);

#endif
