/* Thins a stream of edges to a graph with the same cuts up to a bound, and no others as cheap. */
#ifndef SSFM_THINNER_H
#define SSFM_THINNER_H

#include "base/number/weights.h"

#define THINNER_MAX_EDGES (1 << 28)

/* The whole units in which merges are sought. */
typedef struct Ruler
{
	int exponent;
	Weight threshold; /* the fewest units that pass the bound */
} Ruler;

/* All zero is a thinner that has merged nothing. */
typedef struct Thinner
{
	Decimal bound;
	Ruler ruler;

	int nvertices;
	int *parent; /* union-find of the vertices that no cut up to the bound separates */
	size_t vertex_capacity;
	int nmerges;

	Weighted kept; /* the edges between classes, with their true weights */
	int batch;     /* it thins when it has so many */
	int max_edges;

	int focus; /* once edges overflow, only classes under this keep theirs */
	int hub;   /* a member of the class that keeps its edges regardless */
} Thinner;

/* Starts a pass. Earlier merges stay, so the bound may not rise. */
extern void thinner_start(Thinner *thinner, Decimal bound, int max_edges);

/* Each outside pin counts as the vertex `nvertices`, which may grow while there are none. */
extern void thinner_add(Thinner *thinner, const Weighted *edges, int nvertices);

/* Whether no edge between two classes has been dropped in this pass. */
static inline bool
thinner_is_complete(const Thinner *thinner)
{
	return thinner->focus == INT_MAX;
}

extern void thinner_end_pass(Thinner *thinner);

/*
 * After a complete pass: the kept edges, and for each merge an edge heavier than the bound. The
 * last vertex is the outside. Destroys the thinner.
 */
extern Weighted thinner_take_graph(Thinner *thinner);

extern void thinner_destroy(Thinner *thinner);

#endif
