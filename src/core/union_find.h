/* Union-find over an array in which a root is its own parent. */
#ifndef SSFM_UNION_FIND_H
#define SSFM_UNION_FIND_H

#include "core/host.h"

/* The array 0, 1, ..., count - 1. */
static inline int *
identity_array(int count)
{
	int *array = NEW_ARRAY(int, count);

	for (int i = 0; i < count; i++)
	{
		host_tick_at(i);
		array[i] = i;
	}
	return array;
}

/* A root and its children take the same branch, which is then easy to predict. */
static inline int
find_root(int *parent, int item)
{
	int above = parent[item];

	while (parent[above] != above)
	{
		parent[item] = parent[above];
		item = above;
		above = parent[above];
	}
	return above;
}

/* Returns the root of both, which is the lower of theirs. */
static inline int
join_roots(int *parent, int a, int b)
{
	a = find_root(parent, a);
	b = find_root(parent, b);
	return parent[GREATER(a, b)] = LESSER(a, b);
}

#endif
