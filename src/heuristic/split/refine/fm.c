/*
 * Localized Fiduccia-Mattheyses searches (Sanders and Schulz). Each starts from one vertex on a
 * boundary, makes the best move near those before it even at a loss, and returns to the best
 * point when gains look unlikely.
 */
#include "heuristic/split/refine/fm.h"

#include "base/container/random.h"
#include "heuristic/split/refine/exchange.h"
#include "heuristic/split/refine/tuning.h"

/*
 * Makes the queue's best move, or exchange. Returns false if there is none. A vertex is queued
 * again only with a lower key, or by an exchange that fails, which each vertex's does once a round.
 */
static bool
take_step(Refiner *refiner, Weight *gain)
{
	while (refiner->queue.count > 0)
	{
		Gain top = gain_queue_pop(&refiner->queue, refiner->level->effort);
		Mark *mark = &refiner->marks[top.vertex];

		if (mark->queued != refiner->search || mark->key != top.gain ||
		    mark->moved == refiner->round)
			continue;

		Move blocked = {.gain = NO_GAIN};
		Move move = best_move(refiner, top.vertex, NO_PART, &blocked);

		mark->queued = 0;
		if (blocked.gain > move.gain &&
		    refiner_exchange(refiner, blocked, GREATER(move.gain, 0), gain))
			return true;
		if (move.part == NO_PART)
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
			move = best_move(refiner, top.vertex, move.part, NULL);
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
	for (Weight gain; refiner->level->effort->spent < deadline && take_step(refiner, &gain);)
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
	total -= refiner_take_back(refiner, best_length);
	ASSERT(total == best);
	refiner->queue.count = 0;
	refiner->search++;
	return total;
}

static void
start_round(Refiner *refiner)
{
	refiner->round++;
	buckets_free(&refiner->contents);
	buckets_free(&refiner->borders);
	refiner->contents = refiner->borders = (Buckets){0};
}

/* One search from all the vertices that lose nothing, then one from each seed. Returns the gain. */
static Weight
run_round(Refiner *refiner, uint64_t *seed, int *seeds, int64_t deadline, double *boundary)
{
	int nseeds = 0;
	int nfirst = 0;
	Weight gain = 0;

	start_round(refiner);
	*boundary = 0;
	for (int v = 0; v < refiner->level->n; v++)
	{
		const GainRow *row = &refiner->cache->rows[v];
		Weight most = strongest_connection(refiner->cache, v).weight;

		host_tick_at(v);
		for (int i = 0; i < row->count; i++)
			*boundary += (double) connections_of(refiner->cache, v)[i].weight / 2;
		if (most == 0 || most * MAX_SEED_HOLD < row->own)
			continue;
		seeds[nseeds++] = v;
		if (most >= row->own)
		{
			seeds[nseeds - 1] = seeds[nfirst];
			seeds[nfirst++] = v;
		}
	}
	random_shuffle(seed, seeds, nfirst);
	random_shuffle(seed, seeds + nfirst, nseeds - nfirst);
	for (int i = 0; i < nfirst; i++)
		enqueue(refiner, seeds[i]);
	gain += search(refiner, deadline);
	for (int i = 0; i < nseeds && refiner->level->effort->spent < deadline; i++)
	{
		if (refiner->marks[seeds[i]].moved == -refiner->round)
			continue;
		enqueue(refiner, seeds[i]);
		gain += search(refiner, deadline);
	}
	return gain;
}

void
refine(Placement *placement, const Refinement *options)
{
	const Level *level = placement->level;
	int nparts = placement->unassigned;
	Refiner refiner = {.placement = placement,
	                   .level = level,
	                   .cache = &placement->cache,
	                   .keep_all = options->keep_all,
	                   .marks = NEW_ZEROED(Mark, level->n),
	                   .round = 1,
	                   .search = 1,
	                   .loosest = NEW_ZEROED(Standby, nparts + 1),
	                   .keenest = NEW_ZEROED(Standby, nparts + 1)};
	int *seeds = NEW_ARRAY(int, level->n);

	for (int part = 0; part < nparts; part++)
	{
		host_tick_at(part);
		if (bin_is_overloaded(&placement->bins, part))
			refiner_evict(&refiner, part, 0, -WEIGHT_LIMIT);
	}

	int64_t deadline = level->effort->spent + options->credit;

	for (double boundary; level->effort->spent < deadline;)
	{
		Weight gain = run_round(&refiner, options->seed, seeds, deadline, &boundary);

		if ((double) gain <= boundary / LEAST_ROUND_GAIN)
			break;
	}
	for (int part = 0; part < nparts; part++)
	{
		host_free(refiner.loosest[part].queue.entries);
		host_free(refiner.keenest[part].queue.entries);
	}
	host_free(refiner.loosest);
	host_free(refiner.keenest);
	host_free(refiner.queue.entries);
	host_free(refiner.marks);
	host_free(refiner.log);
	buckets_free(&refiner.contents);
	buckets_free(&refiner.borders);
	host_free(seeds);
}
