/*
 * Refinement by flows (Sanders and Schulz; Gottesbüren, Heuer and Sanders). A minimum cut through
 * the corridor between two parts moves many vertices at once, of which each alone would lose. A
 * pair gets another turn only after one of its parts has gained.
 */
#include "heuristic/split/refine/cutter.h"

/* The vertices that are connected to another part, in a bucket for each pair of parts. */
typedef struct Borders
{
	Buckets vertices;
	uint64_t *pairs; /* by bucket: the lower part times their number, and the higher */
	int count;
} Borders;

/* Of the pairs of which a part is due. */
static Borders
find_borders(const Partition *partition, const bool *is_due)
{
	const GainCache *cache = &partition->cache;
	Keyed *ends = NULL;
	size_t capacity = 0;
	int count = 0;

	for (int v = 0; v < partition->level->n; v++)
	{
		host_tick(1 + cache->rows[v].count);
		for (int i = 0; i < cache->rows[v].count && count < INT_MAX - 1; i++)
		{
			int low = LESSER(partition->part[v], connections_of(cache, v)[i].head);
			int high = GREATER(partition->part[v], connections_of(cache, v)[i].head);

			RESERVE(ends, capacity, count + 1);
			ends[count] = (Keyed){(uint64_t) low * partition->nparts + high, v};
			count += high < partition->nparts && (is_due[low] || is_due[high]);
		}
	}
	level_spend(partition->level, partition->level->n / 2 + 4 * (int64_t) count);
	sort_keyed(ends, count);

	Borders borders = {{NEW_ZEROED(int, count + 1), NEW_ARRAY(int, count)},
	                   NEW_ARRAY(uint64_t, count)};

	for (int at = 0; at < count; at++)
	{
		host_tick_at(at);
		if (at == 0 || ends[at].key != ends[at - 1].key)
			borders.pairs[borders.count++] = ends[at].key;
		borders.vertices.items[at] = ends[at].item;
		borders.vertices.first[borders.count] = at + 1;
	}
	host_free(ends);
	return borders;
}

/* A cut that is just as dear is kept too, since it is as even as can be. */
static void
cut_anew(Partition *partition, Corridor *corridor, Budget budget)
{
	Move *moves = NEW_ARRAY(Move, corridor->count);
	int count = corridor->cut > 0 ? find_balanced_cut(corridor, budget, moves) : 0;

	if (count > 0 && filter_apply(partition, moves, count, false))
		partition_keep_unless_worse(partition);
	partition_undo(partition, 0);
	host_free(moves);
}

/* Returns whether it gained. */
static bool
run_round(Partition *partition, Corridor *corridor, bool *is_due, Budget budget)
{
	Borders borders = find_borders(partition, is_due);
	int *order = identity_array(borders.count);
	Weight first_cost = partition->cost;

	random_shuffle(budget.seed, order, borders.count);
	memset(is_due, false, partition->nparts);
	for (int i = 0; i < borders.count && !is_spent(partition, budget); i++)
	{
		const int *first = &borders.vertices.first[order[i]];
		int parts[] = {(int) (borders.pairs[order[i]] / partition->nparts),
		               (int) (borders.pairs[order[i]] % partition->nparts)};
		Weight before = partition->cost;

		corridor_open(corridor, parts, borders.vertices.items + first[0], first[1] - first[0]);
		cut_anew(partition, corridor, budget);
		corridor_close(corridor);
		if (partition->cost < before)
			is_due[parts[0]] = is_due[parts[1]] = true;
	}
	host_free(order);
	host_free(borders.pairs);
	buckets_free(&borders.vertices);
	return partition->cost < first_cost;
}

static bool
has_thin_borders(const Partition *partition)
{
	int count = 0;

	level_spend(partition->level, partition->level->n / 4);
	for (int v = 0; v < partition->level->n; v++)
		count += partition->cache.rows[v].count > 0;
	return count > 0 && count <= BORDER_SHARE * partition->model->rules.nelements;
}

/* Where much of the graph is on a border, a corridor has no depth, and its flow is dear. */
void
refine_by_flows(Partition *partition, Budget budget)
{
	if (partition->kept_violation > 0 || !has_thin_borders(partition))
		return;

	Corridor corridor = corridor_create(partition);
	bool *is_due = NEW_ARRAY(bool, partition->nparts);

	memset(is_due, true, partition->nparts);
	while (!is_spent(partition, budget) && run_round(partition, &corridor, is_due, budget))
		;
	corridor_destroy(&corridor);
	host_free(is_due);
}
