/* Edges as they are collected: a network, with the true decimal weights beside it. */
#ifndef SSFM_EDGE_LIST_H
#define SSFM_EDGE_LIST_H

#include "number/weights.h"
#include "pg/id/ids.h"

#define NO_LABEL (-1)

/* Set `ids`, and zero the rest. */
typedef struct EdgeList
{
	Ids *ids;
	Weighted weighted;
	size_t pin_capacity;
	size_t edge_capacity;

	int *latest_edge; /* by vertex: the latest hyperedge to hold it, by `nhyperedges` */
	size_t nmarked;
	int nhyperedges; /* offered, kept or not */

	/* For ssfm_cut_edges: keep only edges that leave the first `nmembers` ids, with labels. */
	bool cut_only;
	int nmembers;
	Ids *label_ids;
	int *labels;
	size_t label_capacity;
} EdgeList;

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

#endif
