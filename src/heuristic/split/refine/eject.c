/*
 * Unassigns the members that a part's filter refuses. A vertex that no part allows forces its way
 * into the one where those that must then leave weigh least, and weighs more from then on (Nagata
 * and Braysy's ejection pool). The weights wear off at random.
 */
#include "heuristic/split/refine/refiner.h"

/* Distinct values have a price too, but that does not fall until a value's last member has left. */
static bool
passes(Partition *partition, Move move)
{
	const Model *model = partition->model;

	for (int load = partition->level->nloads; load < partition->bins.nloads; load++)
		if ((model->scale[load] > 0 || (model->bars_crowding && move.vertex == NO_VERTEX)) &&
		    partition_room(partition, move.part, load, 1) < 0)
			return false;
	foreach_entry (code, &partition->level->codes, model->bars_crowding ? move.vertex : NO_VERTEX)
		if (tallies_are_crowded(partition->bins.tallies, code->head, move.part, 0))
			return false;
	return bins_obey(&partition->bins, move.part);
}

typedef struct Ejector
{
	Partition *partition;
	Budget budget;
	int *weights; /* by vertex: the heavier stays */
	Urn misfits;  /* of the latest try */
	Urn chosen;   /* those of the best */
} Ejector;

/*
 * Finds who must leave a part if the vertex joins it, which may be NO_VERTEX. The suspects all go,
 * and come back in turn if they may. Returns false if that is of no use. It changes nothing.
 */
static bool
find_misfits(Ejector *ejector, Move move, const int *suspects, int count)
{
	Partition *partition = ejector->partition;
	Bins *bins = &partition->bins;
	Urn *misfits = &ejector->misfits;

	RESERVE(misfits->items, misfits->capacity, count);
	for (int i = 0; i < count; i++)
		if (!level_is_pinned(partition->level, misfits->items[i] = suspects[i]))
			bins_move(bins, suspects[i], partition->nparts);
	random_shuffle(ejector->budget.seed, misfits->items, count);
	sort_items(misfits->items, count, greatest_key_first, ejector->weights);
	if (move.vertex != NO_VERTEX)
		bins_move(bins, move.vertex, move.part);

	bool helps = passes(partition, move);

	misfits->count = 0;
	for (int i = 0; i < count; i++)
	{
		int v = misfits->items[i];

		level_spend(partition->level, 6);
		if (bins->of[v] == move.part)
			continue;
		bins_move(bins, v, move.part);
		if (!helps || (!is_spent(partition, ejector->budget) && passes(partition, move)))
			continue;
		bins_move(bins, misfits->items[misfits->count++] = v, partition->nparts);
	}
	for (int i = 0; i < misfits->count; i++)
		bins_move(bins, misfits->items[i], move.part);
	if (move.vertex != NO_VERTEX)
		bins_move(bins, move.vertex, partition->nparts);
	return helps;
}

static void
choose_misfits(Ejector *ejector)
{
	Urn spare = ejector->chosen;

	ejector->chosen = ejector->misfits;
	ejector->misfits = spare;
}

/* Unassigns the chosen, of whom some may be listed twice, and frees the lists. */
static void
finish_ejecting(Ejector *ejector)
{
	Partition *partition = ejector->partition;

	for (int i = 0; i < ejector->chosen.count; i++)
		if (partition->part[ejector->chosen.items[i]] != partition->nparts)
			partition_apply(partition, (Move){ejector->chosen.items[i], partition->nparts});
	host_free(ejector->misfits.items);
	host_free(ejector->chosen.items);
}

/* By part: the vertex's neighbours in the graph of conflicts, and those that hold its values. */
static Buckets
conflicts_of(const Partition *partition, int vertex, const Buckets *holders)
{
	const Level *level = partition->level;
	Urn conflicts = {0};

	for (Walk walk = {vertex}; level->conflicts != NULL && level_walk(level->conflicts, &walk);)
		urn_append(&conflicts, walk.reached);
	foreach_entry (code, &level->codes, partition->model->bars_crowding ? vertex : NO_VERTEX)
		if (!tally_of(partition->bins.tallies, code->head)->counts_distinct)
			for (int at = holders->first[code->head]; at < holders->first[code->head + 1]; at++)
				urn_append(&conflicts, holders->items[at]);
	level_spend(level, 2 * (int64_t) conflicts.count + partition->nparts / 4);

	Buckets by_part =
		buckets_of_items(conflicts.items, conflicts.count, partition->part, partition->nparts);

	host_free(conflicts.items);
	return by_part;
}

