/*
 * Localized Fiduccia-Mattheyses searches (Sanders and Schulz). Each starts from one vertex on a
 * boundary, makes the best move near those before it even at a loss, and returns to the best
 * point when gains look unlikely.
 *
 * Good splits fill most bins to the limit. So a move that gains may overload a bin, if evicting
 * that bin's loosest vertices then loses no more.
 */
#include "partition/refine.h"

#include "core/random.h"
#include "multilevel/gain_cache.h"
#include "multilevel/gain_queue.h"
#include "partition/tuning.h"

#define NO_GAIN INT64_MIN

typedef struct Move
{
	int vertex;
	int bin; /* in the log, the one that it came from */
	Weight gain;
} Move;

typedef struct Mark
{
	Weight key;  /* of its latest entry in the queue */
	int queued;  /* the search that has it queued */
	int moved;   /* the round in which it last moved; negated if that was taken back */
	int refused; /* the round in which its exchange last failed */
} Mark;

typedef struct Refiner
{
	Bins *bins;
	GainCache cache;
	const Refinement *options;
	Mark *marks;
	int round;
	int search;
	GainQueue queue;
	GainQueue *loosest; /* by bin: its vertices by the gain of eviction, once it needs them */
	int *loosest_round; /* by bin */
	Buckets contents;   /* of the bins, at some time in this round */
	int roomy;          /* a bin for evicted vertices that have no neighbour to go to */
	Move *log;
	size_t nlogged;
	size_t log_capacity;
} Refiner;

/* Of the neighbouring bins, the best with room. `blocked`, if given, gets the best without. */
static inline Move
best_move(const Refiner *refiner, int v, int refused, Move *blocked)
{
	const Bins *bins = refiner->bins;
	const GainRow *row = &refiner->cache.rows[v];
	const Arc *connections = connections_of(&refiner->cache, v);
	Move best = {v, NO_BIN, NO_GAIN};

	level_spend(refiner->bins->level, 1 + row->count);
	for (int i = 0; i < row->count; i++)
	{
		Move move = {v, connections[i].head, connections[i].weight - row->own};

		if (move.gain < best.gain || move.bin == refused)
			continue;
		if (!bins_have_room(bins, v, move.bin))
		{
			if (blocked != NULL && move.gain > blocked->gain)
				*blocked = move;
		}
		else if (move.gain > best.gain ||
		         bins_room(bins, move.bin)[0] > bins_room(bins, best.bin)[0])
			best = move;
	}
	return best;
}

static bool
make_move(Refiner *refiner, Move move)
{
	Bins *bins = refiner->bins;
	int from = bins->of[move.vertex];

	if ((refiner->options->keep_all && bins->bins[from].size == 1) ||
	    !bins_try_move(bins, move.vertex, move.bin))
		return false;
	gain_cache_follow(&refiner->cache, move.vertex, from);
	RESERVE(refiner->log, refiner->log_capacity, refiner->nlogged + 1);
	refiner->log[refiner->nlogged++] = (Move){move.vertex, from, move.gain};
	refiner->marks[move.vertex].moved = refiner->round;
	return true;
}

/* A few bins are tried in turn, which is enough where many have room. */
static Move
eviction_of(Refiner *refiner, int v)
{
	const Bins *bins = refiner->bins;
	Move move = best_move(refiner, v, NO_BIN, NULL);

	for (int tries = LESSER(bins->count, BINS_TRIED_FOR_ROOM); move.bin == NO_BIN && tries > 0;
	     tries--)
	{
		int bin = refiner->roomy;

		if (bin != bins->of[v] && bins_have_room(bins, v, bin))
			return (Move){v, bin, -refiner->cache.rows[v].own};
		refiner->roomy = (bin + 1) % bins->count;
	}
	return move;
}

static void
offer_for_eviction(Refiner *refiner, int v)
{
	int bin = refiner->bins->of[v];

	if (refiner->loosest_round[bin] != refiner->round)
		return;

	Move move = best_move(refiner, v, NO_BIN, NULL);

	gain_queue_push(&refiner->loosest[bin], v,
	                move.bin != NO_BIN ? move.gain : -refiner->cache.rows[v].own);
}

static GainQueue *
loosest_of(Refiner *refiner, int bin)
{
	const Bins *bins = refiner->bins;
	Buckets *contents = &refiner->contents;

	if (refiner->loosest_round[bin] == refiner->round)
		return &refiner->loosest[bin];
	if (contents->first == NULL)
		*contents = buckets_by_label(bins->of, bins->level->n, bins->count);
	refiner->loosest_round[bin] = refiner->round;
	refiner->loosest[bin].count = 0;
	for (int at = contents->first[bin]; at < contents->first[bin + 1]; at++)
		if (bins->of[contents->items[at]] == bin)
			offer_for_eviction(refiner, contents->items[at]);
	return &refiner->loosest[bin];
}

