/*
 * Each vertex goes to the part where the whole cost is least, and then its neighbours are looked at
 * again. For modularity that is Louvain's local moving, and for scatter Hartigan's k-means.
 */
#include "heuristic/split/model/affinity.h"
#include "heuristic/split/refine/refiner.h"

typedef struct Mover
{
	Partition *partition;
	Budget budget;
	int *queue; /* a ring */
	int first;
	int count;
	bool *is_queued;
	int empty; /* where the search for an empty part goes on */
	int *branch;
	Move *moves;
} Mover;

typedef struct Choice
{
	Move move;
	double rise;
} Choice;

static void
enqueue(Mover *mover, int v)
{
	if (mover->is_queued[v])
		return;
	mover->is_queued[v] = true;
	mover->queue[(mover->first + mover->count++) % mover->partition->level->n] = v;
}

static void
consider(const Partition *partition, int part, Choice *best)
{
	Move move = {best->move.vertex, part};

	if (!filter_may_allow(partition, move.vertex, part))
		return;

	Delta delta = partition_delta(partition, move, NO_VERTEX);

	level_spend(partition->level, 2 * (int64_t) partition->bins.nloads);
	if (delta.penalty <= 0 && (double) delta.cost + delta.charge < best->rise)
		*best = (Choice){move, (double) delta.cost + delta.charge};
}

/* Its part is NO_PART if no move gains. A connected part can take only its neighbours. */
static Move
best_move(Mover *mover, int v)
{
	const Partition *partition = mover->partition;
	const GainCache *cache = &partition->cache;
	bool goes_far = partition->contiguity == NULL && level_degree(partition->level, v) == 0;
	Choice best = {{v, NO_PART}, -partition->model->grain / HEAT_RANGE / HEAT_RANGE};

	level_spend(partition->level, 2);
	for (int i = 0; i < cache->rows[v].count && !goes_far; i++)
		consider(partition, connections_of(cache, v)[i].head, &best);
	for (int i = 0; i < LESSER(partition->nparts, MANY_PARTS) && goes_far; i++)
		consider(partition,
		         partition->nparts > MANY_PARTS
		             ? random_below(mover->budget.seed, partition->nparts)
		             : i,
		         &best);
	for (int tries = 0; tries < FEW_TRIES && partition->bins.bins[mover->empty].size > 0; tries++)
		mover->empty = (mover->empty + 1) % partition->nparts;
	if (partition->bins.bins[mover->empty].size == 0)
		consider(partition, mover->empty, &best);
	return best.move;
}

/* What hangs on the vertex follows it, if that still gains. */
static bool
make_move(Mover *mover, Move move)
{
	Partition *partition = mover->partition;
	int count = 0;

	if (partition->contiguity != NULL)
		count =
			contiguity_may_join(partition->contiguity, move.vertex, move.part,
		                        partition->bins.bins[move.part].size == 0)
				? contiguity_branch(partition->contiguity, move.vertex, SAMPLE_SIZE, mover->branch)
				: -1;
	for (int i = 0; i <= count; i++)
		mover->moves[i] = (Move){i < count ? mover->branch[i] : move.vertex, move.part};
	if (count >= 0 && filter_apply(partition, mover->moves, count + 1, true) &&
	    partition_keep_if_better(partition))
		return true;
	partition_undo(partition, 0);
	return false;
}

/* Returns whether any moved. */
static bool
run_round(Mover *mover)
{
	const GainCache *cache = &mover->partition->cache;
	int n = mover->partition->level->n;
	bool has_moved = false;

	for (int v = 0; v < n; v++)
		enqueue(mover, v);
	random_shuffle(mover->budget.seed, mover->queue, n);
	while (mover->count > 0 && !is_spent(mover->partition, mover->budget))
	{
		int v = mover->queue[mover->first];
		Move move = best_move(mover, v);

		mover->first = (mover->first + 1) % n;
		mover->count--;
		mover->is_queued[v] = false;
		if (move.part == NO_PART || !make_move(mover, move))
			continue;
		has_moved = true;
		for (size_t i = 0; i < cache->nrisen; i++)
			enqueue(mover, cache->risen[i]);
	}
	return has_moved;
}

/* A move also changes what it costs to join its two parts from afar, so there are rounds. */
void
refine_by_local_moving(Partition *partition, Budget budget)
{
	if (!model_rates_merges(partition->model))
		return;

	int n = partition->level->n;
	Mover mover = {partition,
	               budget,
	               NEW_ARRAY(int, n),
	               .is_queued = NEW_ZEROED(bool, n),
	               .branch = NEW_ARRAY(int, SAMPLE_SIZE + 1),
	               .moves = NEW_ARRAY(Move, SAMPLE_SIZE + 1)};

	while (!is_spent(partition, budget) && run_round(&mover))
		;
	host_free(mover.queue);
	host_free(mover.is_queued);
	host_free(mover.branch);
	host_free(mover.moves);
}
