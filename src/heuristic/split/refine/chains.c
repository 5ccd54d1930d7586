/*
 * Ejection chains, for parts that are too full for single moves. A vertex that would gain takes the
 * place of another, which takes that of a third, until one finds room or the first one's place.
 * Without edges such a chain is a negative cycle of the flow problem (Thompson and Orlin).
 *
 * A search goes from part to part, the greatest gain first, and enters each once. A chain that
 * gains has a start from which it is ahead at every link, so no other is followed.
 */
#include "base/container/gain_queue.h"
#include "heuristic/split/refine/refiner.h"

/* The best way into a part that a search has found. */
typedef struct Link
{
	int search;
	int vertex;
	Weight gain; /* of the chain up to here; WEIGHT_MAX once the part has been entered */
} Link;

typedef struct Chainer
{
	Partition *partition;
	Budget budget;
	int search;
	int first;   /* the vertex that it began with */
	Link *links; /* by part */
	Move *moves;
	GainQueue queue; /* of parts */
} Chainer;

/* Neighbours in a chain gain less than their moves promised, so it may be taken back. */
static bool
try_chain(Chainer *chainer, Move last)
{
	Partition *partition = chainer->partition;
	int count = 0;

	for (chainer->moves[count++] = last; last.vertex != chainer->first;
	     chainer->moves[count++] = last)
		last = (Move){chainer->links[partition->part[last.vertex]].vertex,
		              partition->part[last.vertex]};
	if (filter_apply(partition, chainer->moves, count, false) &&
	    partition_keep_if_better(partition))
		return true;
	partition_undo(partition, 0);
	return false;
}

/* Returns whether the move ended a chain. */
static bool
offer(Chainer *chainer, Move move, Weight gain)
{
	Partition *partition = chainer->partition;
	Link *link = &chainer->links[move.part];
	bool closes = move.part == partition->part[chainer->first];

	level_spend(partition->level, 2 + partition->cache.rows[move.vertex].count / 4);
	gain += partition_gain(partition, move.vertex, move.part);
	if (gain <= 0 || !filter_may_allow(partition, move.vertex, move.part) ||
	    (link->search == chainer->search && link->gain >= gain))
		return false;
	if (partition_penalty_at(partition, move.part, move.vertex,
	                         closes ? chainer->first : NO_VERTEX) <= 0 &&
	    try_chain(chainer, move))
		return true;
	if (!closes)
	{
		*link = (Link){chainer->search, move.vertex, gain};
		gain_queue_push(&chainer->queue, move.part, gain);
	}
	return false;
}

/* Each part that the vertex can leave for, if the chain has gained so much before it. */
static bool
offer_parts(Chainer *chainer, int v, Weight gain)
{
	const Partition *partition = chainer->partition;
	const GainCache *cache = &partition->cache;
	bool goes_far = gain > cache->rows[v].own;

	for (int i = 0; i < (goes_far ? partition->nparts : cache->rows[v].count) &&
	                !is_spent(partition, chainer->budget);
	     i++)
		if (offer(chainer, (Move){v, goes_far ? i : connections_of(cache, v)[i].head}, gain))
			return true;
	return false;
}

static bool
search_from(Chainer *chainer, int first)
{
	Partition *partition = chainer->partition;
	const GainCache *cache = &partition->cache;

	chainer->search++;
	chainer->first = first;
	chainer->queue.count = 0;
	level_spend(partition->level, 1);
	if (offer_parts(chainer, first, 0))
		return true;
	while (chainer->queue.count > 0)
	{
		Gain top = gain_queue_pop(&chainer->queue, partition->level->effort);
		Link *link = &chainer->links[top.vertex];
		const Urn *members = &partition_members(partition)[top.vertex];

		if (link->gain != top.gain)
			continue;
		link->gain = WEIGHT_MAX;
		for (int i = 0, at = random_below(chainer->budget.seed, members->count), ntried = 0;
		     i < members->count && ntried < 2 * SAMPLE_SIZE &&
		     !is_spent(partition, chainer->budget);
		     i++)
		{
			int v = members->items[at = at + 1 < members->count ? at + 1 : 0];

			level_spend(partition->level, 2 + cache->rows[v].count / 2);
			if (top.gain + strongest_connection(cache, v).weight <= cache->rows[v].own ||
			    partition_penalty_at(partition, top.vertex, link->vertex, v) > 0)
				continue;
			if (offer_parts(chainer, v, top.gain))
				return true;
			ntried++;
		}
	}
	return false;
}

/* Each chain multiplies its time so far, up to a limit. Without edges it is all that helps. */
void
refine_by_chains(Partition *partition, Budget budget)
{
	const Effort *effort = partition->level->effort;
	int n = partition->level->n;
	bool is_flow = level_size(partition->level) < 2 * (int64_t) n;
	int64_t begun = effort->spent;
	int64_t share = budget.deadline - begun;
	int64_t end = begun + FEW_TRIES * share + (is_flow ? TIGHT_UNIT_WORK : 0);
	int64_t credit = LESSER(share + (int64_t) is_flow * 3 * SAMPLE_SIZE * n, end - begun);
	int *order = identity_array(n);
	Chainer chainer = {partition,
	                   {begun + credit, budget.seed},
	                   .links = NEW_ZEROED(Link, partition->nparts + 1),
	                   NEW_ARRAY(Move, partition->nparts + 1)};

	random_shuffle(budget.seed, order, n);
	for (int at = 0, nidle = 0;
	     nidle++ < n && !is_spent(partition, chainer.budget) && partition->kept_violation == 0;
	     at = (at + 1) % n)
		if (search_from(&chainer, order[at]))
		{
			nidle = 0;
			chainer.budget.deadline = LESSER(begun + 4 * (effort->spent - begun) + credit, end);
		}
	host_free(order);
	host_free(chainer.links);
	host_free(chainer.moves);
	host_free(chainer.queue.entries);
}
