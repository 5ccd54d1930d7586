/*
 * The first ordering of a dense graph merges most of it, and reads each arc once. So it takes less
 * time than writing the arcs does, and both are bound by memory. Lists take a third as much.
 */
#include "exact/cut/bare_ordering.h"

#include "exact/engine/ordering.h"

#define PREFETCH_DISTANCE 4
#define CACHED_VERTICES 30000

Buckets
list_neighbours(const Network *graph, const Weight *degree)
{
	int n = graph->nvertices;
	Buckets lists = {NEW_ARRAY(int, n + 2)};

	for (int v = 0, end = 0; v <= n; v++)
	{
		host_tick_at(v);
		lists.first[v] = end += (int) degree[v];
	}
	lists.first[n + 1] = lists.first[n];
	lists.items = NEW_ZEROED(int, lists.first[n]);

	const int *pins = graph->pins;

	for (size_t edge = graph->nedges; edge-- > 0;)
	{
		int a = LESSER(pins[2 * edge], n);
		int b = LESSER(pins[2 * edge + 1], n);

		host_tick_at(edge);
		lists.items[--lists.first[a]] = b;
		lists.items[--lists.first[b]] = a;
	}
	return lists;
}

/* ordering_raise by 1 for each of the vertex's neighbours, without its unpredictable branches. */
static inline void
raise_neighbours(Ordering *ordering, const Buckets *lists, int vertex)
{
	const int *head = lists->items + lists->first[vertex];
	const int *end = lists->items + lists->first[vertex + 1];
	Weight *keys = ordering->key;
	Weight cap = ordering->cap;
	int *queued = ordering->order + ordering->nqueued;
	int *risen = ordering->risen + ordering->nrisen;
	const int *full = ordering->risen + ordering->search->sink;

	host_tick(1 + end - head);
	for (; head < end; head++)
	{
		int neighbour = *head;
		Weight key = ++keys[neighbour];

		*queued = *risen = neighbour;
		queued += key == cap;
		risen += (key < cap) & (risen < full);
	}

	/* While none is at the cap, the next vertex is likely one of these. */
	for (const int *next = ordering->risen + ordering->nrisen;
	     ordering->search->sink > CACHED_VERTICES && next < risen; next++)
		__builtin_prefetch(&lists->items[lists->first[*next]]);
	ordering->nqueued = (int) (queued - ordering->order);
	ordering->nrisen = (int) (risen - ordering->risen);
}

void
order_by_neighbours(const Buckets *neighbours, const Weight *degree, Search *search)
{
	int n = search->sink;
	Weight *to_sink =
		neighbours->first[n] < neighbours->first[n + 1] ? NEW_ZEROED(Weight, n + 1) : NULL;

	for (int at = neighbours->first[n]; to_sink != NULL && at < neighbours->first[n + 1]; at++)
	{
		host_tick_at(at);
		to_sink[neighbours->items[at]]++;
	}

	Ordering ordering = ordering_start(search, degree, to_sink);
	Weight *change = ordering.gathered;

	host_free(to_sink);
	ordering.key[n] = ordering.cap;

	for (int v; (v = ordering_next_sunk(&ordering)) >= 0;)
		raise_neighbours(&ordering, neighbours, v);
	for (int v; (v = ordering_next(&ordering)) >= 0;)
	{
		int at = ordering.nvisited - 1;

		if (at + PREFETCH_DISTANCE < ordering.nqueued)
			__builtin_prefetch(
				&neighbours->items[neighbours->first[ordering.order[at + PREFETCH_DISTANCE]]]);
		change[at] = degree[v] - 2 * ordering.gathered[at];
		raise_neighbours(&ordering, neighbours, v);
	}
	ordering_offer_suffixes(&ordering, change);
	ordering_end(&ordering);
}
