/*
 * The parts grow into unassigned, always by the vertex that gains most. When none that is next to a
 * part has room there, the bulkiest goes to a far part, and growth goes on around it.
 */
#include "heuristic/split/refine/insert.h"

#include "base/container/random.h"
#include "heuristic/multilevel/gain_queue.h"
#include "heuristic/split/refine/tuning.h"

typedef struct Drainer
{
	Placement *placement;
	bool overloads;
	int64_t deadline;
	int cursor; /* where the search for a far part goes on */
	GainQueue queue;
} Drainer;

/* Of the neighbouring parts whose connection is under `below`. */
static Move
best_neighbour(const Drainer *drainer, int v, Weight below)
{
	const Placement *placement = drainer->placement;
	const GainRow *row = &placement->cache.rows[v];
	const Arc *arcs = connections_of(&placement->cache, v);
	Move best = {v, NO_PART};

	level_spend(placement->level, 1 + row->count);
	for (int i = 0; i < row->count; i++)
	{
		Weight gain = arcs[i].weight - row->own;

		if (gain < below && (best.part == NO_PART || gain > best.gain) &&
		    placement_may_move(placement, v, arcs[i].head) &&
		    (drainer->overloads || placement_fits(placement, v, arcs[i].head, 1)))
			best = (Move){v, arcs[i].head, gain};
	}
	return best;
}

static bool
is_over(const Drainer *drainer)
{
	return drainer->placement->bins.rules != NULL &&
	       drainer->placement->level->effort->spent >= drainer->deadline;
}

/* Past the deadline, each vertex goes to a far part, unless parts must be connected. */
static bool
may_grow(const Drainer *drainer)
{
	return drainer->placement->contiguity != NULL
	           ? !is_over(drainer)
	           : drainer->placement->level->effort->spent < drainer->deadline;
}

static void
offer(Drainer *drainer, int v)
{
	if (drainer->placement->part[v] != drainer->placement->unassigned || !may_grow(drainer))
		return;

	Move move = best_neighbour(drainer, v, WEIGHT_MAX);

	if (move.part != NO_PART)
		gain_queue_push(&drainer->queue, v, move.gain);
}

static bool
place(Drainer *drainer, Move move)
{
	const GainCache *cache = &drainer->placement->cache;

	if (!placement_try_moves(drainer->placement, &move, 1, false))
		return false;
	for (size_t i = 0; i < cache->nrisen; i++)
		offer(drainer, cache->risen[i]);
	return true;
}

/* It ends, since no vertex returns to unassigned, and each further try of one is at a lower gain.
 */
static void
grow(Drainer *drainer)
{
	const Placement *placement = drainer->placement;

	while (drainer->queue.count > 0 && may_grow(drainer))
	{
		Gain top = gain_queue_pop(&drainer->queue, placement->level->effort);

		if (placement->part[top.vertex] != placement->unassigned)
			continue;

		Move move = best_neighbour(drainer, top.vertex, WEIGHT_MAX);

		if (move.part != NO_PART && move.gain < top.gain)
			gain_queue_push(&drainer->queue, top.vertex, move.gain);
		else
			while (move.part != NO_PART && !place(drainer, move))
				move = best_neighbour(drainer, top.vertex, move.gain);
	}
}

/* How full the part would be with the vertex, by its fullest load. */
static double
fullness_with(const Placement *placement, int part, int v)
{
	double fullest = -__builtin_inf();

	for (int load = 0; load < placement->level->nloads; load++)
		if (!placement->table->is_signed[load] && placement->table->rules->totals[load] > 0)
		{
			Wide over =
				level_loads(placement->level, v)[load] - placement_room(placement, part, load);

			fullest = GREATER(fullest, (double) over * placement->table->scale[load]);
		}
	return fullest;
}

/* Goes through the parts a few at a time, and tries the emptiest of those first. */
static bool
place_far(Drainer *drainer, int v)
{
	const Placement *placement = drainer->placement;
	int nparts = placement->unassigned;

	for (int nseen = 0; nseen < nparts && !is_over(drainer);)
	{
		double fullness[PARTS_TRIED_FOR_ROOM];
		int parts[PARTS_TRIED_FOR_ROOM];
		int count = 0;

		for (; count < PARTS_TRIED_FOR_ROOM && nseen < nparts; nseen++)
		{
			int part = drainer->cursor = (drainer->cursor + 1) % nparts;

			level_spend(placement->level, 1);
			if (!placement_may_move(placement, v, part) ||
			    (placement->contiguity != NULL && placement->bins.bins[part].size > 0))
				continue;

			int at = count++;
			double full = fullness_with(placement, part, v);

			for (; at > 0 && fullness[at - 1] > full; at--)
			{
				fullness[at] = fullness[at - 1];
				parts[at] = parts[at - 1];
			}
			fullness[at] = full;
			parts[at] = part;
		}
		for (int i = 0; i < count; i++)
			if ((drainer->overloads || fullness[i] <= 0) && place(drainer, (Move){v, parts[i]}))
				return true;
		if (count > 0 && !drainer->overloads &&
		    placement->level->effort->spent >= drainer->deadline)
			break;
	}
	return false;
}

static Keyed *
bulkiest_last(const Placement *placement, uint64_t *seed)
{
	const Level *level = placement->level;
	Keyed *waiting = NEW_ARRAY(Keyed, placement->nunassigned);

	for (int v = 0, count = 0; v < level->n; v++)
	{
		double bulk = 0;

		host_tick_at(v);
		if (placement->part[v] != placement->unassigned)
			continue;
		for (int load = 0; load < level->nloads; load++)
			bulk += (double) wide_abs(level_loads(level, v)[load]) * placement->table->scale[load];
		waiting[count++] = (Keyed){real_sort_key(bulk * (4096 + random_below(seed, 1024))), v};
	}
	sort_keyed(waiting, placement->nunassigned);
	return waiting;
}

static int
count_empty_parts(const Placement *placement)
{
	int count = 0;

	for (int part = 0; part < placement->unassigned; part++)
		count += placement->bins.bins[part].size == 0;
	return count;
}

void
drain_unassigned(Placement *placement, int64_t credit, uint64_t *seed)
{
	Drainer drainer = {placement, false, placement->level->effort->spent + credit};
	int count = placement->nunassigned;
	Keyed *waiting = bulkiest_last(placement, seed);
	int nseeds = placement->contiguity != NULL ? count_empty_parts(placement) : count;

	for (int pass = 0; pass < 2; pass++)
	{
		drainer.overloads = pass == 1;
		for (int i = 0; i < count; i++)
			offer(&drainer, waiting[i].item);
		grow(&drainer);
		for (int i = count - 1; i >= 0 && nseeds > 0; i--)
			if (placement->part[waiting[i].item] == placement->unassigned &&
			    place_far(&drainer, waiting[i].item))
			{
				nseeds--;
				grow(&drainer);
			}
	}
	host_free(waiting);
	host_free(drainer.queue.entries);
}

void
deal_unassigned(Placement *placement, const int *order, int64_t credit, uint64_t *seed)
{
	Drainer drainer = {placement, true, placement->level->effort->spent + credit};
	int count = order != NULL ? placement->level->n : placement->nunassigned;
	Keyed *waiting = order != NULL ? NULL : bulkiest_last(placement, seed);

	for (int i = 0; i < count; i++)
	{
		int v = order != NULL ? order[i] : waiting[count - 1 - i].item;

		if (placement->part[v] == placement->unassigned)
			place_far(&drainer, v);
		drainer.queue.count = 0;
	}
	host_free(waiting);
	host_free(drainer.queue.entries);
}
