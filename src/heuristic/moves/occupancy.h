/*
 * Where the vertices are, and what that leaves of each limit. A vertex in flight counts in both
 * of its parts, and once in a group that has both.
 */
#ifndef SSFM_OCCUPANCY_H
#define SSFM_OCCUPANCY_H

#include "base/container/pair_counts.h"
#include "heuristic/moves/ledger.h"

#define NO_HOLDER (-1)
#define NO_NEED (-WIDE_LIMIT) /* even a load that is over its limit meets it */

/* What a vertex takes up, and others wait for: a holder's limit, or its limit on one code. */
typedef struct Resource
{
	const Ledger *ledger; /* NULL for none */
	int holder;
	int code;
} Resource;

typedef struct Occupancy
{
	const MoveRequest *request;
	Effort *effort;
	int nparts;
	Ledger *ledgers;
	int nledgers;
	int *at;      /* by vertex, as is `heading` */
	int *heading; /* NO_PART unless it is in flight */

	int *next; /* a ring for each part; see ring_node() */
	int *previous;
	int *members; /* scratch */

	PairCounts numbers; /* of the resources that have a code, plus 1 */
	int nnumbered;
	int nresources; /* no number is as high */
} Occupancy;

/* With each vertex at its start. */
extern Occupancy occupancy_of_parts(const MoveRequest *request, Effort *effort);

/* A wave is the one part of an occupancy under "at_once", which vertices enter from nowhere. */
extern Occupancy occupancy_of_wave(const MoveRequest *request, Effort *effort);
#define THE_WAVE 0

/* None of these asks anything. */
extern void occupancy_take_off(Occupancy *occupancy, int vertex, int part);
extern void occupancy_land(Occupancy *occupancy, int vertex);

/* The schedule's moves from `begin` on land in their parts, and leave the wave empty. */
extern void occupancy_end_wave(Occupancy *parts, Occupancy *wave, const Schedule *schedule,
                               int begin);

/* Returns the move. */
extern Transfer occupancy_move(Occupancy *occupancy, int vertex, int part);

/* Takes back a schedule's last moves, until `count` are left. */
extern void occupancy_rewind(Occupancy *occupancy, Schedule *schedule, int count);

/* The first thing that keeps a vertex at rest from entering another part. */
extern Resource occupancy_obstacle(Occupancy *occupancy, int vertex, int part);

static inline bool
occupancy_admits(Occupancy *occupancy, int vertex, int part)
{
	return occupancy_obstacle(occupancy, vertex, part).ledger == NULL;
}

/* Lists those that take it up, in `members`, and returns their number. */
extern int occupancy_users(Occupancy *occupancy, Resource resource);

/* Resources of a vertex's finish may get a number. Another has one or is -1. */
extern int occupancy_number(Occupancy *occupancy, Resource resource, bool is_at_finish);

/* Lists what the vertex frees by that move, and returns how many: at most two for each ledger. */
extern int occupancy_freed(const Occupancy *occupancy, Transfer move, Resource *freed);

/* Whether it is known to be over its limit as it is. */
extern bool is_overdrawn(Resource resource);

static inline int
ledger_holder(const Occupancy *occupancy, const Ledger *ledger, int part)
{
	if (part < 0 || part >= occupancy->nparts)
		return NO_HOLDER;
	return ledger->groups->of != NULL ? ledger->groups->of[part] : part;
}

/*
 * The room that a load must have for the vertex to enter; NO_NEED if its holder gains nothing.
 */
static inline Wide
ledger_need(const Occupancy *occupancy, const Ledger *ledger, int vertex, int part)
{
	int from = occupancy->at[vertex];
	Wide need = ledger_amount(ledger, vertex, part);

	if (ledger_holder(occupancy, ledger, from) != ledger_holder(occupancy, ledger, part))
		return need;
	need -= ledger_amount(ledger, vertex, from);
	return need > 0 ? need : NO_NEED;
}

#endif
