/*
 * A count for each pair of numbers, in a hash table. A count of 0 leaves it, so it need only have
 * room for those that are positive at one time.
 */
#ifndef SSFM_PAIR_COUNTS_H
#define SSFM_PAIR_COUNTS_H

#include "base/container/random.h"

typedef struct PairCount
{
	int first;
	int second;
	int count; /* 0 in a free slot */
} PairCount;

typedef struct PairCounts
{
	PairCount *slots; /* for the caller to free */
	size_t mask;
} PairCounts;

static inline PairCounts
pair_counts_create(size_t most)
{
	size_t size = 2;

	while (size < most / 2 * 3 + 2)
		size *= 2;
	return (PairCounts){NEW_ZEROED(PairCount, size), size - 1};
}

static inline size_t
pair_counts_home(const PairCounts *counts, int first, int second)
{
	return random_mix((uint64_t) first << 32 | (uint32_t) second) & counts->mask;
}

/* Or the free slot where it would go. */
static inline PairCount *
pair_counts_find(const PairCounts *counts, int first, int second)
{
	for (size_t at = pair_counts_home(counts, first, second);; at = (at + 1) & counts->mask)
		if (counts->slots[at].count == 0 ||
		    (counts->slots[at].first == first && counts->slots[at].second == second))
			return &counts->slots[at];
}

/* Returns the count before. Entries that a new gap would hide move up. */
static inline int
pair_counts_add(PairCounts *counts, int first, int second, int step)
{
	PairCount *slots = counts->slots;
	size_t mask = counts->mask;
	size_t gap = pair_counts_find(counts, first, second) - slots;
	int before = slots[gap].count;

	slots[gap] = (PairCount){first, second, before + step};
	for (size_t at = (gap + 1) & mask; before + step == 0 && slots[at].count > 0;
	     at = (at + 1) & mask)
		if (((at - pair_counts_home(counts, slots[at].first, slots[at].second)) & mask) >=
		    ((at - gap) & mask))
		{
			slots[gap] = slots[at];
			slots[gap = at].count = 0;
		}
	return before;
}

#endif
