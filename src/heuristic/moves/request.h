/* What is asked of an order of moves, and the order itself. Arrays are by vertex. */
#ifndef SSFM_MOVES_REQUEST_H
#define SSFM_MOVES_REQUEST_H

#include "heuristic/split/model/request.h"

/* A hereditary term on each holder, which is a part or a group of parts. */
typedef struct MoveLimit
{
	Rules rules;
	Grouping groups;
	const PartConstraint *on_pairs; /* or NULL: an upper limit on amounts that depend on the part */
} MoveLimit;

typedef struct MoveRequest
{
	int n;
	int nparts;
	const int *by_id;  /* the vertices, in an order that does not depend on the rows' */
	const int *start;  /* a part, or NO_PART; `nparts` or more for one that is drained */
	const int *finish; /* a part, unless it is the start */
	const MoveLimit *limits;
	int nlimits;
	const MoveLimit *at_once; /* on the vertices of a wave. Each that must move obeys it alone. */
} MoveRequest;

static inline bool
is_listed_part(const MoveRequest *request, int part)
{
	return part >= 0 && part < request->nparts;
}

typedef struct Transfer
{
	int vertex;
	int source;
	int target;
	int wave;
} Transfer;

/* Its moves are safe one at a time, in their order. All zero is the empty one. */
typedef struct Schedule
{
	Transfer *moves;
	int count;
	size_t capacity;
	int nwaves;
} Schedule;

static inline void
schedule_append(Schedule *schedule, Transfer move)
{
	RESERVE(schedule->moves, schedule->capacity, schedule->count + 1);
	schedule->moves[schedule->count++] = move;
}

/* How many more moves are made in all because of this one. */
static inline int
extra_moves(const MoveRequest *request, Transfer move)
{
	int finish = request->finish[move.vertex];

	return (move.target != finish) + (move.source == finish);
}

#endif
