/* Once a list is read: all its edges, whether they are in its arrays or were spilled. */
#ifndef SSFM_STORED_EDGES_H
#define SSFM_STORED_EDGES_H

#include "pg/input/edge_list.h"

/* The edges in the file and in memory. */
static inline int64
edge_list_stored(const EdgeList *list)
{
	return list->overflow.spill.nedges + list->weighted.network.nedges;
}

/* Good until the edges move or grow. */
extern EdgeStream edge_list_stream(EdgeList *list);

/* Packs all of a graph's edges: in the file, or in memory if there is none yet. */
extern void edge_list_spill(EdgeList *list, bool in_memory);

/* Brings them all into memory. */
extern void edge_list_gather(EdgeList *list);

extern void edge_list_drop_edges(EdgeList *list);

#endif