/*
 * INT64_MAX if the part cannot take the vertex. A misfit that has not moved yet would have to. The
 * penalty is capped, since a lower limit's price rises for as long as any are unassigned.
 */
static int64_t
loss_by(Ejector *ejector, Move move, const Buckets *conflicts)
{
	const Partition *partition = ejector->partition;
	const Urn *members = &partition->members[move.part];
	const Urn *misfits = &ejector->misfits;
	const int *first = &conflicts->first[move.part];

	level_spend(partition->level, 4);
	if (!filter_may_allow(partition, move.vertex, move.part) ||
	    !(find_misfits(ejector, move, conflicts->items + first[0], first[1] - first[0]) ||
	      find_misfits(ejector, move, members->items, members->count)))
		return INT64_MAX;

	int toll = partition->movers != NULL ? MOVE_WEIGHT : 0;
	int leaving = misfits->count > 0 ? misfits->items[0] : NO_VERTEX;
	double penalty = partition_penalty_at(partition, move.part, move.vertex, leaving);
	int64_t loss = (int64_t) (FIRST_WEIGHT * LESSER(GREATER(penalty, 0), FIRST_WEIGHT));

	for (const int *v = misfits->items; v < misfits->items + misfits->count; v++)
		loss += FIRST_WEIGHT + ejector->weights[*v] +
		        (level_other_starts(partition->level, *v, move.part) <
		                 level_other_starts(partition->level, *v, NO_PART)
		             ? toll
		             : 0);
	return loss + (level_other_starts(partition->level, move.vertex, move.part) > 0 ? toll : 0);
}

/* Where moves are limited, few parts are cheap, so a sample would miss them. */
void
force_in(Partition *partition, int vertex, const Buckets *holders, int *weights, Budget budget)
{
	Ejector ejector = {partition, budget, weights};
	Buckets conflicts = conflicts_of(partition, vertex, holders);
	int first = random_below(budget.seed, partition->nparts);
	int ntries = partition->movers != NULL ? MANY_PARTS : SAMPLE_SIZE;
	int64_t least = INT64_MAX;
	Move best = {vertex, NO_PART};

	for (int i = 0;
	     i < partition->nparts && ntries > 0 && least > 0 && !is_spent(partition, budget); i++)
	{
		Move move = {vertex, (first + i) % partition->nparts};
		int64_t loss = loss_by(&ejector, move, &conflicts);

		ntries -= loss < INT64_MAX;
		if (loss >= least)
			continue;
		choose_misfits(&ejector);
		least = loss;
		best = move;
	}
	weights[vertex] += ejector.chosen.count > 0 && weights[vertex] < INT_MAX;
	finish_ejecting(&ejector);
	if (best.part != NO_PART)
		partition_apply(partition, best);
	first = random_below(budget.seed, partition->level->n);
	weights[first] -= weights[first] > 0;
	buckets_free(&conflicts);
}

/* The members that share a value of which a part may have few, less those that it clashes with. */
static int
support_of(const Partition *partition, int v)
{
	const Level *level = partition->level;
	const Tallies *tallies = partition->bins.tallies;
	int part = partition->part[v];
	int64_t standing = 0;

	host_tick(1 + row_length(&level->codes, v));
	foreach_entry (code, &level->codes, v)
		standing += tally_of(tallies, code->head)->counts_distinct
		                ? tallies_count(tallies, code->head, part)
		                : -tallies_are_crowded(tallies, code->head, part, 0);
	for (Walk walk = {v}; level->conflicts != NULL && level_walk(level->conflicts, &walk);)
		standing -= partition->part[walk.reached] == part;
	return (int) GREATER(LESSER(standing, INT_MAX / 2), -INT_MAX / 2);
}

/* A stray that comes first may keep out many. So a start has several tries. */
void
sort_out(Partition *partition, Budget budget)
{
	int *standing = NEW_ZEROED(int, partition->level->n);

	for (Move move = {NO_VERTEX, 0}; move.part < partition->nparts; move.part++)
	{
		host_tick_at(move.part);
		if (passes(partition, move))
			continue;

		const Urn *members = &partition_members(partition)[move.part];
		Ejector ejector = {partition, budget, standing};

		for (int i = 0; i < members->count && !is_spent(partition, budget); i++)
			standing[members->items[i]] = support_of(partition, members->items[i]);
		for (int tries = 0; tries < (partition->model->start != NULL ? FEW_TRIES : 1); tries++)
		{
			find_misfits(&ejector, move, members->items, members->count);
			if (tries == 0 || ejector.misfits.count < ejector.chosen.count)
				choose_misfits(&ejector);
		}
		finish_ejecting(&ejector);
	}
	partition_keep(partition);
	host_free(standing);
}
