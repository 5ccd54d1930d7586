/* Puts a lock and a wait around the board. */
#include "pg/server.h"

#include "utils/wait_event.h"

#include "pg/split/crew.h"

/* The clock, and the memory that the others hold, wake nobody. */
#define LONGEST_SLEEP_MS 5

bool
crew_is_done(const Crew *crew)
{
	SpinLockAcquire(&crew->state->lock);

	bool is_done = board_is_done(crew->team.board);

	SpinLockRelease(&crew->state->lock);
	return is_done;
}

/* The first sleep returns at once, so no change between a look and the next sleep is missed. */
void
crew_wait(Crew *crew)
{
	ConditionVariableTimedSleep(&crew->state->board_changed, LONGEST_SLEEP_MS, PG_WAIT_EXTENSION);
	host_poll();
}

static int
take_unit(Team *team)
{
	Crew *crew = (Crew *) team;

	for (host_poll(); !host_counters.is_late && !crew_is_done(crew); crew_wait(crew))
	{
		SpinLockAcquire(&crew->state->lock);
		crew->unit = board_take(team->board);
		SpinLockRelease(&crew->state->lock);
		if (crew->unit != NO_UNIT)
			break;
	}
	ConditionVariableCancelSleep();
	return crew->unit;
}

static void
post_unit(Team *team, int unit, bool is_last)
{
	Crew *crew = (Crew *) team;

	SpinLockAcquire(&crew->state->lock);
	board_post(team->board, unit, is_last);
	SpinLockRelease(&crew->state->lock);
	ConditionVariableBroadcast(&crew->state->board_changed);
	crew->unit = NO_UNIT;
	crew->nunits++;
}

Crew
crew_join(CrewState *state, Board *board)
{
	return (Crew){{board, take_unit, post_unit}, state, NO_UNIT};
}

void
crew_leave(Crew *crew)
{
	ConditionVariableCancelSleep();
	SpinLockAcquire(&crew->state->lock);
	if (crew->unit != NO_UNIT)
		board_give_back(crew->team.board, crew->unit);
	crew->state->nunits += crew->nunits;
	SpinLockRelease(&crew->state->lock);
	ConditionVariableBroadcast(&crew->state->board_changed);
}
