/*
 * The parts grow into what is unassigned, always by the vertex that gains most. When none that is
 * next to a part fits there, the bulkiest goes to a far part, and growth goes on around it. What
 * fits nowhere breaks a limit in the end, and what every part's filter refuses stays.
 */
#include "base/container/gain_queue.h"
#include "heuristic/split/refine/refiner.h"

typedef struct Inserter
{
	Partition *partition;
	Budget budget;
	bool may_break;
	int cursor; /* where the search for a far part goes on */
	GainQueue queue;
} Inserter;

/* A part that it opens may grow into its lower limits. */
static inline double
penalty_for(const Inserter *inserter, int v, int part)
{
	level_spend(inserter->partition->level, 1);
	if (inserter->partition->model->may_be_empty && inserter->partition->bins.bins[part].size == 0)
		return 0;
	return partition_delta_at(inserter->partition, part, v, NO_VERTEX).penalty;
}

/* Of the neighbouring parts whose connection is under `below`. */
static Arc
best_neighbour(const Inserter *inserter, int v, Weight below)
{
	const Partition *partition = inserter->partition;
	const Arc *arcs = connections_of(&partition->cache, v);
	Arc best = {0, NO_PART};

	level_spend(partition->level, 1 + partition->cache.rows[v].count);
	for (int i = 0; i < partition->cache.rows[v].count; i++)
		if (arcs[i].weight < below && arcs[i].weight > best.weight &&
		    filter_may_allow(partition, v, arcs[i].head) &&
		    (inserter->may_break || (partition_fits(partition, v, arcs[i].head, 1) &&
		                             penalty_for(inserter, v, arcs[i].head) <= 0)))
			best = arcs[i];
	return best;
}

/* Without a filter, each vertex has a place that is quick to find, and so it goes on. */
static bool
is_over(const Inserter *inserter)
{
	return inserter->partition->bins.filter != NULL &&
	       is_spent(inserter->partition, inserter->budget);
}

static bool
may_grow(const Inserter *inserter)
{
	return inserter->partition->contiguity != NULL
	           ? !is_over(inserter)
	           : !is_spent(inserter->partition, inserter->budget);
}

static void
offer(Inserter *inserter, int v)
{
	if (inserter->partition->part[v] != inserter->partition->nparts || !may_grow(inserter))
		return;

	Arc best = best_neighbour(inserter, v, WEIGHT_MAX);

	if (best.head != NO_PART)
		gain_queue_push(&inserter->queue, v, best.weight - inserter->partition->cache.rows[v].own);
}

static void
offer_risen(Inserter *inserter)
{
	for (size_t i = 0; i < inserter->partition->cache.nrisen; i++)
		offer(inserter, inserter->partition->cache.risen[i]);
}

/* It ends, since no vertex is unassigned again, and each further try of one is at a lower gain. */
static void
grow(Inserter *inserter)
{
	Partition *partition = inserter->partition;

	while (inserter->queue.count > 0 && may_grow(inserter))
	{
		Gain top = gain_queue_pop(&inserter->queue, partition->level->effort);
		int v = top.vertex;
		Arc best = partition->part[v] == partition->nparts ? best_neighbour(inserter, v, WEIGHT_MAX)
		                                                   : (Arc){0, NO_PART};

		if (best.head != NO_PART && best.weight - partition->cache.rows[v].own < top.gain)
		{
			gain_queue_push(&inserter->queue, v, best.weight - partition->cache.rows[v].own);
			continue;
		}
		while (best.head != NO_PART && !filter_apply(partition, &(Move){v, best.head}, 1, false))
			best = best_neighbour(inserter, v, best.weight);
		if (best.head != NO_PART)
			offer_risen(inserter);
	}
}

/* By the fullest load, with the vertex: at most 0 if it fits. */
static double
fullness_with(const Partition *partition, int v, int part)
{
	const Model *model = partition->model;
	double fullest = -__builtin_inf();

	for (int load = 0; load < partition->level->nloads; load++)
		if (!model_is_signed(model, load) && model->rules.totals[load] > 0)
			fullest = GREATER(fullest, wide_as_real(level_loads(partition->level, v)[load] -
			                                        partition_room(partition, part, load, 1)) *
			                               model->scale[load]);
	return fullest;
}

/* Goes through the parts a few at a time, and tries the least broken and then the emptiest first.
 */
