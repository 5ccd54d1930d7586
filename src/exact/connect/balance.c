/*
 * A binary search finds the least size that is wanted. Only O(n) cuts have any one size, and two
 * of them are compared by the first vertex that only one holds, which a tree of minima gives.
 */
#include "exact/connect/balance.h"

#include "base/container/union_find.h"

typedef struct Ranking
{
	const Cactus *cactus;
	ItemComparator compare;
	void *context;
	int *firsts; /* a tree over the order: entry i has the position of the first vertex under it */
	int most;
	Set *sides; /* intervals of the order, which may wrap round */
	int count;
	size_t capacity;
	bool is_full; /* the first `most` are sorted, and only a better side counts */
} Ranking;

/* Either may be -1, for none. */
static int
earlier(const Ranking *ranking, int a, int b)
{
	const int *order = ranking->cactus->order;

	return b < 0 || (a >= 0 && ranking->compare(order[a], order[b], ranking->context) < 0) ? a : b;
}

static int
first_between(const Ranking *ranking, size_t start, size_t end)
{
	int first = -1;

	host_tick(8);
	for (start += ranking->cactus->n, end += ranking->cactus->n; start < end; start /= 2, end /= 2)
	{
		if (start % 2 == 1)
			first = earlier(ranking, first, ranking->firsts[start++]);
		if (end % 2 == 1)
			first = earlier(ranking, first, ranking->firsts[--end]);
	}
	return first;
}

static int
first_in(const Ranking *ranking, size_t start, size_t size)
{
	size_t n = ranking->cactus->n;

	start %= n;
	if (start + size <= n)
		return first_between(ranking, start, start + size);
	return earlier(ranking, first_between(ranking, start, n),
	               first_between(ranking, 0, start + size - n));
}

static int
compare_sides(int left, int right, void *context)
{
	const Ranking *ranking = context;
	Set a = ranking->sides[left];
	Set b = ranking->sides[right];
	size_t n = ranking->cactus->n;
	size_t gap = (b.start + n - a.start) % n;

	if (a.size != b.size)
		return b.size - a.size;
	if (gap == 0)
		return 0;

	/* Each alone has the end that is away from the other. */
	bool b_is_ahead = gap <= n - gap;
	size_t own = LESSER(LESSER(gap, n - gap), (size_t) a.size);
	int of_a = first_in(ranking, b_is_ahead ? a.start : a.start + a.size - own, own);
	int of_b = first_in(ranking, b_is_ahead ? b.start + b.size - own : b.start, own);

	return earlier(ranking, of_a, of_b) == of_a ? -1 : 1;
}

static void
keep_the_best(Ranking *ranking)
{
	int *order = identity_array(ranking->count);
	Set *sorted = NEW_ARRAY(Set, ranking->capacity);

	sort_items(order, ranking->count, compare_sides, ranking);
	ranking->count = LESSER(ranking->count, ranking->most);
	for (int i = 0; i < ranking->count; i++)
		sorted[i] = ranking->sides[order[i]];
	host_free(ranking->sides);
	host_free(order);
	ranking->sides = sorted;
	ranking->is_full = true;
}

static void
offer(Ranking *ranking, int start, int end)
{
	int n = ranking->cactus->n;
	int size = end - start;
	bool has_first = start <= ranking->firsts[1] && ranking->firsts[1] < end;

	host_tick(4);
	RESERVE(ranking->sides, ranking->capacity, ranking->count + 1);
	ranking->sides[ranking->count] = size < n - size || (size == n - size && has_first)
	                                     ? (Set){.start = start, .size = size}
	                                     : (Set){.start = end % n, .size = n - size};
	if (!ranking->is_full || compare_sides(ranking->count, ranking->most - 1, ranking) < 0)
		ranking->count++;
	if (ranking->count / 2 >= ranking->most || ranking->count == INT_MAX - 1)
		keep_the_best(ranking);
}

/* Counts the cuts whose sides both have `least` vertices or more, and offers them if asked. */
static int64_t
visit_cuts(const Cactus *cactus, int least, Ranking *ranking)
{
	int64_t count = 0;

	for (int run = 0; run < cactus->nruns; run++)
	{
		const int *bounds = cactus->runs.items + cactus->runs.first[run];
		int nbounds = cactus->runs.first[run + 1] - cactus->runs.first[run];

		host_tick(nbounds);
		for (int i = 0, low = 0, high = 0; i + 1 < nbounds; i++)
		{
			low = GREATER(low, i + (nbounds > 2 ? 2 : 1));
			while (low < nbounds && bounds[low] - bounds[i] < least)
				low++;
			while (high < nbounds && bounds[high] - bounds[i] <= cactus->n - least)
				high++;
			count += GREATER(high - low, 0);
			for (int j = low; ranking != NULL && j < high; j++)
				offer(ranking, bounds[i], bounds[j]);
		}
	}
	return count;
}

int64_t
cactus_count(const Cactus *cactus)
{
	return visit_cuts(cactus, 1, NULL);
}

/* The greatest size that `most` of the smaller sides reach, or 1. It is often small. */
static int
least_wanted_size(const Cactus *cactus, int most)
{
	int low = 1;
	int high = cactus->n / 2;

	while (low < high)
	{
		int probe = (int) LESSER(2 * (int64_t) low, low + (high - low + 1) / 2);

		if (visit_cuts(cactus, probe, NULL) >= most)
			low = probe;
		else
			high = probe - 1;
	}
	return low;
}

SetList
most_balanced_sides(const Cactus *cactus, int most, ItemComparator compare, void *context)
{
	size_t n = cactus->n;

	if (most == 0)
		return (SetList){0};

	Ranking ranking = {cactus, compare, context, NEW_ARRAY(int, 2 * n), most};
	int *members = ranking.firsts;

	for (size_t i = 2 * n - 1; i > 0; i--)
	{
		host_tick(2);
		ranking.firsts[i] =
			i >= n ? (int) (i - n)
				   : earlier(&ranking, ranking.firsts[2 * i], ranking.firsts[2 * i + 1]);
	}
	visit_cuts(cactus, least_wanted_size(cactus, most), &ranking);
	keep_the_best(&ranking);

	/* With the order twice over, a side that wraps round is in one piece. */
	memcpy(members, cactus->order, n * sizeof(int));
	memcpy(members + n, cactus->order, n * sizeof(int));
	return (SetList){ranking.sides, ranking.count, ranking.capacity, members, 2 * n, 2 * n};
}