/* Returns what the moves had gained. */
static Weight
take_back(Refiner *refiner, size_t length)
{
	Weight gain = 0;

	while (refiner->nlogged > length)
	{
		Move move = refiner->log[--refiner->nlogged];
		int to = refiner->bins->of[move.vertex];

		bins_move(refiner->bins, move.vertex, move.bin);
		gain_cache_follow(&refiner->cache, move.vertex, to);
		refiner->marks[move.vertex].moved = -refiner->round;
		offer_for_eviction(refiner, move.vertex);
		gain += move.gain;
	}
	return gain;
}

static bool
relieves(const Bins *bins, int v)
{
	for (int load = 0; load < bins->level->nloads; load++)
		if (bins_room(bins, bins->of[v])[load] < 0 && level_loads(bins->level, v)[load] > 0)
			return true;
	return false;
}

/* Evicts until the bin is within its limits, but stops before `gain` would fall under `floor`. */
static Weight
evict(Refiner *refiner, int bin, Weight gain, Weight floor)
{
	GainQueue *queue = loosest_of(refiner, bin);

	while (bin_is_overloaded(refiner->bins, bin) && queue->count > 0 &&
	       gain + queue->entries[0].gain >= floor)
	{
		Gain top = gain_queue_pop(queue, refiner->bins->level->effort);
		int v = top.vertex;

		if (refiner->bins->of[v] != bin || refiner->marks[v].moved == refiner->round ||
		    !relieves(refiner->bins, v))
			continue;

		Move move = eviction_of(refiner, v);

		if (move.bin != NO_BIN && move.gain < top.gain)
			gain_queue_push(queue, v, move.gain);
		else if (move.bin != NO_BIN && make_move(refiner, move))
		{
			gain += move.gain;
			for (size_t i = 0; i < refiner->cache.nrisen; i++)
				if (refiner->bins->of[refiner->cache.risen[i]] == bin)
					offer_for_eviction(refiner, refiner->cache.risen[i]);
		}
	}
	return gain;
}

static inline void
enqueue(Refiner *refiner, int v)
{
	Mark *mark = &refiner->marks[v];

	if (mark->moved == refiner->round)
		return;

	const GainRow *row = &refiner->cache.rows[v];
	const Arc *connections = connections_of(&refiner->cache, v);
	Weight most = 0;

	level_spend(refiner->bins->level, 1 + row->count / 2);
	for (int i = 0; i < row->count; i++)
		most = GREATER(most, connections[i].weight);
	if (most == 0 || (mark->queued == refiner->search && most - row->own <= mark->key))
		return;
	mark->key = most - row->own;
	mark->queued = refiner->search;
	gain_queue_push(&refiner->queue, v, mark->key);
}

static void
enqueue_risen(Refiner *refiner)
{
	for (size_t i = 0; i < refiner->cache.nrisen; i++)
		enqueue(refiner, refiner->cache.risen[i]);
}

/* Moves into a full bin and evicts from it, unless that gains less than `floor` in all. */
static bool
make_exchange(Refiner *refiner, Move move, Weight floor, Weight *gain)
{
	size_t length = refiner->nlogged;

	if (move.gain < floor || refiner->marks[move.vertex].refused == refiner->round ||
	    bin_is_overloaded(refiner->bins, move.bin))
		return false;

	const GainQueue *loosest = loosest_of(refiner, move.bin);

	if (loosest->count == 0 || move.gain + loosest->entries[0].gain < floor ||
	    !make_move(refiner, move))
		return false;
	enqueue_risen(refiner);
	*gain = evict(refiner, move.bin, move.gain, floor);
	if (!bin_is_overloaded(refiner->bins, move.bin))
		return true;
	take_back(refiner, length);
	refiner->marks[move.vertex].refused = refiner->round;
	return false;
}

/* Makes the queue's best move, or exchange. Returns false if there is none. */
static bool
take_step(Refiner *refiner, Weight *gain)
{
	while (refiner->queue.count > 0)
	{
		Gain top = gain_queue_pop(&refiner->queue, refiner->bins->level->effort);
		Mark *mark = &refiner->marks[top.vertex];

		if (mark->queued != refiner->search || mark->key != top.gain ||
		    mark->moved == refiner->round)
			continue;

		Move blocked = {.gain = NO_GAIN};
		Move move = best_move(refiner, top.vertex, NO_BIN, &blocked);

		mark->queued = 0;
		if (blocked.gain > move.gain &&
		    make_exchange(refiner, blocked, GREATER(move.gain, 0), gain))
			return true;
		if (move.bin == NO_BIN)
			continue;
		if (refiner->queue.count > 0 && move.gain < refiner->queue.entries[0].gain)
		{
			mark->key = move.gain;
			mark->queued = refiner->search;
			gain_queue_push(&refiner->queue, top.vertex, move.gain);
			continue;
		}
		if (!make_move(refiner, move))
		{
			move = best_move(refiner, top.vertex, move.bin, NULL);
			if (move.gain < 0 || !make_move(refiner, move))
				continue;
		}
		*gain = move.gain;
		return true;
	}
	return false;
}

