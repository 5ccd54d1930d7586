/*
 * Each vertex that is still alone joins the neighbouring cluster that it is most connected to, for
 * its size, if the union is feasible. That is a matching on a mesh, and gathers the leaves of a
 * hub. A hub that leaves have joined had no choice of its own, and would tie them to the wrong
 * side of a cheap cut. So in a second pass each vertex may leave for a cluster that draws it
 * harder.
 *
 * A stored level is too dear to shrink so slowly. There each vertex, alone or not, moves to the
 * cluster that it is most connected to, in a few passes over the file (label propagation, after
 * Akhremtsev, Sanders and Schulz).
 */
#include "heuristic/multilevel/cluster.h"

#include <math.h>

#include "base/container/labels.h"
#include "base/container/random.h"
#include "base/container/union_find.h"
#include "heuristic/multilevel/rating_map.h"

#define INT_BITS 32
#define BLOCK 256
#define PREFETCH_DISTANCE 6

typedef struct Clusterer
{
	const Coarsening *options;
	const int *zone;
	Bins bins; /* a cluster has the number of the vertex that it began with */
	RatingMap ratings;
	int *favourite; /* by lone vertex: the cluster that it is most connected to, or itself */
	float *penalty; /* by cluster */
	int count;
	int largest;      /* the most vertices in a cluster */
	RatingMap linked; /* scratch, as is `linked_to`, if the level has links of other edges */
	int *linked_to;
} Clusterer;

/* The nets of a large cluster touch nearly everything, so there its size counts more. */
static float
penalty_of(const Clusterer *clusterer, int cluster)
{
	const Level *level = clusterer->bins.level;
	float size = (float) (int64_t) bins_loads(&clusterer->bins, cluster)[0];

	return level->stored != NULL ? 1 : level->nets.nedges > 0 ? 1 / size : 1 / sqrtf(size);
}

static inline bool
is_in_zone(const Clusterer *clusterer, int v, int cluster)
{
	return clusterer->zone == NULL || clusterer->zone[v] == clusterer->zone[cluster];
}

static bool
join(Clusterer *clusterer, int v, int cluster)
{
	int left = clusterer->bins.of[v];

	if (!is_in_zone(clusterer, v, cluster) || !bins_place(&clusterer->bins, v, cluster))
		return false;
	clusterer->penalty[cluster] = penalty_of(clusterer, cluster);
	clusterer->count -= clusterer->bins.bins[left].size == 0;
	return true;
}

/* The best cluster with room that has not refused; a sum is made negative once it has. */
static int
best_cluster(Clusterer *clusterer, int v, uint64_t salt)
{
	const RatingMap *ratings = &clusterer->ratings;
	Weight most = 0;
	float best_rating = 0;
	int best = NO_BIN;

	for (int i = 0; i < ratings->nmet; i++)
	{
		int cluster = ratings->met[i];
		Weight connection = ratings->sums[cluster];
		float noise = 1 + (float) (((uint64_t) cluster + 1) * salt >> 54) * NOISE;
		float rating = (float) connection * clusterer->penalty[cluster] * noise;

		if (!is_in_zone(clusterer, v, cluster))
			continue;
		if (connection > most)
		{
			most = connection;
			clusterer->favourite[v] = cluster;
		}
		if (rating > best_rating && (cluster == clusterer->bins.of[v] ||
		                             (bins_have_room(&clusterer->bins, v, cluster) &&
		                              clusterer->bins.bins[cluster].size < clusterer->largest)))
		{
			best_rating = rating;
			best = cluster;
		}
	}
	return best;
}

static bool
is_alone(const Clusterer *clusterer, int v)
{
	return clusterer->bins.bins[clusterer->bins.of[v]].size == 1;
}

