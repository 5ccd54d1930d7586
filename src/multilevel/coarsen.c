/*
 * Each vertex that is still alone joins the neighbouring cluster that it is most connected to, for
 * its size, if the union is feasible. That is a matching on a mesh, and gathers the leaves of a
 * hub.
 */
#include "multilevel/coarsen.h"

#include "core/random.h"
#include "core/union_find.h"
#include "multilevel/rating_map.h"

#define INT_BITS 32
#define BLOCK 256

typedef struct Clusterer
{
	const Coarsening *options;
	const int *zone;
	Bins bins; /* a cluster has the number of its first vertex */
	RatingMap ratings;
	int *favourite; /* by vertex that stayed alone: the cluster that it is most connected to, or
	                   itself */
	float *penalty; /* by cluster */
	int count;
	RatingMap linked; /* scratch, as is `linked_to`, if the level has links of other edges */
	int *linked_to;
} Clusterer;

int
renumber_labels(int *label, int n, int limit)
{
	int *number = NEW_ZEROED(int, limit);
	int count = 0;

	for (int v = 0; v < n; v++)
	{
		host_tick_at(v);
		if (number[label[v]] == 0)
			number[label[v]] = ++count;
		label[v] = number[label[v]] - 1;
	}
	host_free(number);
	return count;
}

int *
overlay_labels(const int *one, int count, const int *other, int other_count, int n)
{
	Buckets classes = buckets_by_label(one, n, count);
	int *zone = NEW_ARRAY(int, n);
	int *latest = NEW_ZEROED(int, other_count); /* one more than a place in `classes` */

	for (int label = 0; label < count; label++)
		for (int at = classes.first[label]; at < classes.first[label + 1]; at++)
		{
			int *place = &latest[other[classes.items[at]]];

			host_tick_at(at);
			if (*place <= classes.first[label])
				*place = at + 1;
			zone[classes.items[at]] = *place - 1;
		}
	buckets_free(&classes);
	host_free(latest);
	return zone;
}

static float
penalty_of(const Clusterer *clusterer, int cluster)
{
	float size =
		(float) (int64_t) (clusterer->options->limits[0] - bins_room(&clusterer->bins, cluster)[0]);

	return 1 / size;
}

