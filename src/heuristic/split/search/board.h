/*
 * Which units of effort are taken and which are done, with a report from each. It is one flat
 * block, which processes may share. They must then call these functions under a lock.
 *
 * A unit builds on the reports of all but the few just before it, so that those can run beside it.
 * Which those are depends on its number alone, and so no result depends on who runs what, or when.
 */
#ifndef SSFM_BOARD_H
#define SSFM_BOARD_H

#include "base/base.h"

/* The most units that can run at one time. More would build on ever older plans. */
#define MOST_AT_ONCE 8

/* A report must last until each unit that builds on it is done. */
#define MOST_REPORTS (3 * MOST_AT_ONCE)

#define NO_UNIT (-1)

typedef struct Board
{
	int end;   /* no unit from here on is wanted */
	int ndone; /* all before this one are */
	int nreports;
	size_t report_bytes;
	int taken[MOST_REPORTS]; /* by report: one more than the latest unit that it is for */
	int posted[MOST_REPORTS];
} Board;

/* The reports follow it in memory. */
extern Board board_create(int nunits, size_t report_bytes);
extern size_t board_size(const Board *board);

/* How many can run at one time, up to and with this one. */
extern int units_at_once(int unit);

/* The unit builds on those before this one... */
static inline int
parents_end(int unit)
{
	return GREATER(unit - units_at_once(unit) + 1, 0);
}

/* ...of which those from here on cover all before `end`, since they have built on the others. */
static inline int
first_to_cover(int end)
{
	return end > 0 ? parents_end(end - 1) : 0;
}

/* The first that is ready, or NO_UNIT. */
extern int board_take(Board *board);
extern void board_give_back(Board *board, int unit);

/* Its report is written. After one that `is_last`, no unit is wanted. */
extern void board_post(Board *board, int unit, bool is_last);

static inline bool
board_is_done(const Board *board)
{
	return board->ndone >= board->end;
}

static inline bool
board_has_report(const Board *board, int unit)
{
	return board->posted[unit % board->nreports] == unit + 1;
}

/* It needs no lock. */
extern void *board_report(Board *board, int unit);

#endif
