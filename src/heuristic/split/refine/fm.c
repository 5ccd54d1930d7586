/*
 * Localized Fiduccia-Mattheyses searches (Sanders and Schulz). Each starts from one vertex on a
 * boundary, makes the best move near those before it even at a loss, and returns to the best
 * point when gains look unlikely. Moves are queued by the cut alone, and priced when they are
 * taken.
 */
#include "base/container/gain_queue.h"
#include "heuristic/split/refine/refiner.h"

#define NO_GAIN INT64_MIN

typedef struct Offer
{
	Move move;
	Weight gain;
} Offer;

typedef struct Mark
{
	Weight key; /* of its latest entry in the queue */
	int queued; /* the search that has it queued */
	int moved;  /* the round in which it last moved; negated if that was taken back */
} Mark;

typedef struct Searcher
{
	Partition *partition;
	const GainCache *cache;
	Budget budget;
	Mark *marks;
	int round;
	int search;
	GainQueue queue;
} Searcher;

/* Of the neighbouring parts, the best within the limits. */
static inline Offer
best_offer(const Searcher *searcher, int v)
{
	const Partition *partition = searcher->partition;
	const GainRow *row = &searcher->cache->rows[v];
	const Arc *connections = connections_of(searcher->cache, v);
	int count = partition_fits(partition, v, partition->part[v], -1) ? row->count : 0;
	Offer best = {{v, NO_PART}, NO_GAIN};

	level_spend(partition->level, 1 + count);
	for (int i = 0; i < count; i++)
	{
		int to = connections[i].head;
		Weight gain = connections[i].weight - row->own;

		if (gain >= best.gain && filter_may_allow(partition, v, to) &&
		    partition_fits(partition, v, to, 1) &&
		    (gain > best.gain ||
		     partition_room(partition, to, 0, 1) > partition_room(partition, best.move.part, 0, 1)))
			best = (Offer){{v, to}, gain};
	}
	return best;
}

static inline void
enqueue(Searcher *searcher, int v)
{
	Mark *mark = &searcher->marks[v];

	if (mark->moved == searcher->round)
		return;

	const GainRow *row = &searcher->cache->rows[v];
	Weight most = strongest_connection(searcher->cache, v).weight;

	level_spend(searcher->cache->level, 1 + row->count / 2);
	if (most == 0 || (mark->queued == searcher->search && most - row->own <= mark->key))
		return;
	mark->key = most - row->own;
	mark->queued = searcher->search;
	gain_queue_push(&searcher->queue, v, mark->key);
}

/* Makes the queue's best move, if there is one. A vertex is queued again only with a lower key. */
static bool
take_step(Searcher *searcher)
{
	while (searcher->queue.count > 0)
	{
		Gain top = gain_queue_pop(&searcher->queue, searcher->cache->level->effort);
		Mark *mark = &searcher->marks[top.vertex];

		if (mark->queued != searcher->search || mark->key != top.gain ||
		    mark->moved == searcher->round)
			continue;

		Offer offer = best_offer(searcher, top.vertex);

		mark->queued = 0;
		if (offer.move.part == NO_PART)
			continue;
		if (searcher->queue.count > 0 && offer.gain < searcher->queue.entries[0].gain)
		{
			mark->key = offer.gain;
			mark->queued = searcher->search;
			gain_queue_push(&searcher->queue, top.vertex, offer.gain);
			continue;
		}
		if (partition_delta(searcher->partition, offer.move, NO_VERTEX).penalty > 0 ||
		    !filter_apply(searcher->partition, &offer.move, 1, false))
			continue;
		mark->moved = searcher->round;
		return true;
	}
	return false;
}

/* The gains since the best point, taken as a random walk. */
typedef struct Drift
{
	int steps;
	double sum;
	double squares;
} Drift;

/* Once it is long, or falls by more than chance would explain. */
static bool
is_hopeless(const Drift *drift)
{
	double mean = drift->sum / drift->steps;
	double variance = drift->squares / drift->steps - mean * mean;

	return drift->steps > FEW_TRIES * SAMPLE_SIZE ||
	       (drift->steps >= FEW_TRIES - 1 && drift->steps * mean * mean > FM_PATIENCE * variance);
}

/* From the vertices that are queued. */
static void
search(Searcher *searcher)
{
	Partition *partition = searcher->partition;
	Drift drift = {0};

	for (double before = 0; !is_spent(partition, searcher->budget) && take_step(searcher);
	     before = partition_rise(partition))
	{
		double rise = partition_rise(partition);
		double gain = before - rise;

		drift = rise < 0 ? (Drift){0}
		                 : (Drift){drift.steps + 1, drift.sum + gain, drift.squares + gain * gain};
		partition_keep_unless_worse(partition);
		if (drift.steps > 0 && is_hopeless(&drift))
			break;
		for (size_t i = 0; i < searcher->cache->nrisen; i++)
			enqueue(searcher, searcher->cache->risen[i]);
	}
	for (size_t i = 0; i < partition->nlogged; i++)
		searcher->marks[partition->log[i].vertex].moved = -searcher->round;
	partition_undo(partition, 0);
	searcher->queue.count = 0;
	searcher->search++;
}

/* One search from each seed, first those that lose nothing. Unless it pays, it ends halfway. */
static bool
run_round(Searcher *searcher, int *seeds)
{
	const Partition *partition = searcher->partition;
	Weight before = partition->cost;
	int64_t halfway = (partition->level->effort->spent + searcher->budget.deadline) / 2;
	double boundary = gain_cache_boundary(searcher->cache);
	int nseeds = 0;
	int nfirst = 0;

	searcher->round++;
	for (int v = 0; v < partition->level->n; v++)
	{
		const GainRow *row = &searcher->cache->rows[v];
		Weight most = strongest_connection(searcher->cache, v).weight;

		host_tick_at(v);
		if (most == 0 || most * MOST_HOLD < row->own)
			continue;
		seeds[nseeds++] = v;
		if (most >= row->own)
		{
			seeds[nseeds - 1] = seeds[nfirst];
			seeds[nfirst++] = v;
		}
	}
	random_shuffle(searcher->budget.seed, seeds, nfirst);
	random_shuffle(searcher->budget.seed, seeds + nfirst, nseeds - nfirst);
	for (int i = 0; i < nseeds && !is_spent(partition, searcher->budget); i++)
	{
		if (partition->level->effort->spent > halfway &&
		    (double) (before - partition->cost) <= LEAST_GAIN * boundary)
			break;
		if (searcher->marks[seeds[i]].moved == -searcher->round)
			continue;
		enqueue(searcher, seeds[i]);
		search(searcher);
	}
	return (double) (before - partition->cost) > LEAST_GAIN * boundary;
}

void
refine_by_fm(Partition *partition, Budget budget)
{
	Searcher searcher = {partition, &partition->cache, budget,
	                     NEW_ZEROED(Mark, partition->level->n), .search = 1};
	int *seeds = NEW_ARRAY(int, partition->level->n);

	while (!is_spent(partition, budget) && run_round(&searcher, seeds))
		;
	host_free(searcher.queue.entries);
	host_free(searcher.marks);
	host_free(seeds);
}
