/*
 * A round of agglomerative clustering. Each vertex names the neighbour that it is cheapest to merge
 * with, and the cheaper of these pairs merge. A vertex without edges has as neighbours those that
 * are near it in a few sorted rows.
 */
#include "heuristic/multilevel/agglomerate.h"

#include <math.h>

#include "base/container/labels.h"
#include "base/container/random.h"
#include "base/container/union_find.h"
#include "heuristic/multilevel/rating_map.h"

typedef struct Agglomerator
{
	const Level *level;
	const Coarsening *options;
	const int *zone;
	Bins bins;
	int *partner; /* by vertex, as is `cost` */
	double *cost;
} Agglomerator;

/* Keeps the order of numbers of either sign. */
static uint64_t
signed_sort_key(double real)
{
	uint64_t middle = UINT64_C(1) << 63;

	return real < 0 ? middle - real_sort_key(-real) : middle + real_sort_key(fabs(real));
}

/* Noise makes attempts differ. What an edge saves counts for less between large clusters. */
static void
consider(Agglomerator *self, int v, int other, Weight connection)
{
	const Affinity *affinity = self->options->affinity;

	if (v == other || (self->zone != NULL && self->zone[v] != self->zone[other]) ||
	    !bins_have_room(&self->bins, v, other))
		return;

	double size = wide_as_real(level_loads(self->level, v)[0] + level_loads(self->level, other)[0]);
	double cost = affinity->cost(affinity->context, self->level, v, other) - (double) connection;

	cost *= (1 + MERGING_NOISE * random_share(self->options->seed)) / (cost < 0 ? size : 1);
	if (cost < self->cost[v])
	{
		self->cost[v] = cost;
		self->partner[v] = other;
	}
}

/* Along the links if there are any, so that clusters are in one piece. */
static void
consider_neighbours(Agglomerator *self)
{
	const Level *level = self->level;
	const Links *links = level->nlinks > 0 && !level->links->are_own ? level->links : NULL;
	RatingMap ratings = rating_map_create(level->n);
	RatingMap linked = rating_map_create(links != NULL ? level->n : 0);
	const RatingMap *candidates = links != NULL ? &linked : &ratings;

	for (int v = 0; v < level->n; v++)
	{
		rate_neighbours(&ratings, level, self->bins.of, v);
		for (int i = 0; links != NULL && i < links_count(links, v); i++)
			rate_neighbours(&linked, links->graph, links->vertex_of,
			                links->nodes.items[links->nodes.first[v] + i]);
		for (int i = 0; i < candidates->nmet; i++)
			consider(self, v, candidates->met[i], ratings.sums[candidates->met[i]]);
		rating_map_clear(&ratings);
		rating_map_clear(&linked);
	}
	rating_map_destroy(&ratings);
	rating_map_destroy(&linked);
}

static void
consider_row(Agglomerator *self)
{
	const Affinity *affinity = self->options->affinity;
	int n = self->level->n;
	Keyed *row = NEW_ARRAY(Keyed, n);
	uint64_t salt = random_mix(++*self->options->seed);

	for (int v = 0; v < n; v++)
	{
		level_spend(self->level, 8);
		row[v] = (Keyed){affinity->place(affinity->context, self->level, v, salt), v};
	}
	sort_keyed(row, n);
	for (int i = 0; i < n; i++)
		for (int j = GREATER(i - NEAR_IN_ROW, 0); j < LESSER(i + NEAR_IN_ROW + 1, n); j++)
			consider(self, row[i].item, row[j].item, 0);
	host_free(row);
}

/*
 * A cluster may take in several that name its first vertex. The dearer half waits for a later
 * round, unless merging gains.
 */
static void
merge_cheapest(Agglomerator *self, int enough)
{
	Bins *bins = &self->bins;
	int count = self->level->n;
	Keyed *order = NEW_ARRAY(Keyed, count);
	int norder = 0;

	for (int v = 0; v < count; v++)
		if (self->partner[v] != NO_VERTEX)
			order[norder++] = (Keyed){signed_sort_key(self->cost[v]), v};
	sort_keyed(order, norder);
	for (int i = 0; i < norder && count > enough; i++)
	{
		int v = order[i].item;
		int cluster = bins->of[self->partner[v]];

		level_spend(self->level, 4);
		if (2 * i > norder && self->cost[v] >= 0)
			break;
		if (bins->bins[bins->of[v]].size == 1 && bins->bins[cluster].size < LARGEST_MERGE)
			count -= bins_place(bins, v, cluster);
	}
	host_free(order);
}

int *
agglomerate(const Level *level, const Coarsening *options, const int *zone, int *count)
{
	int n = level->n;
	int *own = identity_array(n);
	Agglomerator self = {level,
	                     options,
	                     zone,
	                     bins_create(level, options->rules, n, options->limits, false),
	                     filled_array(n, NO_VERTEX),
	                     NEW_ARRAY(double, n)};

	bins_fill(&self.bins, own);
	for (int v = 0; v < n; v++)
		self.cost[v] = INFINITY;
	consider_neighbours(&self);
	for (int i = 0; i < SORTED_ROWS && level->nlinks == 0; i++)
		consider_row(&self);
	merge_cheapest(&self, options->enough);

	int *label = bins_finish(&self.bins);

	host_free(own);
	host_free(self.partner);
	host_free(self.cost);
	*count = renumber_labels(label, n, n);
	return label;
}
