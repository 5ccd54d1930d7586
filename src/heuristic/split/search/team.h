/* How a host lends a search other processes. */
#ifndef SSFM_TEAM_H
#define SSFM_TEAM_H

#include "heuristic/split/model/request.h"
#include "heuristic/split/search/board.h"

/* One process's way to a board that they all share. */
typedef struct Team
{
	Board *board;

	/* Waits until a unit is ready. NO_UNIT once the board is done, or time is up. */
	int (*take)(struct Team *team);
	void (*post)(struct Team *team, int unit, bool is_last);

	/* The leader's. It returns once no other process will touch the board again. */
	void (*dismiss)(struct Team *team);
} Team;

typedef struct Job
{
	const SplitRequest *request;
	Board board;   /* without its reports */
	int64_t size;  /* of the level, as a measure of a unit's time */
	int64_t bytes; /* that each process is likely to need */
	void (*lead)(void *leader, Team *team);
	void *leader;
} Job;

/*
 * Gives the request to other processes, which call join_search, and calls `lead` in this one. Or it
 * does nothing, and returns false.
 */
typedef bool Recruit(const Job *job);

#endif
