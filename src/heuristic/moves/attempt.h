/* One greedy run from the start to the finish, with stopovers where it stalls. */
#ifndef SSFM_MOVES_ATTEMPT_H
#define SSFM_MOVES_ATTEMPT_H

#include "heuristic/moves/backlog.h"

/* A move that needs more room than there is. */
typedef struct Shortage
{
	int move; /* its place in the schedule */
	Resource of;
} Shortage;

typedef struct Shortages
{
	Shortage *items;
	int count;
	size_t capacity;
	int *waiters; /* of the knots that no stopover untied */
	int nwaiters;
} Shortages;

static inline void
shortages_append(Shortages *shortages, Shortage shortage)
{
	RESERVE(shortages->items, shortages->capacity, shortages->count + 1);
	shortages->items[shortages->count++] = shortage;
}

typedef struct Attempt
{
	Occupancy *parts;
	Occupancy *wave;
	Ranking ranking;
	uint64_t *seed;  /* or NULL */
	bool defers_new; /* vertices that free no room go after all others */
	int most_moves;  /* it gives up past these, or at the deadline */
	int64_t deadline;
	int64_t stopover_steps; /* that it may take in all */
	bool *was_in_knot;      /* by vertex: it sets these */
	bool *has_stalled;      /* and this, after which the schedule's waves mean nothing */
	Shortages
		*forcing; /* or NULL. Where it is stuck, it then widens limits for good, and goes on. */
} Attempt;

/* Returns whether all have arrived. Either way `parts` is left where the schedule ends. */
extern bool attempt_moves(const Attempt *attempt, Schedule *schedule);

#endif
