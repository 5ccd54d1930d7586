/* A stall unties as many knots as there is room for, so that their stopovers can share a wave. */
#include "heuristic/moves/attempt.h"

#include "heuristic/moves/knots.h"
#include "heuristic/moves/stopover.h"
#include "heuristic/moves/tuning.h"

typedef struct Run
{
	const Attempt *attempt;
	Effort *effort;
	Schedule *schedule;
	Backlog backlog;
	Stopovers stopovers;
	SetList knots; /* from some earlier stall */
	int next_knot;
	int64_t wasted;    /* steps that went into finding knots, or into further ones at a stall */
	int64_t untying;   /* steps that went into stopovers */
	Schedule arriving; /* those for which this stall has made room */
} Run;

/* What may still be wasted. Many stalls with many vertices would otherwise take quadratic time. */
static int64_t
credit(const Run *run)
{
	return KNOT_STEPS + KNOT_STEPS_PER_MOVE * (int64_t) run->schedule->count - run->wasted;
}

static void
renew_knots(Run *run)
{
	int64_t before = run->effort->spent;

	set_list_free(&run->knots);
	run->knots = find_knots(&run->backlog);
	run->next_knot = 0;
	run->wasted += run->effort->spent - before;
	for (size_t i = 0; i < run->knots.nmembers; i++)
		run->attempt->was_in_knot[run->knots.members[i]] = true;
}

/* Some from each end of the knot, which shrinks past those that have arrived. */
static int
choose_waiters(Run *run, int knot, int *waiters)
{
	Set *set = &run->knots.sets[knot];
	int *members = run->knots.members;
	int count = 0;

	for (int first = 0, last = set->size - 1; first <= last && count < WAITERS_TRIED;)
	{
		bool is_front = count % 2 == 0;
		int *member = &members[set->start + (is_front ? first : last)];
		int *end = &members[set->start + (is_front ? 0 : set->size - 1)];

		effort_spend(run->effort, 1);
		if (run->backlog.is_pending[*member] && run->backlog.parts->heading[*member] == NO_PART)
		{
			waiters[count++] = *member;
			is_front ? first++ : last--;
			continue;
		}
		*member = *end;
		set->start += is_front;
		set->size--;
		last--;
	}
	return count;
}

static void
let_in(Run *run, int vertex)
{
	Occupancy *parts = run->backlog.parts;

	schedule_append(&run->arriving,
	                (Transfer){vertex, parts->at[vertex], parts->request->finish[vertex]});
	occupancy_take_off(parts, vertex, parts->request->finish[vertex]);
}

/* Once one is untied, the stall is over, and further ones are worth only so much work. */
static void
untie_knots(Run *run)
{
	const MoveRequest *request = run->backlog.parts->request;
	int64_t steps = STALL_STEPS + STALL_STEPS_PER_ITEM * ((int64_t) request->n + request->nparts);
	int64_t deadline =
		run->effort->spent + LESSER(steps, run->attempt->stopover_steps - run->untying);

	for (; run->next_knot < run->knots.count; run->next_knot++)
	{
		int waiters[WAITERS_TRIED];
		int count = choose_waiters(run, run->next_knot, waiters);
		int64_t before = run->effort->spent;
		bool is_further = run->arriving.count > 0;
		int vertex = make_room(&run->stopovers, waiters, count, is_further,
		                       is_further ? before + GREATER(credit(run), 0) + KNOT_STEPS_PER_MOVE
		                                  : deadline);

		run->untying += run->effort->spent - before;
		if (vertex != NO_VERTEX)
			let_in(run, vertex);
		else if (is_further && count > 0)
		{
			run->wasted += run->effort->spent - before;
			if (credit(run) < 0)
				return;
		}
	}
}

/* How far a vertex is from fitting, in mean amounts of the first load that it lacks. */
static double
shortfall_of(Occupancy *parts, int vertex)
{
	int finish = parts->request->finish[vertex];
	Resource obstacle = occupancy_obstacle(parts, vertex, finish);
	const Ledger *ledger = obstacle.ledger;

	if (ledger == NULL || ledger->room == NULL)
		return ledger != NULL;
	return wide_as_real(ledger_need(parts, ledger, vertex, finish) -
	                    ledger->room[obstacle.holder]) *
	       ledger->scale;
}

