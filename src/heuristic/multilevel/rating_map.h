/* What draws a vertex to each of the clusters or parts around it. */
#ifndef SSFM_RATING_MAP_H
#define SSFM_RATING_MAP_H

#include "heuristic/multilevel/level.h"

/* Sums, for one vertex after another, its connection to each label. */
typedef struct RatingMap
{
	Weight *sums; /* by label; all zero between uses */
	int *met;
	int nmet;
} RatingMap;

extern RatingMap rating_map_create(int nlabels);
extern void rating_map_destroy(RatingMap *ratings);

extern void rate_neighbours(RatingMap *ratings, const Level *level, const int *label, int vertex);

static inline void
rating_map_add(RatingMap *ratings, int label, Weight amount)
{
	ratings->met[ratings->nmet] = label;
	ratings->nmet += ratings->sums[label] == 0;
	ratings->sums[label] += amount;
}

/* As rate_neighbours, for arcs that are at hand. */
static inline void
rate_arcs(RatingMap *ratings, const Arc *arcs, int count, const int *label)
{
	RatingMap local = {ratings->sums, ratings->met, ratings->nmet};

	for (int i = 0; i < count; i++)
		rating_map_add(&local, label[arcs[i].head], arcs[i].weight);
	ratings->nmet = local.nmet;
}

/* The labels are the entries' heads. */
static inline void
rate_row(RatingMap *ratings, const SparseRows *rows, int vertex)
{
	foreach_entry (entry, rows, vertex)
		rating_map_add(ratings, entry->head, entry->weight);
}

/* Makes the sums the next row, and clears them. The rows' entries have that capacity. */
extern void rating_map_drain(RatingMap *ratings, SparseRows *rows, int row, size_t *capacity);

static inline void
rating_map_clear(RatingMap *ratings)
{
	while (ratings->nmet > 0)
		ratings->sums[ratings->met[--ratings->nmet]] = 0;
}

#endif
