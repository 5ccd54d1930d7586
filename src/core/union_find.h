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

static inline int
find_root(int *parent, int item)
{
	while (parent[item] != item)
	{
		parent[item] = parent[parent[item]];
		item = parent[item];
	}
	return item;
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