/* Leaves only the clusters that it would be connected with. */
static void
keep_linked(Clusterer *clusterer, int v, const Links *links)
{
	RatingMap *linked = &clusterer->linked;

	for (int at = links->nodes.first[v]; at < links->nodes.first[v + 1]; at++)
		rate_neighbours(linked, links->graph, links->vertex_of, links->nodes.items[at]);
	for (int i = 0; i < linked->nmet; i++)
		clusterer->linked_to[clusterer->bins.of[linked->met[i]]] = v + 1;
	rating_map_clear(linked);
	for (int i = 0; i < clusterer->ratings.nmet; i++)
		if (clusterer->linked_to[clusterer->ratings.met[i]] != v + 1)
			clusterer->ratings.sums[clusterer->ratings.met[i]] = -1;
}

/* By the ratings, which it clears. */
static void
join_a_neighbour(Clusterer *clusterer, int v, uint64_t salt)
{
	if (clusterer->linked_to != NULL)
		keep_linked(clusterer, v, clusterer->bins.level->links);
	for (int tries = 0; tries < MAX_REFUSALS; tries++)
	{
		int cluster = best_cluster(clusterer, v, salt);

		if (cluster == NO_BIN || cluster == clusterer->bins.of[v] || join(clusterer, v, cluster))
			break;
		clusterer->ratings.sums[cluster] = -1;
	}
	rating_map_clear(&clusterer->ratings);
}

/* Vertices left alone join others with the same favourite, and so do those with no neighbour. */
static void
join_the_lonely(Clusterer *clusterer, int goal)
{
	int n = clusterer->bins.level->n;
	int *latest = NEW_ZEROED(int, n + 1); /* by favourite: a cluster plus one */

	for (int v = 0; v < n && clusterer->count > goal; v++)
	{
		int *cluster = &latest[clusterer->favourite[v] == v ? n : clusterer->favourite[v]];

		level_spend(clusterer->bins.level, 2);
		if (is_alone(clusterer, v) && (*cluster == 0 || !join(clusterer, v, *cluster - 1)))
			*cluster = clusterer->bins.of[v] + 1;
	}
	host_free(latest);
}

static int
degree_class(const Level *level, int v)
{
	return INT_BITS - 1 - __builtin_clz(1 + level_degree(level, v));
}

/*
 * Low degrees first, so that leaves join their hubs. Otherwise at random within blocks, and the
 * blocks at random, which is kinder to the cache.
 */
static int *
visiting_order(const Level *level, uint64_t *seed)
{
	int n = level->n;
	int nblocks = (n + BLOCK - 1) / BLOCK;
	int *blocks = identity_array(nblocks);
	int *order = NEW_ARRAY(int, n);
	int ends[INT_BITS + 1] = {0};

	for (int v = 0; v < n; v++)
	{
		host_tick_at(v);
		ends[degree_class(level, v)]++;
	}
	counts_to_ends(ends, INT_BITS);
	random_shuffle(seed, blocks, nblocks);
	for (int i = 0; i < nblocks; i++)
	{
		int size = LESSER(BLOCK, n - blocks[i] * BLOCK);
		int block[BLOCK];

		level_spend(level, size);
		for (int j = 0; j < size; j++)
			block[j] = blocks[i] * BLOCK + j;
		random_shuffle(seed, block, size);
		for (int j = 0; j < size; j++)
			order[--ends[degree_class(level, block[j])]] = block[j];
	}
	host_free(blocks);
	return order;
}

PREFETCHER void
prefetch_arcs(const Level *level, const int *order, int at)
{
	if (at + 2 * PREFETCH_DISTANCE >= level->n)
		return;
	__builtin_prefetch(&level->first[order[at + 2 * PREFETCH_DISTANCE]]);
	__builtin_prefetch(&level->arcs[level->first[order[at + PREFETCH_DISTANCE]]]);
}

