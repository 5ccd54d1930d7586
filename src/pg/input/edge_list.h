/* Edges as they are collected: a network, with the true decimal weights beside it. */
#ifndef SSFM_EDGE_LIST_H
#define SSFM_EDGE_LIST_H

#include "pg/id/ids.h"
#include "pg/input/cut_filter.h"
#include "pg/input/overflow.h"
#include "pg/input/pin_marks.h"

#define NO_LABEL (-1)

/* Set `ids`, and zero the rest. */
typedef struct EdgeList
{
	Ids *ids;
	Ids *label_ids; /* or NULL */
	Weighted weighted;
	size_t pin_capacity;
	size_t edge_capacity;
	int64 npairs;      /* of pins that share a hyperedge */
	bool had_decimals; /* in arrays that were freed */

	Overflow overflow;
	PinMarks marks;
	CutFilter *cut; /* or NULL, to keep every edge and no label */
} EdgeList;

/* NO_LABEL comes last. */
static inline int
labels_compare(const EdgeList *list, int left, int right)
{
	if (left == NO_LABEL || right == NO_LABEL)
		return (left == NO_LABEL) - (right == NO_LABEL);
	return ids_compare(list->label_ids, left, right);
}

/* A NULL weight is 1. An edge with fewer than two different pins is dropped. */
extern void edge_list_add(EdgeList *list, int source, int target, const Decimal *weight, int label);
extern void edge_list_add_hyperedge(EdgeList *list, const int *pins, int count,
                                    const Decimal *weight, int label);

/* The same for several edges of a graph, without labels. `weights` may be NULL. */
extern void edge_list_add_many(EdgeList *list, const int *pins, int count, const Decimal *weights);

/* Makes the list a hypergraph. It must still be empty. */
extern void edge_list_start_hypergraph(EdgeList *list);

/* Adds an edge from the vertex to the outside, in either kind of list. */
extern void edge_list_add_cost(EdgeList *list, int vertex, const Decimal *cost);

/* Frees the spare room. The first `nvertices` ids are the network's vertices. */
extern void edge_list_finish(EdgeList *list, int nvertices);

/* Leaves no edges in memory, and keeps the arrays. */
extern void edge_list_clear(EdgeList *list);

/* The same, but frees them. */
extern void edge_list_free_arrays(EdgeList *list);

/* What its arrays take. */
extern int64 edge_list_bytes(const EdgeList *list);

/* Whether any weight has needed an exponent, even one that has left the arrays. */
static inline bool
edge_list_has_decimals(const EdgeList *list)
{
	return list->had_decimals || list->weighted.weights.exponents != NULL;
}

/* For more edges than the arrays can number. */
extern void reject_edge_count(void) __attribute__((noreturn));

#endif
