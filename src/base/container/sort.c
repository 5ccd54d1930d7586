/*
 * Radix sort for integer keys, bottom-up merge sort for comparators, and
 * counting sort for small labels. None recurses, and all poll the host.
 */
#include "base/container/sort.h"

#include "base/host.h"

#define FEW_INTS 64 /* which are sorted by insertion */
#define MOST_RADIX_BITS 11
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
radix_pass(const Keyed *from, Keyed *to, size_t count, int shift, int nbits)
{
	size_t next[(1 << MOST_RADIX_BITS) + 1];
	uint64_t mask = ((uint64_t) 1 << nbits) - 1;

	memset(next, 0, (mask + 2) * sizeof(size_t));
	for (size_t i = 0; i < count; i++)
	{
		host_tick_at(i);
		next[((from[i].key >> shift) & mask) + 1]++;
	}
	for (uint64_t digit = 0; digit < mask; digit++)
		next[digit + 1] += next[digit];
	for (size_t i = 0; i < count; i++)
	{
		host_tick_at(i);
		to[next[(from[i].key >> shift) & mask]++] = from[i];
	}
}

static int
bit_length(uint64_t number)
{
	return 64 - __builtin_clzll(number | 1);
}

/* By the bits of the keys that are set in `bits`, and perhaps some above them. */
static void
radix_sort(Keyed *entries, Keyed *spare, size_t count, uint64_t bits)
{
	int nbits = LESSER(bit_length(count) - 1, MOST_RADIX_BITS);
	Keyed *from = entries;

	while (bits != 0)
	{
		int shift = __builtin_ctzll(bits);
		Keyed *to = from == entries ? spare : entries;

		radix_pass(from, to, count, shift, nbits);
		bits &= ~((((uint64_t) 1 << nbits) - 1) << shift);
		from = to;
	}
	for (size_t i = 0; from != entries && i < count; i++)
	{
		host_tick_at(i);
		entries[i] = from[i];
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

	/* Two digits tell most keys apart, and then the rest matter only within short runs. */
	int nlow = GREATER(bit_length(varying) - 2 * LESSER(bit_length(count) - 1, MOST_RADIX_BITS), 0);
	uint64_t low = varying & (((uint64_t) 1 << nlow) - 1);
	Keyed *spare = NEW_ZEROED(Keyed, count);

	radix_sort(entries, spare, count, varying - low);
	for (size_t start = 0, end = 1; low != 0 && start < count; end++)
	{
		host_tick_at(end);
		if (end < count && entries[end].key >> nlow == entries[start].key >> nlow)
			continue;
		if (end - start <= INSERTION_LIMIT)
			insertion_sort(entries + start, end - start);
		else
			radix_sort(entries + start, spare, end - start, low);
		start = end;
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

int
least_key_first(int left, int right, void *keys)
{
	return ((const int *) keys)[left] - ((const int *) keys)[right];
}

int
greatest_key_first(int left, int right, void *keys)
{
	return -least_key_first(left, right, keys);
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

Buckets
buckets_of_items(const int *items, int count, const int *label_of, int nbuckets)
{
	int *label = NEW_ARRAY(int, count);

	for (int i = 0; i < count; i++)
	{
		host_tick_at(i);
		label[i] = label_of[items[i]];
	}

	Buckets buckets = buckets_by_label(label, count, nbuckets);

	for (int i = 0; i < buckets.first[nbuckets]; i++)
	{
		host_tick_at(i);
		buckets.items[i] = items[buckets.items[i]];
	}
	host_free(label);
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
	if (count > FEW_INTS)
	{
		sort_items(items, count, compare_ints, NULL);
		return;
	}
	for (size_t i = 1; i < count; i++)
	{
		int item = items[i];
		size_t at = i;

		for (; at > 0 && items[at - 1] > item; at--)
			items[at] = items[at - 1];
		items[at] = item;
	}
}

void
sort_distinct_ints(int *items, int count, int limit)
{
	bool *occurs = NEW_ZEROED(bool, limit);

	host_tick(limit);
	for (int i = 0; i < count; i++)
		occurs[items[i]] = true;
	for (int item = 0, at = 0; at < count; item++)
	{
		items[at] = item;
		at += occurs[item];
	}
	host_free(occurs);
}
