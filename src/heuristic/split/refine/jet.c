/*
 * In a graph with hubs, a dense core should fill a part, at the price of leaves that can go
 * anywhere. No move within the limits leads there. So each round moves all that gain by it, or
 * nearly, and then evicts what loses least for its size (after Gilbert, Madduri, Boman and
 * Rajamanickam's Jet).
 */
#include "heuristic/split/refine/jet.h"

#include "heuristic/multilevel/gain_queue.h"
#include "heuristic/split/refine/tuning.h"

typedef struct Drifter
{
	Placement *placement;
	const Level *level;
	int round;
	int *moved;  /* by vertex: the round in which it last moved of its own accord */
	int *target; /* by vertex: where it wants to go in this round, or NO_PART */
	Weight *gain;
	int *wanting;
	int nwanting;
	GainQueue queue;
	int roomy;
	Move *log; /* since the best state, each with the part that it left */
	size_t nlogged;
	size_t capacity;
	Weight total_gain; /* since then */
} Drifter;

/* Returns false if its part cannot do without it. */
static bool
move(Drifter *drifter, int v, int to)
{
	Placement *placement = drifter->placement;

	if (placement->bins.bins[placement->part[v]].size == 1 ||
	    !placement_fits(placement, v, placement->part[v], -1))
		return false;
	RESERVE(drifter->log, drifter->capacity, drifter->nlogged + 1);
	drifter->log[drifter->nlogged++] = (Move){v, placement->part[v]};
	drifter->total_gain += placement_gain(placement, v, to);
	placement_move(placement, v, to);
	return true;
}

static void
find_targets(Drifter *drifter)
{
	const GainCache *cache = &drifter->placement->cache;

	drifter->nwanting = 0;
	level_spend(drifter->level, drifter->level->n);
	for (int v = 0; v < drifter->level->n; v++)
	{
		Weight own = cache->rows[v].own;

		drifter->target[v] = NO_PART;
		if (cache->rows[v].count == 0 || drifter->moved[v] == drifter->round - 1 ||
		    level_is_pinned(drifter->level, v))
			continue;
		level_spend(drifter->level, cache->rows[v].count);

		Arc best = strongest_connection(cache, v);

		if ((double) (own - best.weight) >= DRIFT_LOSS * (double) own)
			continue;
		drifter->target[drifter->wanting[drifter->nwanting++] = v] = best.head;
		drifter->gain[v] = best.weight - own;
	}
}

/* Its gain if each neighbour that gains more has moved. */
static bool
still_gains(const Drifter *drifter, int v)
{
	const Level *level = drifter->level;
	const int *part = drifter->placement->part;
	Weight gain = drifter->gain[v];

	level_spend(level, 1 + level->first[v + 1] - level->first[v]);
	for (const Arc *arc = level->arcs + level->first[v]; arc < level->arcs + level->first[v + 1];
	     arc++)
	{
		int u = arc->head;

		if (drifter->target[u] == NO_PART || drifter->gain[u] < drifter->gain[v] ||
		    (drifter->gain[u] == drifter->gain[v] && u > v))
			continue;
		gain += arc->weight *
		        ((drifter->target[u] == drifter->target[v]) - (drifter->target[u] == part[v]) -
		         (part[u] == drifter->target[v]) + (part[u] == part[v]));
	}
	return gain >= 0;
}

static Move
eviction_of(Drifter *drifter, int v)
{
	const Placement *placement = drifter->placement;
	const GainRow *row = &placement->cache.rows[v];
	const Arc *arcs = connections_of(&placement->cache, v);
	Move best = {v, NO_PART, -row->own};

	level_spend(drifter->level, 1 + row->count);
	for (int i = 0; i < row->count; i++)
		if (arcs[i].weight - row->own > best.gain && placement_fits(placement, v, arcs[i].head, 1))
			best = (Move){v, arcs[i].head, arcs[i].weight - row->own};
	return best;
}

static Weight
merit_of(const Drifter *drifter, Move eviction)
{
	double size = (double) (int64_t) level_loads(drifter->level, eviction.vertex)[0];

	return eviction.gain >= 0 ? eviction.gain : (Weight) ((double) eviction.gain / size);
}

