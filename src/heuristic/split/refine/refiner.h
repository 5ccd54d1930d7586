/* The state of a Fiduccia-Mattheyses search, and its single moves. Private to this folder. */
#ifndef SSFM_REFINER_H
#define SSFM_REFINER_H

#include "heuristic/multilevel/gain_queue.h"
#include "heuristic/split/model/placement.h"

#define NO_GAIN INT64_MIN

typedef struct Mark
{
	Weight key;  /* of its latest entry in the queue */
	int queued;  /* the search that has it queued */
	int moved;   /* the round in which it last moved; negated if that was taken back */
	int refused; /* the round in which its exchange last failed */
} Mark;

/* A part's vertices by the gain of evicting them, or its neighbours by that of pulling them in. */
typedef struct Standby
{
	GainQueue queue;
	int round; /* in which it was last filled, at first need */
} Standby;

typedef struct Refiner
{
	Placement *placement;
	const Level *level;
	const GainCache *cache;
	bool keep_all; /* as in the Refinement */
	Mark *marks;
	int round;
	int search;
	GainQueue queue;
	Standby *loosest; /* by part, as is `keenest` */
	Standby *keenest;
	Buckets contents; /* of the parts, at some time in this round */
	Buckets borders;  /* the same */
	int roomy;        /* a part for evicted vertices that have no neighbour to go to */
	Move *log;        /* each with the part that it left */
	size_t nlogged;
	size_t log_capacity;
} Refiner;

/*
 * Of the neighbouring parts, the best within the limits. `blocked`, if given, gets the best other.
 */
static inline Move
best_move(const Refiner *refiner, int v, int refused, Move *blocked)
{
	const Placement *placement = refiner->placement;
	const GainRow *row = &refiner->cache->rows[v];
	const Arc *connections = connections_of(refiner->cache, v);
	bool is_spare = placement_fits(placement, v, placement->part[v], -1);
	Move best = {v, NO_PART, NO_GAIN};

	level_spend(refiner->level, 1 + row->count);
	for (int i = 0; i < row->count; i++)
	{
		Move move = {v, connections[i].head, connections[i].weight - row->own};

		if (move.gain < best.gain || move.part == refused ||
		    !placement_may_move(placement, v, move.part))
			continue;
		if (!is_spare || !placement_fits(placement, v, move.part, 1))
		{
			if (blocked != NULL && move.gain > blocked->gain)
				*blocked = move;
		}
		else if (move.gain > best.gain ||
		         placement_room(placement, move.part, 0) > placement_room(placement, best.part, 0))
			best = move;
	}
	return best;
}

static inline bool
make_move(Refiner *refiner, Move move)
{
	Placement *placement = refiner->placement;
	int from = placement->part[move.vertex];

	if ((refiner->keep_all && placement->bins.bins[from].size == 1) ||
	    !placement_try_move(placement, move.vertex, move.part))
		return false;
	RESERVE(refiner->log, refiner->log_capacity, refiner->nlogged + 1);
	refiner->log[refiner->nlogged++] = (Move){move.vertex, from, move.gain};
	refiner->marks[move.vertex].moved = refiner->round;
	return true;
}

static inline void
enqueue(Refiner *refiner, int v)
{
	Mark *mark = &refiner->marks[v];

	if (mark->moved == refiner->round)
		return;

	const GainRow *row = &refiner->cache->rows[v];
	Weight most = strongest_connection(refiner->cache, v).weight;

	level_spend(refiner->level, 1 + row->count / 2);
	if (most == 0 || (mark->queued == refiner->search && most - row->own <= mark->key))
		return;
	mark->key = most - row->own;
	mark->queued = refiner->search;
	gain_queue_push(&refiner->queue, v, mark->key);
}

static inline void
enqueue_risen(Refiner *refiner)
{
	for (size_t i = 0; i < refiner->cache->nrisen; i++)
		enqueue(refiner, refiner->cache->risen[i]);
}

#endif
