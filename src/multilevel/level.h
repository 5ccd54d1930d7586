/* One level of a multilevel search: merged vertices, with their arcs, nets and loads. */
#ifndef SSFM_LEVEL_H
#define SSFM_LEVEL_H

#include "graph/graph.h"
#include "multilevel/rules.h"
#include "multilevel/tuning.h"
#include "number/guide_weights.h"

#define DROPPED (-1)

/* What a split pays for a hyperedge of three or more pins. */
typedef struct Net
{
	Weight per_part; /* for each part that it touches, after the first */
	Weight once;     /* if it touches a second part at all */
} Net;

/* Costs are those of the total value, so an edge's arcs have twice its weight. */
typedef struct Level
{
	int n;
	int *first; /* the arcs of v are first[v] up to first[v + 1] */
	Arc *arcs;
	Network nets; /* their pins alone */
	Net *costs;   /* by net */
	Buckets incidence;
	int nloads;
	Wide *loads;      /* vertex by vertex */
	Buckets elements; /* of each vertex; only if the rules have more than loads */
	Effort *effort;   /* of the search that it belongs to */
} Level;

/* Counts steps against the search's budgets. The count must not depend on the order of the rows. */
static inline void
level_spend(const Level *level, int64_t steps)
{
	effort_spend(level->effort, steps);
}

static inline const Wide *
level_loads(const Level *level, int vertex)
{
	return level->loads + (size_t) vertex * level->nloads;
}

static inline int
level_degree(const Level *level, int vertex)
{
	return level->first[vertex + 1] - level->first[vertex] + level->incidence.first[vertex + 1] -
	       level->incidence.first[vertex];
}

/* About what one pass over it costs. */
static inline int64_t
level_size(const Level *level)
{
	return (int64_t) level->n + level->first[level->n] +
	       2 * (int64_t) level->incidence.first[level->n];
}

/* Vertex v becomes label[v], which is under n, or is DROPPED. */
extern Level *level_contract(const Level *level, const int *label, int n);

extern void level_destroy(Level *level);

/* What the split costs. */
extern Weight level_cost(const Level *level, const int *part, int nparts);

/* Sums, for one vertex after another, its connection to each label. */
typedef struct RatingMap
{
	Weight *sums; /* by label; all zero between uses */
	int *met;
	int nmet;
} RatingMap;

extern RatingMap rating_map_create(int nlabels);
extern void rating_map_destroy(RatingMap *ratings);

/* A net's cost is spread over its other pins, and a large net is left out. Negative labels too. */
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

/*
 * first_level.c. Vertex i is the element by_id[i], and nothing depends on the order of the edges.
 * `exact` says whether the level still tells each split's
 * cost. With `with_outside`, one more vertex, which fits nowhere, stands for all that is outside.
 */
extern Level *level_of_edges(const Guide *guide, const int *by_id, const Rules *rules,
                             bool with_outside, Effort *effort, bool *exact);

#endif