/* A load keeps the room that it was given, and a filter stays broken. */
static void
force_in(Run *run, int vertex)
{
	Occupancy *parts = run->backlog.parts;
	int finish = parts->request->finish[vertex];
	Resource obstacle;

	while ((obstacle = occupancy_obstacle(parts, vertex, finish)).ledger != NULL)
	{
		shortages_append(run->attempt->forcing, (Shortage){run->schedule->count, obstacle});
		if (obstacle.ledger->room == NULL)
			break;
		obstacle.ledger->room[obstacle.holder] =
			ledger_need(parts, obstacle.ledger, vertex, finish);
		backlog_ease(&run->backlog, obstacle);
	}
	let_in(run, vertex);
}

/* For the vertex of the next knot that is nearest to fitting. */
static void
force_knot(Run *run)
{
	int waiters[WAITERS_TRIED];
	int count = 0;
	int best = 0;

	while (count == 0 && run->next_knot < run->knots.count)
		count = choose_waiters(run, run->next_knot++, waiters);
	for (int i = 1; i < count; i++)
		if (shortfall_of(run->backlog.parts, waiters[i]) <
		    shortfall_of(run->backlog.parts, waiters[best]))
			best = i;
	if (count > 0)
		force_in(run, waiters[best]);
}

/* It goes on with the last knots, starts them again if new ones are too dear, or finds new ones. */
static void
work_on_knots(Run *run, void (*work)(Run *run))
{
	work(run);
	if (run->arriving.count == 0 && credit(run) < 0)
	{
		run->next_knot = 0;
		work(run);
	}
	if (run->arriving.count == 0)
	{
		renew_knots(run);
		work(run);
	}
}

/* Returns whether any vertex has arrived. */
static bool
end_stall(Run *run)
{
	Shortages *forcing = run->attempt->forcing;

	*run->attempt->has_stalled = true;
	if (forcing == NULL || forcing->waiters == NULL)
		work_on_knots(run, untie_knots);
	if (forcing != NULL && run->arriving.count == 0)
	{
		if (forcing->waiters == NULL)
		{
			renew_knots(run);
			forcing->nwaiters = (int) run->knots.nmembers;
			forcing->waiters = host_copy(run->knots.members, forcing->nwaiters, sizeof(int));
		}
		work_on_knots(run, force_knot);
	}

	int count = run->arriving.count;

	for (int i = 0; i < count; i++)
	{
		Transfer move = run->arriving.moves[i];

		occupancy_land(run->backlog.parts, move.vertex);
		schedule_append(run->schedule, move);
		backlog_notice(&run->backlog, move);
	}
	run->arriving.count = 0;
	return count > 0;
}

static bool
clear_backlog(Run *run, bool with_new)
{
	const MoveRequest *request = run->backlog.parts->request;

	for (int i = 0; i < request->n; i++)
	{
		int vertex = run->attempt->ranking.order[i];

		host_tick_at(i);
		if (with_new || is_listed_part(request, request->start[vertex]))
			backlog_review(&run->backlog, vertex);
	}
	while (run->backlog.count > 0)
		if (run->schedule->count + run->backlog.count > run->attempt->most_moves ||
		    effort_is_past(run->effort, run->attempt->deadline) ||
		    !(backlog_run_wave(&run->backlog, run->schedule) || end_stall(run)))
			return false;
	return true;
}

bool
attempt_moves(const Attempt *attempt, Schedule *schedule)
{
	Run run = {attempt, attempt->parts->effort, schedule,
	           backlog_create(attempt->parts, attempt->wave, attempt->ranking)};

	run.stopovers = stopovers_create(&run.backlog, schedule, attempt->seed);

	/* A shortage is then about a move that was asked for. */
	run.stopovers.leaves_settled = attempt->forcing != NULL;

	bool is_done =
		(!attempt->defers_new || clear_backlog(&run, false)) && clear_backlog(&run, true);

	stopovers_destroy(&run.stopovers);
	backlog_destroy(&run.backlog);
	set_list_free(&run.knots);
	host_free(run.arriving.moves);
	return is_done;
}