static void
offer(Drifter *drifter, int v)
{
	if (placement_relieves(drifter->placement, v, drifter->placement->part[v], true) &&
	    !level_is_pinned(drifter->level, v))
		gain_queue_push(&drifter->queue, v, merit_of(drifter, eviction_of(drifter, v)));
}

/*
 * Returns whether every part is then within its limits. A vertex leaves only for a load that it has
 * and that is over, and goes only where all its loads fit. So it moves once at most. Between moves,
 * it is queued again only with a lower merit.
 */
static bool
relieve(Drifter *drifter)
{
	const Placement *placement = drifter->placement;
	const Effort *effort = drifter->level->effort;
	int64_t deadline = effort->spent + RELIEVING_PASSES * level_size(drifter->level);
	int noverloaded = 0;

	for (int part = 0; part < placement->unassigned; part++)
		noverloaded += bin_is_overloaded(&placement->bins, part);
	drifter->queue.count = 0;
	for (int v = 0; noverloaded > 0 && v < drifter->level->n; v++)
		offer(drifter, v);
	while (noverloaded > 0 && drifter->queue.count > 0 && effort->spent < deadline)
	{
		Gain top = gain_queue_pop(&drifter->queue, drifter->level->effort);
		int from = placement->part[top.vertex];

		if (!placement_relieves(placement, top.vertex, from, true))
			continue;

		Move eviction = eviction_of(drifter, top.vertex);

		if (merit_of(drifter, eviction) < top.gain)
			gain_queue_push(&drifter->queue, top.vertex, merit_of(drifter, eviction));
		else if (eviction.part != NO_PART ||
		         (eviction.part = placement_far_part(placement, top.vertex, &drifter->roomy,
		                                             PARTS_TRIED_FOR_ROOM)) != NO_PART)
		{
			if (!move(drifter, top.vertex, eviction.part))
				continue;
			noverloaded -= !bin_is_overloaded(&placement->bins, from);
			for (size_t i = 0; i < placement->cache.nrisen; i++)
				offer(drifter, placement->cache.risen[i]);
		}
	}
	return noverloaded == 0;
}

bool
may_refine_by_jet(const Placement *placement)
{
	for (int load = 0; placement->table != NULL && load < placement->level->nloads; load++)
		if (placement->table->is_signed[load])
			return false;
	return placement->bins.rules == NULL && placement->nunassigned == 0 &&
	       placement->distinct_counts == NULL && placement->movers == NULL &&
	       placement->contiguity == NULL;
}

void
refine_by_jet(Placement *placement, int64_t credit)
{
	const Level *level = placement->level;
	int64_t deadline = level->effort->spent + credit;
	Drifter drifter = {placement,
	                   level,
	                   1,
	                   filled_array(level->n, -1),
	                   NEW_ARRAY(int, level->n),
	                   NEW_ARRAY(Weight, level->n),
	                   NEW_ARRAY(int, level->n)};

	for (int nidle = 0; nidle < IDLE_DRIFTS && level->effort->spent < deadline;
	     nidle++, drifter.round++)
	{
		int count = 0;

		find_targets(&drifter);
		for (int i = 0; i < drifter.nwanting; i++)
			if (still_gains(&drifter, drifter.wanting[i]))
				drifter.wanting[count++] = drifter.wanting[i];
		for (int i = 0; i < count; i++)
		{
			drifter.moved[drifter.wanting[i]] = drifter.round;
			move(&drifter, drifter.wanting[i], drifter.target[drifter.wanting[i]]);
		}
		if (relieve(&drifter) && drifter.total_gain > 0)
		{
			drifter.nlogged = 0;
			drifter.total_gain = 0;
			nidle = -1;
		}
	}
	for (; drifter.nlogged > 0; drifter.nlogged--)
		placement_move(placement, drifter.log[drifter.nlogged - 1].vertex,
		               drifter.log[drifter.nlogged - 1].part);
	host_free(drifter.moved);
	host_free(drifter.target);
	host_free(drifter.gain);
	host_free(drifter.wanting);
	host_free(drifter.queue.entries);
	host_free(drifter.log);
}
