/*
 * A directed problem as nodes and arcs. Private to src/flow.
 *
 * Where vertices have capacities, vertex v is an arc from node 2v, at which its edges arrive, to
 * node 2v + 1, from which they leave. Arcs 2e and 2e + 1 are the two ways of edge e, and the
 * vertices' arcs follow.
 */
#ifndef SSFM_ARCS_H
#define SSFM_ARCS_H

#include "flow/directed.h"

typedef enum Side
{
	SIDE_OPEN,
	SIDE_SOURCES,
	SIDE_SINKS
} Side;

typedef struct Arcs
{
	Directed input;
	const int *pins; /* of its edges, at hand for the tightest loops */
	int nedges;
	int shift; /* from a vertex to its first node */
	int nnodes;
	int count;
	int lone[2]; /* the only source and the only sink, or -1 */
	char *side;  /* by node: a Side */
	bool has_uncuttable_edges;
} Arcs;

/* An entry of a list of capacities. Without a list, it is 0 if `index` is 0, else uncuttable. */
typedef struct Capacity
{
	const DecimalList *list;
	int index;
} Capacity;

/* End 0 is the tail, and end 1 the head. */
static inline int
arc_end(const Arcs *arcs, int arc, int end)
{
	if (arc >= 2 * arcs->nedges)
		return 2 * (arc - 2 * arcs->nedges) + end;
	return (arcs->pins[arc ^ end] << arcs->shift) + (end == 0 ? arcs->shift : 0);
}

static inline Capacity
arc_capacity(const Arcs *arcs, int arc)
{
	const Directed *input = &arcs->input;
	int vertex = arc - 2 * arcs->nedges;

	if (vertex < 0 && arc % 2 == 0)
		return (Capacity){&input->edges->weights, arc / 2};
	if (vertex < 0)
		return (Capacity){input->backward, input->backward != NULL ? arc / 2 : 0};
	if ((size_t) vertex >= input->passage->count || vertex == arcs->lone[0] ||
	    vertex == arcs->lone[1])
		return (Capacity){NULL, 1};
	return (Capacity){input->passage, vertex};
}

/* 1 if it is positive, 0 if it is none, and -1 if it is uncuttable. */
static inline int
capacity_sign(Capacity capacity)
{
	const DecimalList *list = capacity.list;

	if (list == NULL)
		return -capacity.index;
	if (list->count == 0 ||
	    (list->exponents != NULL && list->exponents[capacity.index] == LARGE_ENTRY))
		return 1;
	return (list->mantissas[capacity.index] > 0) - (list->mantissas[capacity.index] < 0);
}

/*
 * The digits that one flow works on: `width` of them from the place 10^exponent up, or 0 for all.
 */
typedef struct Slice
{
	int exponent;
	int width;
} Slice;

/*
 * arc_flow.c: gives SIDE_SOURCES to the open nodes that every minimum cut leaves with the sources.
 * No uncuttable arc may leave the sources' side or enter the sinks'. It takes one slice after
 * another, from `first` down to the place 10^last.
 */
extern void settle_sides(Arcs *arcs, Slice first, int last);
extern void settle_sides_wide(Arcs *arcs, Slice first, int last);

#endif
