/*
 * A four-way max-heap of the items 0 to n - 1, whose keys may rise.
 *
 * Define HEAP_KEY, the key type, and include this file once in a source file. For keys
 * that are not numbers, define HEAP_BELOW too.
 */
#include "base/host.h"

#ifndef HEAP_BELOW
#define HEAP_BELOW(a, b) ((a) < (b))
#endif

typedef struct HeapEntry
{
	HEAP_KEY key;
	int item;
} HeapEntry;

typedef struct Heap
{
	HeapEntry *entries; /* entry i has children 4i + 1 to 4i + 4 */
	size_t capacity;
	int *place; /* by item: one more than its entry's index, or 0 if absent */
	int count;
} Heap;

static inline Heap
heap_create(int nitems)
{
	return (Heap){.place = NEW_ZEROED(int, nitems)};
}

static inline void
heap_destroy(Heap *heap)
{
	host_free(heap->entries);
	host_free(heap->place);
}

static inline void
heap_put(Heap *heap, int at, HeapEntry entry)
{
	heap->entries[at] = entry;
	heap->place[entry.item] = at + 1;
}

/* Inserts the item, or raises its key. */
static inline void
heap_raise(Heap *heap, int item, HEAP_KEY key)
{
	int at = heap->place[item] - 1;

	RESERVE(heap->entries, heap->capacity, heap->count + 1);
	if (at < 0)
		at = heap->count++;
	while (at > 0 && HEAP_BELOW(heap->entries[(at - 1) / 4].key, key))
	{
		heap_put(heap, at, heap->entries[(at - 1) / 4]);
		at = (at - 1) / 4;
	}
	heap_put(heap, at, (HeapEntry){key, item});
}

static inline int
heap_pop(Heap *heap)
{
	int top = heap->entries[0].item;
	HeapEntry last = heap->entries[--heap->count];
	size_t count = heap->count;
	size_t at = 0;

	while (4 * at + 1 < count)
	{
		size_t best = 4 * at + 1;
		size_t end = LESSER(best + 4, count);

		for (size_t child = best + 1; child < end; child++)
			best = HEAP_BELOW(heap->entries[best].key, heap->entries[child].key) ? child : best;
		if (!HEAP_BELOW(last.key, heap->entries[best].key))
			break;
		heap_put(heap, (int) at, heap->entries[best]);
		at = best;
	}
	heap_put(heap, (int) at, last);
	heap->place[top] = 0;
	host_tick(8);
	return top;
}
