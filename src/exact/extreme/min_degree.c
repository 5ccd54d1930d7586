/*
 * Candidates for the extreme sets by Nagamochi's minimum-degree orderings, in
 * O(nm log n).
 *
 * Remove a vertex of least remaining degree until two are left. No extreme set of
 * two or more vertices separates those two, so merge them and repeat. Each extreme
 * set is then one of the merged vertices. The sink takes part like any other vertex.
 */
#include "exact/extreme/candidates.h"

#define HEAP_KEY Weight
#include "base/container/heap_template.h"

#define LIST_END (-1)

/* A merged vertex goes by its first member. */
typedef struct Merged
{
	int last;
	int size;
	Weight degree;
	Weight remaining;
} Merged;

typedef struct Merger
{
	const Graph *graph;
	int sink;
	Merged *merged;
	int *owner; /* by vertex */
	int *next;  /* by vertex: the next member of its owner */
	Heap heap;  /* keyed by remaining degree, negated */
} Merger;

static void
lose_weight(Merger *merger, int vertex, Weight weight)
{
	int owner = merger->owner[vertex];

	if (merger->heap.place[owner] == 0)
		return;
	merger->merged[owner].remaining -= weight;
	heap_raise(&merger->heap, owner, -merger->merged[owner].remaining);
}

static void
remove_lightest(Merger *merger)
{
	const Graph *graph = merger->graph;

	for (int v = heap_pop(&merger->heap); v != LIST_END; v = merger->next[v])
	{
		if (v == merger->sink)
		{
			host_tick(merger->sink);
			for (int other = 0; other < merger->sink; other++)
				lose_weight(merger, other, graph->to_sink[other]);
			continue;
		}
		host_tick(1 + graph_arc_count(graph, v));
		lose_weight(merger, merger->sink, graph->to_sink[v]);
		for (int a = graph->first[v]; a < graph->first[v + 1]; a++)
			lose_weight(merger, graph->arcs[a].head, graph->arcs[a].weight);
	}
}

/* Merges the last two of one ordering and returns the result. The sink stays first in its list. */
static int
merge_flat_pair(Merger *merger)
{
	for (int v = 0; v <= merger->sink; v++)
	{
		host_tick(1);
		if (merger->owner[v] != v)
			continue;
		merger->merged[v].remaining = merger->merged[v].degree;
		heap_raise(&merger->heap, v, -merger->merged[v].degree);
	}
	while (merger->heap.count > 2)
		remove_lightest(merger);

	int one = heap_pop(&merger->heap);
	int other = heap_pop(&merger->heap);
	int front = GREATER(one, other);
	int back = LESSER(one, other);
	Merged *into = &merger->merged[front];
	const Merged *from = &merger->merged[back];

	for (int v = back; v != LIST_END; v = merger->next[v])
		merger->owner[v] = front;
	merger->next[into->last] = back;
	into->last = from->last;
	into->size += from->size;
	into->degree += from->degree - 2 * from->remaining;
	return front;
}

void
min_degree_candidates(const Graph *graph, Candidates *candidates, int start)
{
	int n = graph->n;

	if (n <= 2)
		return;

	Merger merger = {graph,
	                 n,
	                 NEW_ZEROED(Merged, n + 1),
	                 identity_array(n + 1),
	                 NEW_ARRAY(int, n + 1),
	                 heap_create(n + 1)};
	int *elements = host_copy(candidates->order + start, n, sizeof(int));
	int first_span = candidates->count;

	for (int v = 0; v < n; v++)
	{
		host_tick_at(v);
		merger.merged[v] = (Merged){.last = v, .size = 1, .degree = graph->degree[v]};
		merger.merged[n].degree += graph->to_sink[v];
		merger.next[v] = LIST_END;
	}
	merger.merged[n].last = n;
	merger.next[n] = LIST_END;

	/* A span starts out as its first vertex, until the final list gives that a position. */
	for (int round = 0; round < n; round++)
	{
		int front = merge_flat_pair(&merger);
		const Merged *merged = &merger.merged[front];

		host_counters.rounds++;
		if (front != n && merged->size < n)
			candidates_add(candidates, (Span){merged->degree, front, merged->size});
	}

	int *position = merger.owner;

	for (int v = merger.next[n], at = start; v != LIST_END; v = merger.next[v], at++)
	{
		position[v] = at;
		candidates->order[at] = elements[v];
	}
	for (int i = first_span; i < candidates->count; i++)
		candidates->spans[i].start = position[candidates->spans[i].start];

	heap_destroy(&merger.heap);
	host_free(merger.merged);
	host_free(merger.owner);
	host_free(merger.next);
	host_free(elements);
}
