/* Each draw goes through the candidates from a random place on, until one suits. */
#include "heuristic/split/refine/sampler.h"

static void
keep_members(Partition *partition)
{
	if (partition->members != NULL)
		return;
	partition->members = NEW_ZEROED(Urn, (size_t) partition->nparts + 1);
	partition->place = NEW_ARRAY(int, partition->level->n);
	for (int v = 0; v < partition->level->n; v++)
	{
		level_spend(partition->level, 1);
		urn_add(&partition->members[partition->part[v]], partition->place, v);
	}
}

Sampler
sampler_create(Partition *partition, uint64_t *seed)
{
	const Level *level = partition->level;
	int ncodes = partition->model->rules.ncodes;
	Buckets holders = {NEW_ZEROED(int, ncodes + 1)};

	for (int pass = 0; ncodes > 0 && pass < 2; pass++)
	{
		for (int v = 0; v < level->n; v++)
		{
			level_spend(level, 1 + row_length(&level->codes, v));
			foreach_entry (code, &level->codes, v)
				if (pass == 0)
					holders.first[code->head]++;
				else
					holders.items[--holders.first[code->head]] = v;
		}
		if (pass == 0)
			holders.items = NEW_ARRAY(int, counts_to_ends(holders.first, ncodes));
	}
	keep_members(partition);
	return (Sampler){partition, seed, holders};
}

void
sampler_destroy(Sampler *sampler)
{
	buckets_free(&sampler->holders);
}

int
draw_member(const Sampler *sampler, int part, int beside)
{
	const GainCache *cache = &sampler->partition->cache;
	const Urn *members = &sampler->partition->members[part];
	int dice = random_below(sampler->seed, INT_MAX);
	int ntries = dice % 8 == 0 ? 0 : LESSER(members->count - 1, SAMPLE_SIZE);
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

	if (part_of_limit(partition, limit) != NO_PART)
		return draw_member(sampler, part_of_limit(partition, limit), NO_PART);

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
		             : level_assignment_cost(partition->level, v, part) > 0))
			return v;
	}
	return NO_VERTEX;
}
