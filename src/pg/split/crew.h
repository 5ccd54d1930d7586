/* A Team in dynamic shared memory, as the leader and each worker see it. */
#ifndef SSFM_CREW_H
#define SSFM_CREW_H

#include "storage/condition_variable.h"
#include "storage/spin.h"

#include "heuristic/split/search/team.h"
#include "pg/runtime/run.h"

/* The chunks of the segment. */
enum
{
	KEY_STATE = 1,
	KEY_BOARD
};

/* Tells one build of the library from another at the same path. */
typedef struct LibraryFile
{
	int64 inode;
	int64 size;
	int64 modified;
} LibraryFile;

typedef struct CrewState
{
	LibraryFile library;
	dsm_handle request; /* a segment of its own, so that the leader can give it up */
	RunPool pool;
	ConditionVariable board_changed;
	slock_t lock; /* for the board, and all that follows */
	int nunits;   /* that workers have done */
	int64 peak_bytes;
} CrewState;

typedef struct Crew
{
	Team team;
	CrewState *state;
	int unit;   /* in hand, or NO_UNIT */
	int nunits; /* that this process has done */
} Crew;

extern Crew crew_join(CrewState *state, Board *board);

/* Gives back the unit in hand, for another process to take. */
extern void crew_leave(Crew *crew);

/* Sleeps until the board changes, or for a moment. It heeds cancels and the limits meanwhile. */
extern void crew_wait(Crew *crew);

extern bool crew_is_done(const Crew *crew);

#endif
