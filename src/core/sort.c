/*
 * Radix sort for integer keys, bottom-up merge sort for comparators, and
 * counting sort for small labels. None recurses, and all poll the host.
 */
#include "core/sort.h"

#include "core/host.h"

#define RADIX_BITS 8
#define RADIX (1 << RADIX_BITS)
#define INSERTION_LIMIT 32

static void
insertion_sort(Keyed *entries, size_t count)
{
	for (size_t i = 1; i < count; i++)
	{
		Keyed entry = entries[i];
		size_t at = i;

		for (; at > 0 && entries[at - 1].key > entry.key; at--)
			entries[at] = entries[at - 1];
		entries[at] = entry;
	}
}

static void
radix_pass(const Keyed *from, Keyed *to, size_t count, int shift)
{
	size_t next[RADIX + 1] = {0};

	for (size_t i = 0; i < count; i++)
	{
		host_tick_at(i);
		next[((from[i].key >> shift) & (RADIX - 1)) + 1]++;
	}
	for (int digit = 0; digit < RADIX; digit++)
		next[digit + 1] += next[digit];
	for (size_t i = 0; i < count; i++)
	{
		host_tick_at(i);
		to[next[(from[i].key >> shift) & (RADIX - 1)]++] = from[i];
	}
}

void
sort_keyed(Keyed *entries, size_t count)
{
	host_tick((int64_t) count);
	if (count <= INSERTION_LIMIT)
	{
		insertion_sort(entries, count);
		return;
	}

	uint64_t varying = 0;
	bool sorted = true;

	for (size_t i = 1; i < count; i++)
	{
		host_tick_at(i);
		varying |= entries[i].key ^ entries[0].key;
		sorted &= entries[i - 1].key <= entries[i].key;
	}
	if (sorted)
		return;

	Keyed *spare = NEW_ZEROED(Keyed, count);
	Keyed *from = entries;

	while (varying != 0)
	{
		int shift = __builtin_ctzll(varying);
		Keyed *to = from == entries ? spare : entries;

		radix_pass(from, to, count, shift);
		varying &= ~((uint64_t) (RADIX - 1) << shift);
		from = to;
	}
	for (size_t i = 0; from != entries && i < count; i++)
	{
		host_tick_at(i);
		entries[i] = from[i];
	}
	host_free(spare);
}

void
sort_items(int *items, size_t count, ItemComparator compare, void *context)
{
	int *spare = NEW_ARRAY(int, count);
	int *from = items;

	for (size_t width = 1; width < count; width *= 2)
	{
		int *to = from == items ? spare : items;

		for (size_t start = 0; start < count; start += 2 * width)
		{
			size_t middle = LESSER(start + width, count);
			size_t end = LESSER(middle + width, count);
			size_t left = start;
			size_t right = middle;

			for (size_t at = start; at < end; at++)
			{
				bool take_left = right == end ||
				                 (left < middle && compare(from[left], from[right], context) <= 0);

				host_tick(4);
				to[at] = from[take_left ? left++ : right++];
			}
		}
		from = to;
	}
	if (from != items)
		memcpy(items, from, count * sizeof(int));
	host_free(spare);
}

int
counts_to_ends(int *counts, int nbuckets)
{
	int total = 0;

	for (int bucket = 0; bucket < nbuckets; bucket++)
	{
		host_tick_at(bucket);
		total += counts[bucket];
		counts[bucket] = total;
	}
	counts[nbuckets] = total;
	return total;
}

void
counts_to_starts(int *counts, int nbuckets)
{
	for (int bucket = 0; bucket < nbuckets; bucket++)
	{
		host_tick_at(bucket);
		counts[bucket + 1] += counts[bucket];
	}
}

Buckets
buckets_by_label(const int *label, int count, int nbuckets)
{
	Buckets buckets = {.first = NEW_ZEROED(int, (size_t) nbuckets + 1)};

	for (int i = 0; i < count; i++)
	{
		host_tick_at(i);
		if ((unsigned) label[i] < (unsigned) nbuckets)
			buckets.first[label[i]]++;
	}
	buckets.items = NEW_ZEROED(int, counts_to_ends(buckets.first, nbuckets));
	for (int i = count - 1; i >= 0; i--)
	{
		host_tick_at(i);
		if ((unsigned) label[i] < (unsigned) nbuckets)
			buckets.items[--buckets.first[label[i]]] = i;
	}
	return buckets;
}

void
buckets_free(Buckets *buckets)
{
	host_free(buckets->first);
	host_free(buckets->items);
}

static int
compare_ints(int left, int right, void *context)
{
	return (left > right) - (left < right);
}

void
sort_ints(int *items, size_t count)
{
	sort_items(items, count, compare_ints, NULL);
}
