/* What draws a vertex to each of the clusters or parts around it. */
#ifndef SSFM_RATING_MAP_H
#define SSFM_RATING_MAP_H

#include "multilevel/level.h"

/* Sums, for one vertex after another, its connection to each label. */
typedef struct RatingMap
{
	Weight *sums; /* by label; all zero between uses */
	int *met;
	int nmet;
} RatingMap;

extern RatingMap rating_map_create(int nlabels);
extern void rating_map_destroy(RatingMap *ratings);

/* Negative labels are left out. */
extern void rate_neighbours(RatingMap *ratings, const Level *level, const int *label, int vertex);

static inline void
rating_map_add(RatingMap *ratings, int label, Weight amount)
{
	ratings->met[ratings->nmet] = label;
	ratings->nmet += ratings->sums[label] == 0;
	ratings->sums[label] += amount;
}

static inline void
rating_map_clear(RatingMap *ratings)
{
	while (ratings->nmet > 0)
		ratings->sums[ratings->met[--ratings->nmet]] = 0;
}

#endif
