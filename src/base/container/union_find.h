/* Union-find over an array in which a root is its own parent. */
#ifndef SSFM_UNION_FIND_H
#define SSFM_UNION_FIND_H

#include "base/host.h"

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

static inline int *
filled_array(int count, int value)
{
	int *array = NEW_ARRAY(int, count);

	for (int i = 0; i < count; i++)
	{
		host_tick_at(i);
		array[i] = value;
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

/*
 * Labels items 0 to n with their classes, in the order of the roots. Item n must be a root, so its
 * class is last. The root `late`, unless it is -1, comes just before that.
 */
static inline int *
label_classes(int *parent, int n, int late)
{
	int *label = NEW_ARRAY(int, n + 1);
	int count = 0;

	ASSERT(parent[n] == n);
	for (int item = 0; item < n; item++)
	{
		host_tick_at(item);
		if (parent[item] == item && item != late)
			label[item] = count++;
	}
	if (late >= 0)
		label[late] = count++;
	label[n] = count;
	for (int item = 0; item < n; item++)
	{
		host_tick_at(item);
		label[item] = label[find_root(parent, item)];
	}
	return label;
}

#endif
