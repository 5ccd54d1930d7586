/*
 * While a vertex has an obstacle, one of its users steps aside. If none finds a part with room,
 * room is made for one of them in the same way, up to a fixed depth. A trial moves a vertex once
 * at most, so it ends.
 */
#include "heuristic/moves/stopover.h"

#include "base/container/union_find.h"
#include "heuristic/moves/tuning.h"

Stopovers
stopovers_create(Backlog *backlog, Schedule *schedule, uint64_t *seed)
{
	const MoveRequest *request = backlog->parts->request;
	Stopovers stopovers = {backlog,
	                       schedule,
	                       seed,
	                       identity_array(request->nparts),
	                       NEW_ZEROED(int, request->n),
	                       NEW_ZEROED(int64_t, request->n),
	                       NEW_ZEROED(int64_t, request->n)};

	if (seed != NULL)
		random_shuffle(seed, stopovers.spares, request->nparts);
	return stopovers;
}

void
stopovers_destroy(Stopovers *stopovers)
{
	host_free(stopovers->spares);
	host_free(stopovers->count);
	host_free(stopovers->used_in);
	host_free(stopovers->stuck_in);
}

static bool
is_late(const Stopovers *stopovers)
{
	return effort_is_past(stopovers->backlog->parts->effort, stopovers->deadline);
}

static bool
may_step_aside(const Stopovers *stopovers, int vertex)
{
	return stopovers->used_in[vertex] != stopovers->trial &&
	       stopovers->count[vertex] < MOST_STOPOVERS &&
	       (stopovers->backlog->is_pending[vertex] || !stopovers->leaves_settled) &&
	       stopovers->backlog->parts->heading[vertex] == NO_PART &&
	       occupancy_admits(stopovers->backlog->wave, vertex, THE_WAVE);
}

/*
 * The share of the shortfall that the vertex would remove, for each extra move. Of those that
 * remove it all, a pending one is best large, since it frees most, and another small, since it must
 * return.
 */
static double
merit_of(const Stopovers *stopovers, Resource obstacle, double shortfall, int vertex)
{
	const Occupancy *parts = stopovers->backlog->parts;
	bool is_pending = parts->at[vertex] != parts->request->finish[vertex];
	double share =
		obstacle.ledger->room != NULL
			? wide_as_real(ledger_amount(obstacle.ledger, vertex, parts->at[vertex])) / shortfall
			: 1;
	double chance = stopovers->seed != NULL ? 1 + random_share(stopovers->seed) : 1;

	if (is_pending)
		return share * chance;
	return (share < 1 ? share : 1 + 1e-6 / share) / 2 * chance;
}

/* Those that could ease what keeps the vertex from the part, the best last. For host_free. */
static Keyed *
list_blockers(const Stopovers *stopovers, Resource obstacle, int vertex, int part, int *count)
{
	Occupancy *parts = stopovers->backlog->parts;
	const Ledger *ledger = obstacle.ledger;
	double shortfall =
		ledger->room != NULL
			? wide_as_real(ledger_need(parts, ledger, vertex, part) - ledger->room[obstacle.holder])
			: 1;
	int nusers = occupancy_users(parts, obstacle);
	Keyed *blockers = NEW_ARRAY(Keyed, nusers);

	*count = 0;
	for (int i = 0; i < nusers; i++)
	{
		int user = parts->members[i];
		double merit = merit_of(stopovers, obstacle, shortfall, user);

		effort_spend(parts->effort, 4);
		if (merit > 0 && may_step_aside(stopovers, user))
			blockers[(*count)++] = (Keyed){real_sort_key(merit), user};
	}
	sort_keyed(blockers, *count);
	return blockers;
}

static bool
is_aside(const Stopovers *stopovers, Resource obstacle, int part)
{
	return ledger_holder(stopovers->backlog->parts, obstacle.ledger, part) != obstacle.holder;
}

/* Its finish is best, and then a part that expects no more, since it is in nobody's way there. */
static int
find_spare(Stopovers *stopovers, Resource obstacle, int vertex)
{
	Occupancy *parts = stopovers->backlog->parts;
	int finish = parts->request->finish[vertex];
	int *spares = stopovers->spares;
	int best = -1;

	if (is_aside(stopovers, obstacle, finish) && occupancy_admits(parts, vertex, finish))
		return finish;
	for (int i = 0; i < parts->nparts && (best < 0 || i < best + SPARES_TRIED); i++)
	{
		bool is_done = stopovers->backlog->expected[spares[i]] == 0;

		effort_spend(parts->effort, 1);
		if (is_late(stopovers))
			break;
		if ((best < 0 || is_done) && is_aside(stopovers, obstacle, spares[i]) &&
		    occupancy_admits(parts, vertex, spares[i]))
		{
			best = i;
			if (is_done)
				break;
		}
	}
	if (best < 0)
		return NO_PART;

	int spare = spares[best];

	memmove(spares + 1, spares, best * sizeof(int));
	return spares[0] = spare;
}

