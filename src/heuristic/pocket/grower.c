/* A vertex is queued again whenever its gain rises, so its best entry is never stale. */
#include "heuristic/pocket/grower.h"

enum
{
	IN_HAND,
	CLOSED,
	NSIDES
};

Grower
grower_create(Bins *bins)
{
	Grower grower = {bins, filled_array(bins->level->n, NO_BIN)};

	bins_keep_lists(bins);
	grower.cache = gain_cache_create(bins->level, grower.side, NSIDES);
	return grower;
}

void
grower_destroy(Grower *grower)
{
	gain_cache_destroy(&grower->cache);
	host_free(grower->side);
	host_free(grower->queue.entries);
}

static void
change_side(Grower *grower, int vertex, int side)
{
	int from = grower->side[vertex];

	grower->side[vertex] = side;
	gain_cache_follow(&grower->cache, vertex, from);
}

void
grower_follow(Grower *grower, int vertex)
{
	change_side(grower, vertex, grower->bins->of[vertex] == NO_BIN ? NO_BIN : IN_HAND);
}

bool
grower_add(Grower *grower, int vertex, int bin)
{
	const GainCache *cache = &grower->cache;

	level_spend(cache->level, 1);
	if (grower->side[vertex] != NO_BIN || (grower->barred != NULL && grower->barred[vertex]) ||
	    !bins_place(grower->bins, vertex, bin))
		return false;
	change_side(grower, vertex, IN_HAND);
	for (size_t i = 0; i < cache->nrisen; i++)
		if (grower->side[cache->risen[i]] == NO_BIN)
			gain_queue_push(&grower->queue, cache->risen[i], grower_gain(grower, cache->risen[i]));
	return true;
}

int
grower_add_next(Grower *grower, int bin)
{
	while (grower->queue.count > 0)
	{
		int vertex = gain_queue_pop(&grower->queue, grower->cache.level->effort).vertex;

		if (grower_add(grower, vertex, bin))
			return vertex;
	}
	return -1;
}

void
grower_close(Grower *grower, int bin)
{
	grower->queue.count = 0;
	for (int v = grower->bins->bins[bin].first; v >= 0; v = grower->bins->next[v])
		change_side(grower, v, CLOSED);
}
