/* Finds the number of an integer id: in an array if the ids are dense, else in a hash table. */
#ifndef SSFM_INTEGER_IDS_H
#define SSFM_INTEGER_IDS_H

#include "base/container/random.h"

/* The id is in the slot, so that a lookup waits for memory only once. */
typedef struct __attribute__((packed, aligned(4))) IntegerSlot
{
	int64 id;
	int place;
} IntegerSlot;

/* A place holds an id's number plus one, or 0. All zero has no ids. */
typedef struct IntegerIds
{
	int *direct; /* the places of small ids */
	size_t ndirect;
	IntegerSlot *slots;
	size_t nslots;
	int shift; /* that leaves a slot's index of a hash */
	size_t nhashed;
} IntegerIds;

static inline size_t
integer_first_slot(const IntegerIds *ids, int64 id)
{
	return random_mix(id) >> ids->shift;
}

PREFETCHER void
integer_ids_prefetch(const IntegerIds *ids, int64 id)
{
	if ((uint64) id < ids->ndirect)
		__builtin_prefetch(&ids->direct[id]);
	else if (ids->slots != NULL)
	{
		const IntegerSlot *slot = &ids->slots[integer_first_slot(ids, id)];

		__builtin_prefetch(slot);
		__builtin_prefetch(&slot[1].place);
	}
}

/* The id's own slot, or else the free one where it would go. */
static inline IntegerSlot *
integer_slot(const IntegerIds *ids, int64 id)
{
	size_t at = integer_first_slot(ids, id);

	while (ids->slots[at].id != id && ids->slots[at].place != 0)
		at = (at + 1) & (ids->nslots - 1);
	return &ids->slots[at];
}

/* -1 if it has none. */
static inline int
integer_ids_find(const IntegerIds *ids, int64 id)
{
	if ((uint64) id < ids->ndirect)
		return ids->direct[id] - 1;
	return ids->slots != NULL ? integer_slot(ids, id)->place - 1 : -1;
}

/* Learns the last of `count` ids, which are by number. */
extern void integer_ids_add(IntegerIds *ids, const int64 *all, int count);

extern void integer_ids_free(IntegerIds *ids);

#endif
