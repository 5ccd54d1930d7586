/*
 * Finds the first item of a range that fits into some room, in several dimensions. Each node of a
 * binary tree has the least sizes below it. That takes O(log n) in one dimension, and in more
 * unless the sizes that fit belong to different items.
 */
#ifndef SSFM_FIT_TREE_H
#define SSFM_FIT_TREE_H

#include <math.h>

#include "base/host.h"

#define NO_ITEM (-1)

typedef struct FitTree
{
	size_t nleaves;
	int width;
	double *least; /* node by node. An absent item has infinite sizes. */
	Effort *effort;
} FitTree;

/* All items are absent. */
static inline FitTree
fit_tree_create(int count, int width, Effort *effort)
{
	FitTree tree = {1, width, NULL, effort};

	while (tree.nleaves < (size_t) count)
		tree.nleaves *= 2;
	tree.least = NEW_ARRAY(double, 2 * tree.nleaves * width);
	for (size_t i = 0; i < 2 * tree.nleaves * width; i++)
	{
		host_tick_at(i);
		tree.least[i] = INFINITY;
	}
	return tree;
}

/* NULL sizes take the item out. */
static inline void
fit_tree_set(FitTree *tree, int item, const double *sizes)
{
	size_t node = tree->nleaves + item;
	size_t width = tree->width;

	for (size_t i = 0; i < width; i++)
		tree->least[node * width + i] = sizes != NULL ? sizes[i] : INFINITY;
	for (bool has_changed = true; has_changed && (node /= 2) > 0;)
	{
		const double *children = tree->least + 2 * node * width;

		effort_spend(tree->effort, 1);
		has_changed = false;
		for (size_t i = 0; i < width; i++)
		{
			double least = LESSER(children[i], children[width + i]);

			has_changed |= least != tree->least[node * width + i];
			tree->least[node * width + i] = least;
		}
	}
}

/* Only the first `width` sizes count. The first must have finite room. */
static inline int
fit_tree_first(const FitTree *tree, int begin, int end, const double *room, int width)
{
	size_t node = tree->nleaves + begin;

	for (int height = 0; node > 0 && (node << height) < tree->nleaves + end;)
	{
		bool fits = true;

		effort_spend(tree->effort, 1);
		for (int i = 0; i < width; i++)
			fits &= tree->least[node * tree->width + i] <= room[i];
		if (fits && height == 0)
			return (int) (node - tree->nleaves);
		if (fits)
		{
			node *= 2;
			height--;
			continue;
		}
		for (; node % 2 == 1; node /= 2)
			height++;
		node += node > 0;
	}
	return NO_ITEM;
}

#endif
