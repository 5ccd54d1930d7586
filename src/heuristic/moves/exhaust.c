/*
 * Iterative deepening on the number of extra moves (Korf). A table of hashes remembers the
 * placements that were tried with at least as many to spare. A vertex that frees no room cannot
 * help another, so those go last.
 */
#include "heuristic/moves/exhaust.h"

#include "heuristic/moves/tuning.h"

typedef struct Tried
{
	uint64_t hash;
	int spare; /* plus 1 */
} Tried;

typedef struct Exhaustion
{
	Occupancy *parts;
	Schedule *schedule;
	int *actors; /* those that must move, and then those that may */
	int nmovers;
	int nactors;
	Tried *tried;
	int64_t deadline;
} Exhaustion;

static uint64_t
hash_of(int actor, int part)
{
	return random_mix(((uint64_t) actor + 1) << 32 | (uint32_t) part);
}

/* Where the search stands at one placement. The first choices go to a finish. */
typedef struct Frame
{
	int64_t choice;
	int spare;
	int npending;
	uint64_t hash;
} Frame;

/* Makes the next move that leads somewhere new, and fills in the frame for that. */
static bool
advance(Exhaustion *search, Frame *frame, Frame *next)
{
	Occupancy *parts = search->parts;
	const MoveRequest *request = parts->request;
	int ndirect = search->nactors;
	int64_t end = ndirect + (frame->spare > 0 ? (int64_t) search->nactors * parts->nparts : 0);

	while (frame->choice < end && !effort_is_past(parts->effort, search->deadline))
	{
		int64_t choice = frame->choice++;
		bool is_direct = choice < ndirect;
		int actor = (int) (is_direct ? choice : (choice - ndirect) / parts->nparts);
		int vertex = search->actors[actor];
		int finish = request->finish[vertex];
		Transfer move = {vertex, parts->at[vertex],
		                 is_direct ? finish : (int) ((choice - ndirect) % parts->nparts)};

		effort_spend(parts->effort, 1);
		*next = (Frame){0, frame->spare - extra_moves(request, move),
		                frame->npending + (move.source == finish) - (move.target == finish),
		                frame->hash ^ hash_of(actor, move.source) ^ hash_of(actor, move.target)};
		if (move.source == move.target || next->spare < 0 || is_direct != (move.target == finish))
			continue;

		Tried *tried = &search->tried[next->hash >> (64 - EXHAUSTIVE_MEMORY_BITS)];

		if ((tried->hash == next->hash && tried->spare > next->spare) ||
		    !occupancy_admits(parts, vertex, move.target))
			continue;
		*tried = (Tried){next->hash, next->spare + 1};
		schedule_append(search->schedule, occupancy_move(parts, vertex, move.target));
		return true;
	}
	return false;
}

static bool
search_with(Exhaustion *search, int spare)
{
	Frame frames[EXHAUSTIVE_MOVERS + EXHAUSTIVE_EXTRA_MOVES + 2] = {{0, spare, search->nmovers}};
	int depth = 0;

	while (depth >= 0 && frames[depth].npending > 0)
		if (advance(search, &frames[depth], &frames[depth + 1]))
			depth++;
		else if (--depth >= 0)
			occupancy_rewind(search->parts, search->schedule, depth);
	return depth >= 0;
}

static void
add_actors(Exhaustion *search, Occupancy *wave, bool must_move)
{
	const MoveRequest *request = search->parts->request;

	for (int i = 0; i < request->n; i++)
	{
		int vertex = request->by_id[i];

		host_tick_at(i);
		if (is_listed_part(request, request->start[vertex]) &&
		    must_move == (request->start[vertex] != request->finish[vertex]) &&
		    occupancy_admits(wave, vertex, THE_WAVE))
			search->actors[search->nactors++] = vertex;
	}
}

bool
exhaust_moves(Occupancy *parts, Occupancy *wave, int most_extra, Schedule *schedule)
{
	const MoveRequest *request = parts->request;
	Exhaustion search = {parts, schedule, NEW_ARRAY(int, request->n)};
	bool is_found = false;

	add_actors(&search, wave, true);
	search.nmovers = search.nactors;
	search.tried = NEW_ZEROED(Tried, 1 << EXHAUSTIVE_MEMORY_BITS);
	search.deadline = parts->effort->spent + EXHAUSTIVE_STEPS;
	most_extra =
		search.nmovers <= EXHAUSTIVE_MOVERS ? LESSER(most_extra, EXHAUSTIVE_EXTRA_MOVES) : -1;
	for (int spare = 0; spare <= most_extra && !is_found; spare++)
	{
		if (spare == 2)
			add_actors(&search, wave, false);
		is_found = search_with(&search, spare);
	}
	for (int i = 0; i < request->n && is_found; i++)
	{
		int vertex = request->by_id[i];

		host_tick_at(i);
		if (parts->at[vertex] != request->finish[vertex])
			schedule_append(schedule, occupancy_move(parts, vertex, request->finish[vertex]));
	}
	host_free(search.actors);
	host_free(search.tried);
	return is_found;
}