static void
reconsider(Clusterer *clusterer, int v)
{
	RatingMap *ratings = &clusterer->ratings;
	int best = clusterer->bins.of[v];

	rate_neighbours(ratings, clusterer->bins.level, clusterer->bins.of, v);

	Weight most = (Weight) (PULL_TO_LEAVE * (double) ratings->sums[best]);

	for (int i = 0; i < ratings->nmet; i++)
	{
		int cluster = ratings->met[i];

		if (ratings->sums[cluster] > most && is_in_zone(clusterer, v, cluster) &&
		    bins_have_room(&clusterer->bins, v, cluster))
			most = ratings->sums[best = cluster];
	}
	if (best != clusterer->bins.of[v])
		join(clusterer, v, best);
	rating_map_clear(ratings);
}

static void
match_in_memory(Clusterer *clusterer, int goal)
{
	const Level *level = clusterer->bins.level;
	int *order = visiting_order(level, clusterer->options->seed);
	uint64_t salt = random_mix(++*clusterer->options->seed) | 1;
	bool may_leave = level->nlinks == 0 && random_below(clusterer->options->seed, FIXED_LEVELS) > 0;

	for (int i = 0; i < level->n && clusterer->count > goal; i++)
	{
		prefetch_arcs(level, order, i);
		if (!is_alone(clusterer, order[i]))
			continue;
		rate_neighbours(&clusterer->ratings, level, clusterer->bins.of, order[i]);
		join_a_neighbour(clusterer, order[i], salt);
	}
	for (int i = 0; i < level->n && may_leave; i++)
	{
		prefetch_arcs(level, order, i);
		reconsider(clusterer, order[i]);
	}
	host_free(order);
}

/* Under links no vertex leaves its cluster, which might fall apart. */
static void
propagate_labels(Clusterer *clusterer, int goal)
{
	const Level *level = clusterer->bins.level;
	int64_t excess = level_bytes_for(level, level->n, level->stored->narcs) / level->room.bytes;

	clusterer->largest =
		level->is_dense ? LARGEST_CLUSTER
						: (int) GREATER(LESSER(excess + 1, LARGEST_CLUSTER), LEAST_CLUSTER_LIMIT);
	for (int pass = 0; pass < PROPAGATIONS && clusterer->count > goal; pass++)
	{
		uint64_t salt = random_mix(++*clusterer->options->seed) | 1;

		level_spend(level, level_size(level));
		for (RowReader row = rows_at_random(level->stored, salt); rows_next(&row);)
			if (clusterer->count > goal && (level->nlinks == 0 || is_alone(clusterer, row.vertex)))
			{
				rate_arcs(&clusterer->ratings, row.arcs, row.count, clusterer->bins.of);
				join_a_neighbour(clusterer, row.vertex, salt);
			}
	}
}

int *
cluster_level(const Level *level, const Coarsening *options, const int *zone, int *count)
{
	int n = level->n;
	int goal = GREATER(options->enough, (int) (n * LEAST_KEPT));
	Clusterer clusterer = {options,
	                       zone,
	                       bins_create(level, options->rules, n, options->limits, false),
	                       rating_map_create(n),
	                       identity_array(n),
	                       NEW_ARRAY(float, n),
	                       n,
	                       n};

	if (level->nlinks > 0 && !level->links->are_own)
	{
		clusterer.linked = rating_map_create(n);
		clusterer.linked_to = NEW_ZEROED(int, n);
	}
	bins_fill(&clusterer.bins, clusterer.favourite);
	for (int v = 0; v < n; v++)
		clusterer.penalty[v] = penalty_of(&clusterer, v);
	if (level->stored != NULL)
		propagate_labels(&clusterer, options->enough);
	else
		match_in_memory(&clusterer, goal);
	if (!options->only_adjacent)
		join_the_lonely(&clusterer, GREATER(goal, (int) (n * MOST_KEPT)));

	int *label = bins_finish(&clusterer.bins);

	rating_map_destroy(&clusterer.ratings);
	rating_map_destroy(&clusterer.linked);
	host_free(clusterer.linked_to);
	host_free(clusterer.favourite);
	host_free(clusterer.penalty);
	*count = renumber_labels(label, n, n);
	return label;
}
