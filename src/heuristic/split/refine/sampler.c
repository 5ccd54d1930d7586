/* Each draw goes through the candidates from a random place on, until one suits. */
#include "heuristic/split/refine/sampler.h"

#include <math.h>

Sampler
sampler_create(Partition *partition, uint64_t *seed)
{
	const Level *level = partition->level;
	int ncodes = partition->model->rules.ncodes;

	level_spend(level, ncodes > 0 ? 4 * (int64_t) level->n : 0);
	partition_members(partition);
	return (Sampler){partition, seed, rows_by_head(&level->codes, level->n, ncodes)};
}

void
sampler_destroy(Sampler *sampler)
{
	buckets_free(&sampler->holders);
	host_free(sampler->by_loads);
	host_free(sampler->rank);
}

/* In Morton's order: the loads' bits take turns. Each amount is first squeezed into -1 to 1. */
static void
sort_by_loads(Sampler *sampler)
{
	const Model *model = sampler->partition->model;
	const Level *level = sampler->partition->level;
	Keyed *keyed = NEW_ZEROED(Keyed, level->n);
	int nloads = LESSER(level->nloads, 64);
	int nbits = LESSER(64 / nloads, 20);
	double typical = 2.0 * model->rules.nelements / level->n;

	for (int v = 0; v < level->n; v++)
		for (int load = 0; load < nloads; load++)
		{
			double amount = wide_as_real(level_loads(level, v)[load]) * model->scale[load];
			uint64_t bits = (uint64_t) ldexp(1 + amount / (typical + fabs(amount)), nbits - 1);

			level_spend(level, 4);
			keyed[v].item = v;
			for (int bit = 0; bit < nbits; bit++)
				keyed[v].key |= (bits >> bit & 1) << (bit * nloads + load);
		}
	sort_keyed(keyed, level->n);
	sampler->by_loads = NEW_ARRAY(int, level->n);
	sampler->rank = NEW_ARRAY(int, level->n);
	for (int i = 0; i < level->n; i++)
		sampler->rank[sampler->by_loads[i] = keyed[i].item] = i;
	host_free(keyed);
}

const int *
draw_likes(Sampler *sampler, int vertex, int *count)
{
	const Level *level = sampler->partition->level;
	int ncodes = row_length(&level->codes, vertex);

	if (ncodes > 0 && random_below(sampler->seed, FEW_TRIES) > 0)
	{
		int at = level->codes.first[vertex] + random_below(sampler->seed, ncodes);
		const int *first = &sampler->holders.first[level->codes.entries[at].head];

		*count = LESSER(SAMPLE_SIZE, first[1] - first[0]);
		return sampler->holders.items + first[0] +
		       random_below(sampler->seed, first[1] - first[0] - *count + 1);
	}
	if (sampler->by_loads == NULL)
		sort_by_loads(sampler);

	int reach = SAMPLE_SIZE << random_below(sampler->seed, 4);
	int first =
		sampler->rank[vertex] - reach / 2 + random_below(sampler->seed, reach - SAMPLE_SIZE + 1);

	*count = LESSER(SAMPLE_SIZE, level->n);
	return sampler->by_loads + GREATER(LESSER(first, level->n - *count), 0);
}

int
draw_member(const Sampler *sampler, int part, int beside)
{
	const GainCache *cache = &sampler->partition->cache;
	const Urn *members = &sampler->partition->members[part];
	int dice = random_below(sampler->seed, INT_MAX);
	int ntries =
		dice % 8 == 0 || cache->pool_size == 0 ? 0 : LESSER(members->count - 1, SAMPLE_SIZE);
	int at = (int) ((int64_t) dice * members->count >> 31);
	int i = 0;

	for (; i < ntries &&
	       (cache->rows[members->items[at]].count == 0 ||
	        (beside != NO_PART && connection_to(cache, members->items[at], beside) == 0));
	     i++)
		at = at + 1 < members->count ? at + 1 : 0;
	level_spend(cache->level, 2 + i / 4);
	return members->count > 0 ? members->items[at] : NO_VERTEX;
}

int
draw_culprit(const Sampler *sampler, int limit)
{
	const Partition *partition = sampler->partition;
	int broken = draw_part_of_limit(sampler, limit);

	if (broken != NO_PART)
		return draw_member(sampler, broken, NO_PART);

	bool is_code = limit < limit_on_moves(partition);
	const int *first = &sampler->holders.first[limit];
	int count = is_code ? first[1] - first[0] : partition->level->n;

	for (int i = 0, at = random_below(sampler->seed, count); i < count;
	     i++, at = at + 1 < count ? at + 1 : 0)
	{
		int v = is_code ? sampler->holders.items[first[0] + at] : at;
		int part = partition->part[v];

		level_spend(partition->level, 1);
		if (part < partition->nparts &&
		    (is_code ? tallies_are_crowded(partition->bins.tallies, limit, part, 0)
		             : level_other_starts(partition->level, v, part) > 0))
			return v;
	}
	return NO_VERTEX;
}
