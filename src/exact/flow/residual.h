/* A residual network whose nodes hold an excess of flow, or lack some. */
#ifndef SSFM_RESIDUAL_H
#define SSFM_RESIDUAL_H

#include "base/number/weights.h"

#define residual_create PER_WIDTH(residual_create)
#define residual_destroy PER_WIDTH(residual_destroy)
#define residual_group PER_WIDTH(residual_group)
#define residual_settle PER_WIDTH(residual_settle)

/* The label of a node from which no deficit can be reached. */
#define LABEL_CUT_OFF INT_MAX

/* That of one which the search in hand has not reached. */
#define UNSEEN (LABEL_CUT_OFF - 1)

typedef struct ResidualArc
{
	Weight spare;
	int head;
	unsigned twin : 31;
	unsigned twin_has_spare : 1; /* saves a backward search from reading the twin */
} ResidualArc;

typedef struct ResidualNode
{
	Weight excess; /* negative for a deficit */
	int first;     /* of its arcs */
	int current;   /* no earlier arc leads downhill */
} ResidualNode;

typedef struct Residual
{
	int nvertices; /* any further nodes are Lawler's */
	ResidualNode *nodes;
	ResidualArc *arcs;
	int *label; /* by node: at most its distance to a deficit */
	int *next;  /* scratch */
} Residual;

/* The links of a network, which for a graph are its edges, and where their weights are. */
typedef struct FlowLinks
{
	Network network;
	int nvertices;
	int *edge_of_link; /* NULL for a graph */
} FlowLinks;

static inline int
link_edge(const FlowLinks *links, int link)
{
	return links->edge_of_link != NULL ? links->edge_of_link[link] : link;
}

/* Flow runs into the set that is sought, and so against the direction of Lawler's arcs. */
static inline bool
residual_runs(const Residual *residual, int tail, int head)
{
	return lawler_runs(residual->nvertices, head, tail);
}

static inline void
shift_spare(Residual *net, ResidualArc *arc, Weight amount)
{
	ResidualArc *twin = &net->arcs[arc->twin];

	arc->spare -= amount;
	twin->spare += amount;
	arc->twin_has_spare = twin->spare > 0;
	twin->twin_has_spare = arc->spare > 0;
}

/* An entry that is known to be a whole number of units. An empty list is all ones. */
static inline Weight
units_at(const DecimalList *list, size_t index, int exponent)
{
	if (list->exponents == NULL && exponent == 0)
		return list->count > 0 ? list->mantissas[index] : 1;

	Decimal entry = decimal_list_get_or_one(list, index);
	Wide units;

	decimal_to_units(&entry, exponent, &units);
	return (Weight) units;
}

/*
 * Capacities are the edges' weights in units of 10^exponent; with NULL `weights`, each edge's
 * index plus one. A link to the outside gives an excess, and one of weight 0 gives nothing.
 */
extern Residual residual_create(const FlowLinks *links, const DecimalList *weights, int exponent);
extern void residual_destroy(Residual *residual);

/* Reorders `nodes` into groups that arcs with capacity connect. Returns where each one ends. */
extern int *residual_group(Residual *residual, int *nodes, int count);

/*
 * Moves flow among `nodes`, whose arcs to other nodes must have no capacity, until no excess
 * can reach a deficit. Puts first those that can reach one, and returns their number.
 */
extern int residual_settle(Residual *residual, int *nodes, int count);

#endif
