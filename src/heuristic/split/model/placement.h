/*
 * A level's vertices in parts: the one place that says whether a move is allowed.
 *
 * Pins and the hereditary rules other than loads always hold, and no move adds a piece to a part
 * that must be connected. A vertex that has no such place waits in unassigned. Loads,
 * distinct_counts and the limit on moves may be broken for a while, by an amount that can be
 * measured.
 */
#ifndef SSFM_PLACEMENT_H
#define SSFM_PLACEMENT_H

#include "constraint/term/code_map.h"
#include "heuristic/multilevel/gain_cache.h"
#include "heuristic/split/model/contiguity.h"
#include "heuristic/split/model/movers.h"

typedef struct Move
{
	int vertex;
	int part;
	Weight gain;
} Move;

/* The codes in one part. */
typedef struct DistinctCount
{
	CodeMap members_with;
	int shortfall; /* the codes that it lacks; negative if it has some to spare */
} DistinctCount;

typedef struct Placement
{
	const Level *level;
	const PartTable *table; /* NULL where the bins have all the rules */
	Bins bins;
	int unassigned; /* the number of parts, and the label past them */
	int *part;      /* by vertex */
	int nunassigned;
	Wide *width; /* as in the table */
	GainCache cache;
	DistinctCount *distinct_counts; /* part by part */
	Movers *movers;                 /* or NULL */
	Contiguity *contiguity;         /* or NULL */
} Placement;

/* Takes over bins that hold every vertex. */
extern Placement placement_of_bins(Bins bins);

/*
 * Each range is widened by `slack`, which is by load or NULL. Unless the split is known to be
 * `obedient`, a vertex goes to unassigned if its part would break a rule that must always hold.
 */
extern Placement placement_create(const Level *level, const PartTable *table, const Wide *slack,
                                  const int *part, bool obedient);

/* Destroys it, but returns `part`. */
extern int *placement_finish(Placement *placement);

/* A move that is known to be allowed, or that leads to such a state. */
extern void placement_move(Placement *placement, int vertex, int to);

/* Makes the move unless it breaks something further. The loads are for the caller to judge. */
extern bool placement_try_move(Placement *placement, int vertex, int to);

/*
 * Makes all the moves or none, and heeds only what must always hold. Each vertex moves once. With
 * `is_connected`, the caller vouches for the pieces. Each move's part becomes the one that it left.
 */
extern bool placement_try_moves(Placement *placement, Move *moves, int count, bool is_connected);

/* By part: the vertices outside it that are connected to it. */
extern Buckets placement_borders(const Placement *placement);

/*
 * Lists the vertex's conflicts in the part, and returns their number; or -1 if there are over
 * `most`.
 */
extern int placement_conflicts(const Placement *placement, int vertex, int part, int most,
                               int *conflicts);

/* What a move would do to a distinct_count's shortfall in the part that it leaves or joins,
 * roughly. */
extern int placement_foresee_distinct_count(const Placement *placement, int distinct_count,
                                            int vertex, int part);

/* All that is broken but pieces, in shares of an average part. It is 0 only if nothing is. */
extern double placement_violation(const Placement *placement);

static inline Weight
placement_gain(const Placement *placement, int vertex, int to)
{
	return connection_to(&placement->cache, vertex, to) - placement->cache.rows[vertex].own;
}

static inline Wide
placement_room(const Placement *placement, int part, int load)
{
	return bins_room(&placement->bins, part)[load];
}

/* What the part could lose of the load. */
static inline Wide
placement_spare(const Placement *placement, int part, int load)
{
	size_t at = (size_t) part * placement->level->nloads + load;

	return placement->width != NULL ? placement->width[at] - placement->bins.room[at] : WIDE_LIMIT;
}

/* How far out of its range the load would be, if the part gained that much. */
static inline Wide
placement_misfit(const Placement *placement, int part, int load, Wide gained)
{
	Wide over = gained - placement_room(placement, part, load);
	Wide under = -gained - placement_spare(placement, part, load);

	return GREATER(over, 0) + GREATER(under, 0);
}

/* Whether the part can gain the vertex's loads, or with a sign of -1 lose them. */
static inline bool
placement_fits(const Placement *placement, int vertex, int part, int sign)
{
	const Wide *loads = level_loads(placement->level, vertex);

	if (placement->width == NULL || part == placement->unassigned)
		return sign < 0 ||
		       (part != placement->unassigned && bins_have_room(&placement->bins, vertex, part));
	for (int load = 0; load < placement->level->nloads; load++)
	{
		Wide gained = sign > 0 ? loads[load] : -loads[load];

		if (gained > 0 ? gained > placement_room(placement, part, load)
		               : gained < 0 && -gained > placement_spare(placement, part, load))
			return false;
	}
	return true;
}

static inline bool
placement_is_short(const Placement *placement, int part)
{
	for (int load = 0; placement->width != NULL && load < placement->level->nloads; load++)
		if (placement_spare(placement, part, load) < 0)
			return true;
	return false;
}

/* Whether the part is past a limit, upper or lower, on a load that the vertex has. */
static inline bool
placement_relieves(const Placement *placement, int v, int part, bool upper)
{
	for (int load = 0; load < placement->level->nloads; load++)
		if ((upper ? placement_room : placement_spare)(placement, part, load) < 0 &&
		    level_loads(placement->level, v)[load] > 0)
			return true;
	return false;
}

/* A quick test of the rules that must always hold. Only "false" is final. */
static inline bool
placement_may_move(const Placement *placement, int vertex, int to)
{
	return placement->table == NULL
	           ? !level_is_pinned(placement->level, vertex)
	           : to != placement->unassigned && !level_is_pinned(placement->level, vertex) &&
	                 part_may_take(placement->table, to, placement->level, vertex);
}

/* Tries some parts in turn, from `*next` on, for one with room. NO_PART if it finds none. */
static inline int
placement_far_part(const Placement *placement, int vertex, int *next, int tries)
{
	for (tries = LESSER(placement->unassigned, tries); tries > 0; tries--)
	{
		if (*next != placement->part[vertex] && placement_fits(placement, vertex, *next, 1) &&
		    placement_may_move(placement, vertex, *next))
			return *next;
		*next = (*next + 1) % placement->unassigned;
	}
	return NO_PART;
}

#endif
