/* A set of small numbers that can be drawn from at random. */
#ifndef SSFM_URN_H
#define SSFM_URN_H

#include "base/container/random.h"

/* All zero is the empty urn. */
typedef struct Urn
{
	int *items;
	int count;
	size_t capacity;
} Urn;

/* For an urn that nothing is removed from. */
static inline void
urn_append(Urn *urn, int item)
{
	RESERVE(urn->items, urn->capacity, urn->count + 1);
	urn->items[urn->count++] = item;
}

/* `place` gets each item's index. Urns with no item in common may share it. */
static inline void
urn_add(Urn *urn, int *place, int item)
{
	place[item] = urn->count;
	urn_append(urn, item);
}

static inline void
urn_remove(Urn *urn, int *place, int item)
{
	int last = urn->items[--urn->count];

	urn->items[place[last] = place[item]] = last;
}

/* -1 if it is empty. */
static inline int
urn_draw(const Urn *urn, uint64_t *seed)
{
	return urn->count > 0 ? urn->items[random_below(seed, urn->count)] : -1;
}

#endif