/* The gains since the best point, taken as a random walk. */
typedef struct Walk
{
	int steps;
	double sum;
	double squares;
} Walk;

static bool
is_hopeless(const Walk *walk)
{
	double variance =
		walk->squares / walk->steps - walk->sum * walk->sum / walk->steps / walk->steps;

	return walk->steps > MAX_STEPS ||
	       (walk->steps >= MIN_STEPS &&
	        walk->sum * walk->sum > CLEAR_DRIFT * variance * walk->steps);
}

/* From the vertices that are queued. Returns its gain. */
static Weight
search(Refiner *refiner, int64_t deadline)
{
	Weight total = 0;
	Weight best = 0;
	size_t best_length = 0;
	Walk walk = {0};

	refiner->nlogged = 0;
	for (Weight gain; refiner->bins->level->effort->spent < deadline && take_step(refiner, &gain);)
	{
		total += gain;
		walk = (Walk){walk.steps + 1, walk.sum + (double) gain,
		              walk.squares + (double) gain * (double) gain};
		if (total > best)
			walk = (Walk){0};
		if (total >= best)
		{
			best = total;
			best_length = refiner->nlogged;
		}
		if (walk.steps > 0 && is_hopeless(&walk))
			break;
		enqueue_risen(refiner);
	}
	total -= take_back(refiner, best_length);
	ASSERT(total == best);
	refiner->queue.count = 0;
	refiner->search++;
	return best;
}

static void
start_round(Refiner *refiner)
{
	refiner->round++;
	buckets_free(&refiner->contents);
	refiner->contents = (Buckets){0};
}

/* One search from all the vertices that lose nothing, then one from each seed. Returns the gain. */
static Weight
run_round(Refiner *refiner, int *seeds, int64_t deadline, double *boundary)
{
	int nseeds = 0;
	int nfirst = 0;
	Weight gain = 0;

	start_round(refiner);
	*boundary = 0;
	for (int v = 0; v < refiner->bins->level->n; v++)
	{
		const GainRow *row = &refiner->cache.rows[v];
		Weight most = 0;

		host_tick_at(v);
		for (int i = 0; i < row->count; i++)
		{
			most = GREATER(most, connections_of(&refiner->cache, v)[i].weight);
			*boundary += (double) connections_of(&refiner->cache, v)[i].weight / 2;
		}
		if (most == 0 || most * MAX_SEED_HOLD < row->own)
			continue;
		seeds[nseeds++] = v;
		if (most >= row->own)
		{
			seeds[nseeds - 1] = seeds[nfirst];
			seeds[nfirst++] = v;
		}
	}
	random_shuffle(refiner->options->seed, seeds, nfirst);
	random_shuffle(refiner->options->seed, seeds + nfirst, nseeds - nfirst);
	for (int i = 0; i < nfirst; i++)
		enqueue(refiner, seeds[i]);
	gain += search(refiner, deadline);
	for (int i = 0; i < nseeds && refiner->bins->level->effort->spent < deadline; i++)
	{
		if (refiner->marks[seeds[i]].moved == -refiner->round)
			continue;
		enqueue(refiner, seeds[i]);
		gain += search(refiner, deadline);
	}
	return gain;
}

void
refine(Bins *bins, const Refinement *options)
{
	Refiner refiner = {.bins = bins,
	                   .cache = gain_cache_create(bins->level, bins->of, bins->count),
	                   .options = options,
	                   .marks = NEW_ZEROED(Mark, bins->level->n),
	                   .round = 1,
	                   .search = 1,
	                   .loosest = NEW_ZEROED(GainQueue, bins->count),
	                   .loosest_round = NEW_ZEROED(int, bins->count)};
	int *seeds = NEW_ARRAY(int, bins->level->n);

	for (int bin = 0; bin < bins->count; bin++)
	{
		host_tick_at(bin);
		if (bin_is_overloaded(bins, bin))
			evict(&refiner, bin, 0, -WEIGHT_LIMIT);
	}

	int64_t deadline = bins->level->effort->spent + options->credit;

	for (double boundary; bins->level->effort->spent < deadline;)
	{
		Weight gain = run_round(&refiner, seeds, deadline, &boundary);

		if ((double) gain <= boundary / LEAST_ROUND_GAIN)
			break;
	}
	for (int bin = 0; bin < bins->count; bin++)
		host_free(refiner.loosest[bin].entries);
	host_free(refiner.loosest);
	host_free(refiner.loosest_round);
	host_free(refiner.queue.entries);
	host_free(refiner.marks);
	host_free(refiner.log);
	buckets_free(&refiner.contents);
	gain_cache_destroy(&refiner.cache);
	host_free(seeds);
}