static bool
place_far(Inserter *inserter, int v)
{
	Partition *partition = inserter->partition;

	for (int nseen = 0; nseen < partition->nparts && !is_over(inserter);)
	{
		double ranks[SAMPLE_SIZE];
		int parts[SAMPLE_SIZE];
		int count = 0;

		for (int ntried = 0; ntried < SAMPLE_SIZE && nseen < partition->nparts; nseen++)
		{
			int part = inserter->cursor = (inserter->cursor + 1) % partition->nparts;

			level_spend(partition->level, 1);
			if (!filter_may_allow(partition, v, part) ||
			    (partition->contiguity != NULL && partition->bins.bins[part].size > 0))
				continue;

			double penalty = penalty_for(inserter, v, part);
			double rank = penalty > 0 ? penalty : LESSER(fullness_with(partition, v, part), 0);
			int at = count;

			ntried++;
			if (penalty > 0 && !inserter->may_break)
				continue;
			for (count++; at > 0 && ranks[at - 1] > rank; at--)
			{
				ranks[at] = ranks[at - 1];
				parts[at] = parts[at - 1];
			}
			ranks[at] = rank;
			parts[at] = part;
		}
		for (int i = 0; i < count; i++)
			if (filter_apply(partition, &(Move){v, parts[i]}, 1, false))
				return true;
		if (!inserter->may_break && is_spent(partition, inserter->budget))
			break;
	}
	return false;
}

/* But for some noise. */
static int *
bulkiest_first(const Partition *partition, uint64_t *seed)
{
	const Level *level = partition->level;
	Keyed *keyed = NEW_ARRAY(Keyed, partition->nunassigned);
	int *order = NEW_ARRAY(int, partition->nunassigned);

	for (int v = 0, count = 0; v < level->n; v++)
	{
		host_tick_at(v);
		if (partition->part[v] == partition->nparts)
			keyed[count++] = (Keyed){~real_sort_key(model_bulk(partition->model, level, v) *
			                                        (4096 + random_below(seed, 1024))),
			                         v};
	}
	sort_keyed(keyed, partition->nunassigned);
	for (int i = 0; i < partition->nunassigned; i++)
		order[i] = keyed[i].item;
	host_free(keyed);
	return order;
}

void
insert_unassigned(Partition *partition, Budget budget)
{
	int count = partition->nunassigned;

	if (count == 0)
		return;

	Inserter inserter = {partition, budget};
	int *waiting = bulkiest_first(partition, budget.seed);
	int nseeds = partition->contiguity != NULL ? 0 : count;

	for (int part = 0; partition->contiguity != NULL && part < partition->nparts; part++)
		nseeds += partition->bins.bins[part].size == 0;
	for (int pass = 0; pass < 2; pass++)
	{
		inserter.may_break = pass == 1;
		for (int i = count - 1; i >= 0 && (pass == 0 || partition->bins.tallies == NULL ||
		                                   partition->contiguity != NULL);
		     i--)
			offer(&inserter, waiting[i]);
		grow(&inserter);
		for (int i = 0; i < count && nseeds > 0; i++)
			if (partition->part[waiting[i]] == partition->nparts &&
			    place_far(&inserter, waiting[i]))
			{
				nseeds--;
				offer_risen(&inserter);
				grow(&inserter);
			}
	}
	partition_keep(partition);
	host_free(waiting);
	host_free(inserter.queue.entries);
}

/* One stray member that comes first may keep out many. So it takes the best of a few orders. */
void
sort_out(Partition *partition, Budget budget)
{
	Buckets members = buckets_by_label(partition->part, partition->level->n, partition->nparts);

	for (int part = 0; part < partition->nparts; part++)
	{
		int *own = members.items + members.first[part];
		int size = members.first[part + 1] - members.first[part];
		int *best = NULL;
		int nbest = 0;

		host_tick_at(part);
		if (filter_passes(partition, part))
			continue;
		for (int tries = partition->model->start != NULL ? FEW_TRIES : 1; tries > 0; tries--)
		{
			random_shuffle(budget.seed, own, size);

			int *misfits = host_copy(own, size, sizeof(int));
			int count =
				filter_find_misfits(partition, part, NO_VERTEX, misfits, size, budget.deadline);
			bool is_best = best == NULL || count < nbest;

			host_free(is_best ? best : misfits);
			best = is_best ? misfits : best;
			nbest = is_best ? count : nbest;
		}
		for (int i = 0; i < nbest; i++)
			partition_apply(partition, (Move){best[i], partition->nparts});
		host_free(best);
	}
	partition_keep(partition);
	buckets_free(&members);
}