static bool
join(Clusterer *clusterer, int v, int cluster)
{
	if ((clusterer->zone != NULL && clusterer->zone[v] != clusterer->zone[cluster]) ||
	    !bins_place(&clusterer->bins, v, cluster))
		return false;
	clusterer->penalty[cluster] = penalty_of(clusterer, cluster);
	clusterer->count--;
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

		if (clusterer->zone != NULL && clusterer->zone[v] != clusterer->zone[cluster])
			continue;
		if (connection > most)
		{
			most = connection;
			clusterer->favourite[v] = cluster;
		}
		if (rating > best_rating && bins_have_room(&clusterer->bins, v, cluster))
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

static void
join_a_neighbour(Clusterer *clusterer, int v, uint64_t salt)
{
	rate_neighbours(&clusterer->ratings, clusterer->bins.level, clusterer->bins.of, v);
	if (clusterer->linked_to != NULL)
		keep_linked(clusterer, v, clusterer->bins.level->links);
	for (int tries = 0; tries < MAX_REFUSALS; tries++)
	{
		int cluster = best_cluster(clusterer, v, salt);

		if (cluster == NO_BIN || join(clusterer, v, cluster))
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
			*cluster = v + 1;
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

/* Returns the labels, and their number in `count`. */
static int *
cluster_level(const Level *level, const Coarsening *options, const int *zone, int *count)
{
	int n = level->n;
	int goal = GREATER(options->enough, (int) (n * LEAST_KEPT));
	int *order = visiting_order(level, options->seed);
	uint64_t salt = random_mix(++*options->seed) | 1;
	Clusterer clusterer = {options,
	                       zone,
	                       bins_create(level, options->rules, n, options->limits),
	                       rating_map_create(n),
	                       identity_array(n),
	                       NEW_ARRAY(float, n),
	                       n};

	if (level->nlinks > 0 && !level->links->are_own)
	{
		clusterer.linked = rating_map_create(n);
		clusterer.linked_to = NEW_ZEROED(int, n);
	}
	bins_fill(&clusterer.bins, clusterer.favourite);
	for (int v = 0; v < n; v++)
		clusterer.penalty[v] = penalty_of(&clusterer, v);
	for (int i = 0; i < n && clusterer.count > goal; i++)
		if (is_alone(&clusterer, order[i]))
			join_a_neighbour(&clusterer, order[i], salt);
	if (!options->only_adjacent)
		join_the_lonely(&clusterer, GREATER(goal, (int) (n * MOST_KEPT)));

	int *label = host_copy(clusterer.bins.of, n, sizeof(int));

	bins_destroy(&clusterer.bins);
	rating_map_destroy(&clusterer.ratings);
	rating_map_destroy(&clusterer.linked);
	host_free(clusterer.linked_to);
	host_free(clusterer.favourite);
	host_free(clusterer.penalty);
	host_free(order);
	*count = renumber_labels(label, n, n);
	return label;
}

/* Frees the fine labels. */
static int *
carry_up(int *label, const int *merged_into, int n, int ncoarse)
{
	int *coarse = NEW_ARRAY(int, ncoarse);

	for (int v = 0; v < n; v++)
	{
		host_tick_at(v);
		coarse[merged_into[v]] = label[v];
	}
	host_free(label);
	return coarse;
}

/*
 * Merging may leave nearly all the arcs. A large level of that kind gives way to the next, so
 * that the sizes of those that are kept fall geometrically.
 */
static const Level *
add_step(Steps *steps, int *label, int count)
{
	int64_t size = level_size(coarsest(steps));

	if (steps->count > 1 && size > LARGE_LEVEL &&
	    size > level_size(steps->steps[steps->count - 2].level) / 5 * 3)
		label = steps_descend(steps, label);

	const Level *level = level_contract(coarsest(steps), label, count);

	RESERVE(steps->steps, steps->capacity, steps->count + 1);
	steps->steps[steps->count - 1].merged_into = label;
	steps->steps[steps->count++] = (Step){level};
	return level;
}

static int
count_with_neighbours(const Level *level)
{
	int count = 0;

	for (int v = 0; v < level->n; v++)
	{
		host_tick_at(v);
		count += level_degree(level, v) > 0;
	}
	return count;
}

Steps
coarsen(const Level *level, const Coarsening *options)
{
	Steps steps = {0};
	int *zone = options->zone != NULL ? host_copy(options->zone, level->n, sizeof(int)) : NULL;

	RESERVE(steps.steps, steps.capacity, 1);
	steps.steps[steps.count++] = (Step){level};
	while (level->n > options->enough)
	{
		int count;
		int *label = cluster_level(level, options, zone, &count);

		if (level->n - count <=
		    (options->only_adjacent ? count_with_neighbours(level) / 100 : level->n / 10))
		{
			host_free(label);
			break;
		}
		if (zone != NULL)
			zone = carry_up(zone, label, level->n, count);
		level = add_step(&steps, label, count);
	}
	host_free(zone);
	return steps;
}

int *
steps_carry_up(const Steps *steps, const int *label)
{
	int *carried = host_copy(label, steps->steps[0].level->n, sizeof(int));

	for (const Step *step = steps->steps; step < steps->steps + steps->count - 1; step++)
		carried = carry_up(carried, step->merged_into, step->level->n, step[1].level->n);
	return carried;
}

int *
steps_descend(Steps *steps, int *label)
{
	level_destroy((Level *) steps->steps[--steps->count].level);

	Step *step = &steps->steps[steps->count - 1];
	int *fine = step->merged_into;

	for (int v = 0; label != NULL && v < step->level->n; v++)
	{
		host_tick_at(v);
		fine[v] = label[fine[v]];
	}
	step->merged_into = NULL;
	host_free(label);
	return fine;
}

void
steps_free(Steps *steps)
{
	while (steps->count > 1)
		host_free(steps_descend(steps, NULL));
	host_free(steps->steps);
}
