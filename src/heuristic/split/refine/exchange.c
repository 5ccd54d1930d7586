/*
 * Good splits fill most parts to a limit. So a move that gains may overload a part, if evicting its
 * loosest vertices then loses no more; or leave one short, if pulling in its keenest neighbours
 * does.
 */
#include "heuristic/split/refine/exchange.h"

#include "heuristic/split/refine/tuning.h"

static void
offer_for_pulling(Refiner *refiner, int v, int part)
{
	if (refiner->keenest[part].round == refiner->round && refiner->placement->part[v] != part)
		gain_queue_push(&refiner->keenest[part].queue, v,
		                placement_gain(refiner->placement, v, part));
}

/* A few parts are tried in turn, which is enough where many have room. */
static Move
eviction_of(Refiner *refiner, int v)
{
	const Placement *placement = refiner->placement;
	Move move = best_move(refiner, v, NO_PART, NULL);

	if (move.part != NO_PART || placement->contiguity != NULL ||
	    !placement_fits(placement, v, placement->part[v], -1))
		return move;

	int part = placement_far_part(placement, v, &refiner->roomy, PARTS_TRIED_FOR_ROOM);

	return part != NO_PART ? (Move){v, part, placement_gain(placement, v, part)} : move;
}

static void
offer_for_eviction(Refiner *refiner, int v)
{
	Standby *loosest = &refiner->loosest[refiner->placement->part[v]];

	if (loosest->round != refiner->round)
		return;

	Move move = best_move(refiner, v, NO_PART, NULL);

	if (refiner->placement->contiguity == NULL || refiner->cache->rows[v].count > 0)
		gain_queue_push(&loosest->queue, v,
		                move.part != NO_PART ? move.gain : -refiner->cache->rows[v].own);
}

static GainQueue *
loosest_of(Refiner *refiner, int part)
{
	const Placement *placement = refiner->placement;
	Buckets *contents = &refiner->contents;
	Standby *loosest = &refiner->loosest[part];

	if (loosest->round == refiner->round)
		return &loosest->queue;
	if (contents->first == NULL)
		*contents = buckets_by_label(placement->part, refiner->level->n, placement->unassigned);
	loosest->round = refiner->round;
	loosest->queue.count = 0;
	for (int at = contents->first[part]; at < contents->first[part + 1]; at++)
		if (placement->part[contents->items[at]] == part)
			offer_for_eviction(refiner, contents->items[at]);
	return &loosest->queue;
}

static GainQueue *
keenest_of(Refiner *refiner, int part)
{
	Buckets *borders = &refiner->borders;
	Standby *keenest = &refiner->keenest[part];

	if (keenest->round == refiner->round)
		return &keenest->queue;
	if (borders->first == NULL)
		*borders = placement_borders(refiner->placement);
	keenest->round = refiner->round;
	keenest->queue.count = 0;
	for (int at = borders->first[part]; at < borders->first[part + 1]; at++)
		offer_for_pulling(refiner, borders->items[at], part);
	return &keenest->queue;
}

Weight
refiner_take_back(Refiner *refiner, size_t length)
{
	Weight gain = 0;

	while (refiner->nlogged > length)
	{
		Move move = refiner->log[--refiner->nlogged];
		int to = refiner->placement->part[move.vertex];

		placement_move(refiner->placement, move.vertex, move.part);
		refiner->marks[move.vertex].moved = -refiner->round;
		offer_for_eviction(refiner, move.vertex);
		offer_for_pulling(refiner, move.vertex, to);
		gain += move.gain;
	}
	return gain;
}

/* It ends, since a vertex moves once a round, and is queued again only with a lower gain. */
Weight
refiner_evict(Refiner *refiner, int part, Weight gain, Weight floor)
{
	const Placement *placement = refiner->placement;
	GainQueue *queue = loosest_of(refiner, part);

	while (bin_is_overloaded(&placement->bins, part) && queue->count > 0 &&
	       gain + queue->entries[0].gain >= floor)
	{
		Gain top = gain_queue_pop(queue, refiner->level->effort);
		int v = top.vertex;

		if (placement->part[v] != part || refiner->marks[v].moved == refiner->round ||
		    !placement_relieves(placement, v, part, true))
			continue;

		Move move = eviction_of(refiner, v);

		if (move.part != NO_PART && move.gain < top.gain)
			gain_queue_push(queue, v, move.gain);
		else if (move.part != NO_PART && make_move(refiner, move))
		{
			gain += move.gain;
			for (size_t i = 0; i < refiner->cache->nrisen; i++)
				if (placement->part[refiner->cache->risen[i]] == part)
					offer_for_eviction(refiner, refiner->cache->risen[i]);
		}
	}
	return gain;
}

/* The same for a part that is short. */
static Weight
pull_in(Refiner *refiner, int part, Weight gain, Weight floor)
{
	const Placement *placement = refiner->placement;
	GainQueue *queue = keenest_of(refiner, part);

	while (placement_is_short(placement, part) && queue->count > 0 &&
	       gain + queue->entries[0].gain >= floor)
	{
		Gain top = gain_queue_pop(queue, refiner->level->effort);
		int v = top.vertex;

		if (placement->part[v] == part || refiner->marks[v].moved == refiner->round ||
		    !placement_relieves(placement, v, part, false) ||
		    !placement_fits(placement, v, part, 1) ||
		    !placement_fits(placement, v, placement->part[v], -1))
			continue;

		Move move = {v, part, placement_gain(placement, v, part)};

		if (move.gain < top.gain)
			gain_queue_push(queue, v, move.gain);
		else if (make_move(refiner, move))
		{
			gain += move.gain;
			for (size_t i = 0; i < refiner->cache->nrisen; i++)
				offer_for_pulling(refiner, refiner->cache->risen[i], part);
		}
	}
	return gain;
}

static bool
may_pay(const GainQueue *standby, Weight gain, Weight floor)
{
	return standby->count > 0 && gain + standby->entries[0].gain >= floor;
}

bool
refiner_exchange(Refiner *refiner, Move move, Weight floor, Weight *gain)
{
	const Placement *placement = refiner->placement;
	const Bins *bins = &placement->bins;
	int from = placement->part[move.vertex];
	size_t length = refiner->nlogged;

	if (move.gain < floor || refiner->marks[move.vertex].refused == refiner->round ||
	    from == placement->unassigned || bin_is_overloaded(bins, move.part) ||
	    placement_is_short(placement, from))
		return false;

	bool was_overloaded = bin_is_overloaded(bins, from);
	bool was_short = placement_is_short(placement, move.part);

	if (!may_pay(placement_fits(placement, move.vertex, move.part, 1)
	                 ? keenest_of(refiner, from)
	                 : loosest_of(refiner, move.part),
	             move.gain, floor) ||
	    !make_move(refiner, move))
		return false;
	enqueue_risen(refiner);
	*gain = bin_is_overloaded(bins, move.part) ? refiner_evict(refiner, move.part, move.gain, floor)
	                                           : move.gain;
	if (!bin_is_overloaded(bins, move.part) && placement_is_short(placement, from))
		*gain = pull_in(refiner, from, *gain, floor);
	if (!bin_is_overloaded(bins, move.part) && !placement_is_short(placement, from) &&
	    bin_is_overloaded(bins, from) <= was_overloaded &&
	    placement_is_short(placement, move.part) <= was_short)
		return true;
	refiner_take_back(refiner, length);
	refiner->marks[move.vertex].refused = refiner->round;
	return false;
}
