/*
 * The parts grow into what is unassigned, always by the vertex that gains most. When none fits
 * beside its neighbours, the bulkiest goes to any part that has room, and growth goes on around it.
 * What fits nowhere breaks a limit in the end, unless a filter or `bars_crowding` keeps it out.
 */
#include "base/container/gain_queue.h"
#include "heuristic/split/refine/refiner.h"

/* Keys under this are no gains. They queue the vertices by bulk, for any part. */
#define FAR_KEYS (INT64_MIN / 2)

typedef struct Inserter
{
	Partition *partition;
	Budget budget;
	bool may_break;
	int *parts; /* the open ones come first. If there are few, all are open. */
	int nopen;
	int cursor; /* among those, where the search for room goes on */
	GainQueue queue;
	Weight *keys; /* by vertex: of its latest entry by gain */
} Inserter;

/* A quick test. A part that it opens may yet grow into its lower limits. */
static inline bool
may_take(const Inserter *inserter, int v, int part)
{
	const Partition *partition = inserter->partition;
	bool is_empty = partition->bins.bins[part].size == 0;

	level_spend(partition->level, 1);
	if (!filter_may_allow(partition, v, part) ||
	    (!is_empty && partition->bins.filter != NULL && is_spent(partition, inserter->budget)))
		return false;
	return inserter->may_break || (partition_fits(partition, v, part, 1) &&
	                               ((is_empty && partition->model->may_be_empty) ||
	                                partition_penalty_at(partition, part, v, NO_VERTEX) <= 0));
}

/* Each further try is at a weaker connection. One that gains less than it promised waits again. */
static bool
place_near(Inserter *inserter, Gain top)
{
	Partition *partition = inserter->partition;
	const GainRow *row = &partition->cache.rows[top.vertex];

	if (top.gain != inserter->keys[top.vertex])
		return false;
	inserter->keys[top.vertex] = FAR_KEYS;
	for (Weight below = top.gain + row->own + 1;;)
	{
		const Arc *arcs = connections_of(&partition->cache, top.vertex);
		Arc best = {0, NO_PART};

		level_spend(partition->level, 1 + row->count);
		for (int i = 0; i < row->count; i++)
			if (arcs[i].weight < below && arcs[i].weight > best.weight &&
			    may_take(inserter, top.vertex, arcs[i].head))
				best = arcs[i];
		if (best.head == NO_PART)
			return false;
		if (best.weight - row->own < top.gain)
		{
			inserter->keys[top.vertex] = best.weight - row->own;
			gain_queue_push(&inserter->queue, top.vertex, inserter->keys[top.vertex]);
			return false;
		}
		if (filter_apply(partition, &(Move){top.vertex, best.head}, 1, false))
			return true;
		below = best.weight;
	}
}

/* The newest part first, or once all are open each in turn. Past its time, it tries only a few. */
static bool
place_far(Inserter *inserter, int v)
{
	Partition *partition = inserter->partition;
	int *parts = inserter->parts;
	int most = is_spent(partition, inserter->budget) ? SAMPLE_SIZE : partition->nparts;

	inserter->cursor = inserter->nopen < partition->nparts ? 0 : inserter->cursor;
	for (int i = 0; partition->contiguity == NULL && i < LESSER(inserter->nopen, most); i++)
	{
		int part = parts[inserter->cursor =
		                     (inserter->cursor > 0 ? inserter->cursor : inserter->nopen) - 1];

		if (may_take(inserter, v, part) && filter_apply(partition, &(Move){v, part}, 1, false))
			return true;
	}
	for (int at = inserter->nopen; at < partition->nparts && most-- > 0; at++)
	{
		int part = parts[at];

		if (!may_take(inserter, v, part) || !filter_apply(partition, &(Move){v, part}, 1, false))
			continue;
		parts[at] = parts[inserter->nopen];
		parts[inserter->nopen++] = part;
		return true;
	}
	return false;
}

static void
offer_near(Inserter *inserter, int v)
{
	const Partition *partition = inserter->partition;
	const GainRow *row = &partition->cache.rows[v];

	if (partition->part[v] != partition->nparts || row->count == 0 ||
	    (partition->contiguity == NULL && is_spent(partition, inserter->budget)))
		return;
	level_spend(partition->level, 1 + row->count / 2);
	inserter->keys[v] = strongest_connection(&partition->cache, v).weight - row->own;
	gain_queue_push(&inserter->queue, v, inserter->keys[v]);
}

/* It ends, since only a vertex that finds its place queues others. */
static void
run_pass(Inserter *inserter)
{
	Partition *partition = inserter->partition;

	for (int v = partition->level->n - 1; v >= 0 && partition->nunassigned > 0; v--)
	{
		level_spend(partition->level, 1);
		if (partition->part[v] != partition->nparts)
			continue;

		int n = partition->level->n;
		int tie = inserter->budget.seed != NULL ? random_below(inserter->budget.seed, n) : v;
		double bulk = model_bulk(partition->model, partition->level, v) * (1 + 1e-3 * tie / n);

		gain_queue_push(&inserter->queue, v, INT64_MIN + (Weight) (real_sort_key(bulk) / 4));
		offer_near(inserter, v);
	}
	while (inserter->queue.count > 0)
	{
		Gain top = gain_queue_pop(&inserter->queue, partition->level->effort);

		if (partition->part[top.vertex] == partition->nparts &&
		    (top.gain < FAR_KEYS ? place_far(inserter, top.vertex) : place_near(inserter, top)))
			for (size_t i = 0; i < partition->cache.nrisen; i++)
				offer_near(inserter, partition->cache.risen[i]);
	}
}

void
insert_unassigned(Partition *partition, Budget budget)
{
	if (partition->nunassigned == 0)
		return;

	Inserter inserter = {partition, budget, .parts = NEW_ARRAY(int, partition->nparts),
	                     .keys = NEW_ARRAY(Weight, partition->level->n)};

	level_spend(partition->level, partition->nparts);
	for (int part = partition->nparts - 1, last = part; part >= 0; part--)
		inserter.parts[partition->bins.bins[part].size > 0 ? inserter.nopen++ : last--] = part;
	if (partition->contiguity == NULL && partition->nparts < partition->level->n)
		inserter.nopen = partition->nparts;
	run_pass(&inserter);
	inserter.may_break = true;
	if (!partition->model->bars_crowding)
		run_pass(&inserter);
	partition_keep(partition);
	host_free(inserter.keys);
	host_free(inserter.parts);
	host_free(inserter.queue.entries);
}
