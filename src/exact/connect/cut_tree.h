/* A tree that holds the minimum cut of every pair of vertices. Exact for numbers of any span. */
#ifndef SSFM_CUT_TREE_H
#define SSFM_CUT_TREE_H

#include "base/number/weights.h"

/* Its vertices are ranks, and its root is 0. */
typedef struct CutTree
{
	int *parent;
	Decimal *value; /* of the edge to the parent */
} CutTree;

/* `edges` is a graph with a vertex at least, and `by_rank` lists its vertices. */
extern CutTree find_cut_tree(Weighted *edges, const int *by_rank);

#endif
