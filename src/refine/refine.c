/*
 * Localized Fiduccia-Mattheyses searches (Sanders and Schulz). Each starts from one vertex on a
 * boundary, makes the best move near those before it even at a loss, and returns to the best
 * point when gains look unlikely.
 *
 * Good splits fill most parts to a limit. So a move that gains may overload a part, if evicting its
 * loosest vertices then loses no more; or leave one short, if pulling in its keenest neighbours
 * does.
 */
#include "refine/refine.h"

#include "core/random.h"
#include "multilevel/gain_queue.h"
#include "refine/tuning.h"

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
	const Refinement *options;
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

/* Of the neighbouring parts, the best within the limits. `blocked`, if given, gets the best other.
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

static void
offer_for_pulling(Refiner *refiner, int v, int part)
{
	if (refiner->keenest[part].round == refiner->round && refiner->placement->part[v] != part)
		gain_queue_push(&refiner->keenest[part].queue, v,
		                placement_gain(refiner->placement, v, part));
}

static bool
make_move(Refiner *refiner, Move move)
{
	Placement *placement = refiner->placement;
	int from = placement->part[move.vertex];

	if ((refiner->options->keep_all && placement->bins.bins[from].size == 1) ||
	    !placement_try_move(placement, move.vertex, move.part))
		return false;
	RESERVE(refiner->log, refiner->log_capacity, refiner->nlogged + 1);
	refiner->log[refiner->nlogged++] = (Move){move.vertex, from, move.gain};
	refiner->marks[move.vertex].moved = refiner->round;
	return true;
}

/* A few parts are tried in turn, which is enough where many have room. */
static Move
eviction_of(Refiner *refiner, int v)
{
	const Placement *placement = refiner->placement;
	Move move = best_move(refiner, v, NO_PART, NULL);

	if (placement->contiguity != NULL || !placement_fits(placement, v, placement->part[v], -1))
		return move;
	for (int tries = LESSER(placement->limbo, PARTS_TRIED_FOR_ROOM);
	     move.part == NO_PART && tries > 0; tries--)
	{
		int part = refiner->roomy;

		if (part != placement->part[v] && placement_fits(placement, v, part, 1) &&
		    placement_may_move(placement, v, part))
			return (Move){v, part, placement_gain(placement, v, part)};
		refiner->roomy = (part + 1) % placement->limbo;
	}
	return move;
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
		*contents = buckets_by_label(placement->part, refiner->level->n, placement->limbo);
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

/* Returns what the moves had gained. */
static Weight
take_back(Refiner *refiner, size_t length)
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

/* Whether the part is past a limit, upper or lower, on a load that the vertex has. */
static bool
relieves(const Placement *placement, int v, int part, bool upper)
{
	for (int load = 0; load < placement->level->nloads; load++)
		if ((upper ? placement_room : placement_spare)(placement, part, load) < 0 &&
		    level_loads(placement->level, v)[load] > 0)
			return true;
	return false;
}

/* Evicts until the part is within its limits, but stops before `gain` would fall under `floor`. */
static Weight
evict(Refiner *refiner, int part, Weight gain, Weight floor)
{
	const Placement *placement = refiner->placement;
	GainQueue *queue = loosest_of(refiner, part);

	while (bin_is_overloaded(&placement->bins, part) && queue->count > 0 &&
	       gain + queue->entries[0].gain >= floor)
	{
		Gain top = gain_queue_pop(queue, refiner->level->effort);
		int v = top.vertex;

		if (placement->part[v] != part || refiner->marks[v].moved == refiner->round ||
		    !relieves(placement, v, part, true))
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
		    !relieves(placement, v, part, false) || !placement_fits(placement, v, part, 1) ||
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

static inline void
enqueue(Refiner *refiner, int v)
{
	Mark *mark = &refiner->marks[v];

	if (mark->moved == refiner->round)
		return;

	const GainRow *row = &refiner->cache->rows[v];
	const Arc *connections = connections_of(refiner->cache, v);
	Weight most = 0;

	level_spend(refiner->level, 1 + row->count / 2);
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
	for (size_t i = 0; i < refiner->cache->nrisen; i++)
		enqueue(refiner, refiner->cache->risen[i]);
}

static bool
may_pay(const GainQueue *standby, Weight gain, Weight floor)
{
	return standby->count > 0 && gain + standby->entries[0].gain >= floor;
}

/* Moves past a limit and makes up for it, unless that gains less than `floor` in all. */
static bool
make_exchange(Refiner *refiner, Move move, Weight floor, Weight *gain)
{
	const Placement *placement = refiner->placement;
	const Bins *bins = &placement->bins;
	int from = placement->part[move.vertex];
	size_t length = refiner->nlogged;

	if (move.gain < floor || refiner->marks[move.vertex].refused == refiner->round ||
	    from == placement->limbo || bin_is_overloaded(bins, move.part) ||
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
	*gain = bin_is_overloaded(bins, move.part) ? evict(refiner, move.part, move.gain, floor)
	                                           : move.gain;
	if (!bin_is_overloaded(bins, move.part) && placement_is_short(placement, from))
		*gain = pull_in(refiner, from, *gain, floor);
	if (!bin_is_overloaded(bins, move.part) && !placement_is_short(placement, from) &&
	    bin_is_overloaded(bins, from) <= was_overloaded &&
	    placement_is_short(placement, move.part) <= was_short)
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
		Gain top = gain_queue_pop(&refiner->queue, refiner->level->effort);
		Mark *mark = &refiner->marks[top.vertex];

		if (mark->queued != refiner->search || mark->key != top.gain ||
		    mark->moved == refiner->round)
			continue;

		Move blocked = {.gain = NO_GAIN};
		Move move = best_move(refiner, top.vertex, NO_PART, &blocked);

		mark->queued = 0;
		if (blocked.gain > move.gain &&
		    make_exchange(refiner, blocked, GREATER(move.gain, 0), gain))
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
	total -= take_back(refiner, best_length);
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
run_round(Refiner *refiner, int *seeds, int64_t deadline, double *boundary)
{
	int nseeds = 0;
	int nfirst = 0;
	Weight gain = 0;

	start_round(refiner);
	*boundary = 0;
	for (int v = 0; v < refiner->level->n; v++)
	{
		const GainRow *row = &refiner->cache->rows[v];
		Weight most = 0;

		host_tick_at(v);
		for (int i = 0; i < row->count; i++)
		{
			most = GREATER(most, connections_of(refiner->cache, v)[i].weight);
			*boundary += (double) connections_of(refiner->cache, v)[i].weight / 2;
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
	int nparts = placement->limbo;
	Refiner refiner = {.placement = placement,
	                   .level = level,
	                   .cache = &placement->cache,
	                   .options = options,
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
			evict(&refiner, part, 0, -WEIGHT_LIMIT);
	}

	int64_t deadline = level->effort->spent + options->credit;

	for (double boundary; level->effort->spent < deadline;)
	{
		Weight gain = run_round(&refiner, seeds, deadline, &boundary);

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