static void
step_aside(Stopovers *stopovers, int vertex, int part)
{
	stopovers->used_in[vertex] = stopovers->trial;
	schedule_append(stopovers->schedule, occupancy_move(stopovers->backlog->parts, vertex, part));
}

static void
take_back(Stopovers *stopovers, int count)
{
	for (int i = count; i < stopovers->schedule->count; i++)
		stopovers->used_in[stopovers->schedule->moves[i].vertex] = 0;
	occupancy_rewind(stopovers->backlog->parts, stopovers->schedule, count);
}

static bool clear_way(Stopovers *stopovers, int vertex, int part, int depth);

static bool
push_aside(Stopovers *stopovers, Resource obstacle, int blocker, int depth)
{
	for (int i = 0; i < stopovers->backlog->parts->nparts && !is_late(stopovers); i++)
	{
		int part = stopovers->spares[i];

		effort_spend(stopovers->backlog->parts->effort, 1);
		if (is_aside(stopovers, obstacle, part) && clear_way(stopovers, blocker, part, depth))
		{
			step_aside(stopovers, blocker, part);
			return true;
		}
	}
	return false;
}

static bool
ease(Stopovers *stopovers, Resource obstacle, int vertex, int part, int depth)
{
	int count;
	Keyed *blockers = list_blockers(stopovers, obstacle, vertex, part, &count);
	bool has_eased = false;

	for (int i = count - 1; i >= 0 && !has_eased && !is_late(stopovers); i--)
	{
		int blocker = blockers[i].item;
		int spare = stopovers->stuck_in[blocker] != stopovers->trial
		                ? find_spare(stopovers, obstacle, blocker)
		                : NO_PART;

		has_eased = spare != NO_PART;
		if (has_eased)
			step_aside(stopovers, blocker, spare);
		else
			stopovers->stuck_in[blocker] = stopovers->trial;
	}
	for (int i = count - 1; i >= GREATER(count - BLOCKERS_TRIED, 0) && !has_eased && depth > 0; i--)
		has_eased = push_aside(stopovers, obstacle, blockers[i].item, depth - 1);
	host_free(blockers);
	return has_eased;
}

/* Until the vertex may enter the part. If that fails, it changes nothing. */
static bool
clear_way(Stopovers *stopovers, int vertex, int part, int depth)
{
	int begin = stopovers->schedule->count;
	Occupancy *parts = stopovers->backlog->parts;
	Resource first = occupancy_obstacle(parts, vertex, part);

	stopovers->used_in[vertex] = stopovers->trial;
	for (Resource obstacle = first; obstacle.ledger != NULL;
	     obstacle = occupancy_obstacle(parts, vertex, part))
		if (is_late(stopovers) || (stopovers->is_sparing && obstacle.ledger != first.ledger) ||
		    !ease(stopovers, obstacle, vertex, part, depth))
		{
			take_back(stopovers, begin);
			stopovers->used_in[vertex] = 0;
			return false;
		}
	return true;
}

/* A way in for one vertex. */
typedef struct Way
{
	int vertex;
	int cost;
	Schedule moves;
} Way;

static void
try_way(Stopovers *stopovers, int vertex, int depth, Way *best)
{
	const MoveRequest *request = stopovers->backlog->parts->request;
	const Schedule *schedule = stopovers->schedule;
	int begin = schedule->count;
	int cost = 0;

	stopovers->trial++;
	if (!clear_way(stopovers, vertex, request->finish[vertex], depth))
		return;
	for (int i = begin; i < schedule->count; i++)
		cost += extra_moves(request, schedule->moves[i]);
	if (cost < best->cost)
	{
		*best = (Way){vertex, cost, {best->moves.moves, 0, best->moves.capacity}};
		for (int i = begin; i < schedule->count; i++)
			schedule_append(&best->moves, schedule->moves[i]);
	}
	take_back(stopovers, begin);
}

int
make_room(Stopovers *stopovers, const int *waiters, int count, bool is_sparing, int64_t deadline)
{
	Way best = {NO_VERTEX, INT_MAX};

	stopovers->deadline = deadline;
	stopovers->is_sparing = is_sparing;
	for (int depth = 0; depth <= (is_sparing ? 0 : DEEPEST_STOPOVER) && best.vertex == NO_VERTEX;
	     depth++)
		for (int i = 0; i < count && best.cost > 1; i++)
			try_way(stopovers, waiters[i], depth, &best);
	for (int i = 0; i < best.moves.count; i++)
	{
		Transfer move = best.moves.moves[i];

		step_aside(stopovers, move.vertex, move.target);
		stopovers->count[move.vertex]++;
		backlog_notice(stopovers->backlog, move);
	}
	host_free(best.moves.moves);
	return best.vertex;
}
