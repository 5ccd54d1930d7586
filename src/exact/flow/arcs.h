/*
 * A directed problem as nodes and arcs. Private to this folder.
 *
 * Where vertices have capacities, vertex v is an arc from node 2v, at which its edges arrive, to
 * node 2v + 1, from which they leave.
 */
#ifndef SSFM_ARCS_H
#define SSFM_ARCS_H

#include "exact/flow/directed.h"
#include "exact/flow/slices.h"

#define NO_NODE (-1)

typedef enum Side
{
	SIDE_OPEN,
	SIDE_SOURCES,
	SIDE_SINKS,
	SIDE_REACHED /* open, and seen by the search in hand */
} Side;

/*
 * The arcs of one list of capacities: one way of every edge, or every vertex. A loop over them
 * takes a copy, which no store can change, and which therefore stays in registers.
 */
typedef struct ArcGroup
{
	int count;
	const int *pins; /* NULL for the vertices */
	int way;         /* which pin is the tail */
	int shift;
	int first;   /* the number of its first arc among all */
	int lone[2]; /* of the vertices: the only source and the only sink, or -1 */
	DecimalList capacities;
	int64_t bits; /* of all their mantissas, so negative if one is UNCUTTABLE */
} ArcGroup;

typedef struct Arcs
{
	Chosen terminals[2]; /* the sources and the sinks */
	int shift;           /* from a vertex to its first node */
	int nnodes;
	int count;
	int ngroups;
	ArcGroup groups[3]; /* forward; then backward and the vertices, if they have capacities */
	char *side;         /* by node: a Side */
} Arcs;

/* End 0 is the tail, and end 1 the head. */
static inline int
arc_end(const ArcGroup *group, int index, int end)
{
	if (group->pins == NULL)
		return 2 * index + end;
	return (group->pins[2 * (size_t) index + (end ^ group->way)] << group->shift) +
	       (end == 0 ? group->shift : 0);
}

/* 1 if its capacity is positive, 0 if it has none, and -1 if it is uncuttable. */
static inline int
arc_sign(const ArcGroup *group, int index)
{
	const DecimalList *list = &group->capacities;

	if (group->pins == NULL &&
	    ((size_t) index >= list->count || index == group->lone[0] || index == group->lone[1]))
		return -1;
	if (list->count == 0 || (list->exponents != NULL && list->exponents[index] == LARGE_ENTRY))
		return 1;
	return (list->mantissas[index] > 0) - (list->mantissas[index] < 0);
}

/*
 * sides.c: gives a side to the nodes that need no flow to decide, so that no uncuttable arc leaves
 * the sources' side or enters the sinks'. If that cannot be, it returns a source from which
 * `came_from` leads to a sink by such arcs, and otherwise NO_NODE.
 */
extern int fix_sides(Arcs *arcs, int *came_from);

/*
 * arc_flow.c: then gives SIDE_SOURCES to the open nodes that every minimum cut leaves with the
 * sources. If the capacities fit, in units of 10^span.last, it reads no more of `span`.
 */
extern void settle_sides(Arcs *arcs, Span span, bool fits);
extern void settle_sides_wide(Arcs *arcs, Span span, bool fits);

#endif
