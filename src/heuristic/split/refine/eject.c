/*
 * Unassigns the members that a part's filter refuses. A vertex that no part allows forces its way
 * into the one where those that must then leave weigh least, and weighs more from then on (Nagata
 * and Braysy's ejection pool). The weights wear off at random.
 */
#include "heuristic/split/refine/refiner.h"

/* What a member weighs at least, and so does a mean element past a limit at its first price. */
#define FIRST_WEIGHT 4

/* Distinct values have a price too, but that does not fall until a value's last member has left. */
static bool
passes(Partition *partition, int part)
{
	for (int load = partition->level->nloads; load < partition->bins.nloads; load++)
		if (partition->model->scale[load] > 0 && partition_room(partition, part, load, 1) < 0)
			return false;
	return bins_obey(&partition->bins, part);
}

/*
 * Finds who must leave a part if the vertex joins it, which may be NO_VERTEX. The suspects all go,
 * and come back in turn if they may. Those that may not stay listed. Returns false if it is of no
 * use. The partition stays as it is.
 */
static bool
find_misfits(Partition *partition, Move move, Urn *suspects, Budget budget)
{
	Bins *bins = &partition->bins;
	int *members = suspects->items;
	int count = suspects->count;

	for (int i = 0; i < count; i++)
		if (!level_is_pinned(partition->level, members[i]))
			bins_move(bins, members[i], partition->nparts);
	if (move.vertex != NO_VERTEX)
		bins_move(bins, move.vertex, move.part);

	bool helps = passes(partition, move.part);

	suspects->count = 0;
	for (int i = 0; i < count; i++)
	{
		if (bins->of[members[i]] == move.part)
			continue;
		level_spend(partition->level, 4);
		bins_move(bins, members[i], move.part);
		if (!helps || (!is_spent(partition, budget) && passes(partition, move.part)))
			continue;
		bins_move(bins, members[i], partition->nparts);
		members[suspects->count++] = members[i];
	}
	for (int i = 0; i < suspects->count; i++)
		bins_move(bins, members[i], move.part);
	if (move.vertex != NO_VERTEX)
		bins_move(bins, move.vertex, partition->nparts);
	return helps;
}

static void
add_suspect(const Partition *partition, Urn *suspects, int v, int part)
{
	level_spend(partition->level, 1);
	RESERVE(suspects->items, suspects->capacity, suspects->count + 1);
	suspects->items[suspects->count] = v;
	suspects->count += partition->part[v] == part;
}

static int
heaviest_first(int left, int right, void *weights)
{
	return ((const int *) weights)[right] - ((const int *) weights)[left];
}

/* The vertex's neighbours there in a graph of conflicts, perhaps repeated; or all the members. */
static void
list_suspects(Partition *partition, Move move, const Level *graph, Urn *suspects, Budget budget)
{
	const Urn *members = &partition_members(partition)[move.part];

	suspects->count = 0;
	for (int i = 0; graph == NULL && i < members->count; i++)
		add_suspect(partition, suspects, members->items[i], move.part);
	for (int i = 0; graph != NULL && i < level_degree(graph, move.vertex); i++)
	{
		int stop = level_neighbour(graph, move.vertex, i);

		for (int at = 0; at < (stop < graph->n ? 1 : level_stop_degree(graph, stop)); at++)
			add_suspect(partition, suspects,
			            stop < graph->n ? stop : level_neighbour(graph, stop, at), move.part);
	}
	random_shuffle(budget.seed, suspects->items, suspects->count);
}

static void
unassign(Partition *partition, const Urn *misfits)
{
	for (int i = 0; i < misfits->count; i++)
		if (partition->part[misfits->items[i]] != partition->nparts)
			partition_apply(partition, (Move){misfits->items[i], partition->nparts});
}

/* INT64_MAX if the part cannot take the vertex. */
static int64_t
loss_by(Partition *partition, Move move, int *weights, Urn *misfits, Budget budget)
{
	for (const Level *graph = partition->level->conflicts;; graph = NULL)
	{
		list_suspects(partition, move, graph, misfits, budget);
		sort_items(misfits->items, misfits->count, heaviest_first, weights);
		if (find_misfits(partition, move, misfits, budget))
			break;
		if (graph == NULL)
			return INT64_MAX;
	}

	int leaving = misfits->count > 0 ? misfits->items[0] : NO_VERTEX;
	double penalty = partition_delta_at(partition, move.part, move.vertex, leaving).penalty;
	int64_t loss = (int64_t) (FIRST_WEIGHT * LESSER(GREATER(penalty, 0), INT_MAX));

	for (int i = 0; i < misfits->count; i++)
		loss += FIRST_WEIGHT + weights[misfits->items[i]];
	return loss;
}

void
force_in(Partition *partition, int vertex, int *weights, Budget budget)
{
	int first = random_below(budget.seed, partition->nparts);
	int64_t least = INT64_MAX;
	Move best = {vertex, NO_PART};
	Urn lists[2] = {0}; /* of misfits: the best part's, and the latest's */
	bool kept = false;

	for (int i = 0, ntried = 0;
	     i < partition->nparts && ntried < SAMPLE_SIZE && least > 0 && !is_spent(partition, budget);
	     i++)
	{
		Move move = {vertex, (first + i) % partition->nparts};
		int64_t loss = filter_may_allow(partition, vertex, move.part)
		                   ? loss_by(partition, move, weights, &lists[!kept], budget)
		                   : INT64_MAX;

		level_spend(partition->level, 4);
		ntried += loss < INT64_MAX;
		if (loss >= least)
			continue;
		kept = !kept;
		least = loss;
		best = move;
	}
	unassign(partition, &lists[kept]);
	if (best.part != NO_PART)
		partition_apply(partition, best);
	weights[vertex] += lists[kept].count > 0 && weights[vertex] < INT_MAX;
	first = random_below(budget.seed, partition->level->n);
	weights[first] -= weights[first] > 0;
	host_free(lists[0].items);
	host_free(lists[1].items);
}

/* A stray that comes first may keep out many. So common values lead, and a start has more tries. */
void
sort_out(Partition *partition, Budget budget)
{
	Urn lists[2] = {0};
	bool kept = false;
	int *company = NEW_ZEROED(int, partition->level->n); /* the members that share its values */

	for (int v = 0; v < partition->level->n; v++)
	{
		host_tick(1 + row_length(&partition->level->codes, v));
		foreach_entry (code, &partition->level->codes, v)
			company[v] = GREATER(
				company[v], tallies_count(partition->bins.tallies, code->head, partition->part[v]));
	}
	for (Move move = {NO_VERTEX, 0}; move.part < partition->nparts; move.part++)
	{
		host_tick_at(move.part);
		if (passes(partition, move.part))
			continue;
		for (int tries = 0; tries < (partition->model->start != NULL ? FEW_TRIES : 1); tries++)
		{
			list_suspects(partition, move, NULL, &lists[!kept], budget);
			sort_items(lists[!kept].items, lists[!kept].count, heaviest_first, company);
			find_misfits(partition, move, &lists[!kept], budget);
			if (tries == 0 || lists[!kept].count < lists[kept].count)
				kept = !kept;
		}
		unassign(partition, &lists[kept]);
	}
	partition_keep(partition);
	host_free(company);
	host_free(lists[0].items);
	host_free(lists[1].items);
}
