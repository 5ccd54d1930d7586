/* Sorting that can be cancelled. */
#ifndef SSFM_SORT_H
#define SSFM_SORT_H

#include "base/base.h"

typedef struct __attribute__((packed, aligned(4))) Keyed
{
	uint64_t key;
	int item;
} Keyed;

/* Keeps the order of numbers that are not negative. */
static inline uint64_t
real_sort_key(double real)
{
	uint64_t bits;

	memcpy(&bits, &real, sizeof(bits));
	return bits;
}

/* Keeps the order of weights, though wide ones that are close may get equal keys. */
static inline uint64_t
weight_sort_key(Weight weight)
{
	return sizeof(Weight) > sizeof(uint64_t) ? real_sort_key((double) weight) : (uint64_t) weight;
}

typedef int (*ItemComparator)(int left, int right, void *context);

/* For a context that is an array of keys by item, which differ by less than INT_MAX. */
extern int least_key_first(int left, int right, void *keys);
extern int greatest_key_first(int left, int right, void *keys);

/* Both sorts are stable and ascending. */
extern void sort_keyed(Keyed *entries, size_t count);
extern void sort_items(int *items, size_t count, ItemComparator compare, void *context);

extern void sort_ints(int *items, size_t count);

/* For items from 0 to `limit`, in about that many steps. */
extern void sort_distinct_ints(int *items, int count, int limit);

/* Items in buckets: bucket b holds items[first[b]] up to items[first[b + 1]]. */
typedef struct Buckets
{
	int *first;
	int *items;
} Buckets;

/* Puts each index i in bucket label[i], and leaves out those with no such bucket. */
extern Buckets buckets_by_label(const int *label, int count, int nbuckets);

/* The same for some items, with labels by item. */
extern Buckets buckets_of_items(const int *items, int count, const int *label_of, int nbuckets);
extern void buckets_free(Buckets *buckets);

/* Turns counts into the offsets at which the buckets end; counts[nbuckets] gets the total. */
extern int counts_to_ends(int *counts, int nbuckets);

/* The same for the offsets at which they start, where counts[b + 1] has the size of bucket b. */
extern void counts_to_starts(int *counts, int nbuckets);

#endif
