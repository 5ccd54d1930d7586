/*
 * One round on a graph: cycles, then peel and scan, then sweep, until one achieves enough.
 *
 * Peeling and the half-weight merge rest on one fact. If a set holds v and
 * something more, and half of v's weight leaves it, then it does no worse without
 * v, so it is not a minimal minimizer. The set {v} itself is safe from both rules
 * while its value is under the threshold. Cost: O(m log n), and O(m) on most graphs.
 */
#include "core/ordering.h"
#include "cut/sweep.h"

#define PREFETCH_DISTANCE 4
#define CACHED_VERTICES 100000

static inline void
peel_if_half_sunk(Ordering *ordering, int vertex)
{
	Weight degree = ordering->value[vertex];

	if (ordering_is_open(ordering, vertex) && ordering->key[vertex] >= half_of(degree) &&
	    degree >= ordering->cap)
		ordering_sink(ordering, vertex);
}

PREFETCHER void
prefetch_queued(const Graph *graph, const Ordering *ordering)
{
	int ahead = ordering->nvisited + PREFETCH_DISTANCE;

	if (ahead + PREFETCH_DISTANCE < ordering->nqueued)
	{
		const char *arcs = (const char *) &graph->arcs[graph->first[ordering->order[ahead]]];

		__builtin_prefetch(&graph->first[ordering->order[ahead + PREFETCH_DISTANCE]]);
		__builtin_prefetch(arcs);
		__builtin_prefetch(arcs + 64);

		/* The next vertex's arcs have arrived by now, and say which keys it will raise. */
		int next = ordering->order[ordering->nvisited];
		int end = LESSER(graph->first[next + 1], graph->first[next] + 4 * PREFETCH_DISTANCE);

		for (int a = graph->first[next]; graph->base.n > CACHED_VERTICES && a < end; a++)
			__builtin_prefetch(&ordering->key[graph->arcs[a].head]);
	}
}

static void
peel(const Graph *graph, Ordering *ordering)
{
	for (int v = 0; v < graph->base.n; v++)
	{
		host_tick_at(v);
		peel_if_half_sunk(ordering, v);
	}
	for (int v; (v = ordering_next_sunk(ordering)) >= 0;)
	{
		if (ordering->nqueued == graph->base.n)
			continue;
		host_tick(1 + graph_arc_count(graph, v));
		prefetch_queued(graph, ordering);
		for (int a = graph->first[v]; a < graph->first[v + 1]; a++)
		{
			ordering_raise(ordering, graph->arcs[a].head, graph->arcs[a].weight);
			peel_if_half_sunk(ordering, graph->arcs[a].head);
		}
	}
}

static void
scan(const Graph *graph, Ordering *ordering)
{
	const Weight *degree = graph->base.value;
	Weight *change = ordering->gathered;

	for (int v; (v = ordering_next(ordering)) >= 0;)
	{
		int at = ordering->nvisited - 1;
		Weight half = degree[v] >= ordering->cap ? half_of(degree[v]) : WEIGHT_MAX;
		const Arc *end = graph->arcs + graph->first[v + 1];

		host_tick(1 + graph_arc_count(graph, v));
		prefetch_queued(graph, ordering);
		change[at] = degree[v] - 2 * ordering->gathered[at];
		for (const Arc *arc = graph->arcs + graph->first[v]; arc < end; arc++)
		{
			ordering_raise(ordering, arc->head, arc->weight);

			/* Both ends must qualify: the one-ended test of Padberg and Rinaldi is unsound here. */
			if (arc->weight >= half && arc->weight >= half_of(degree[arc->head]) &&
			    degree[arc->head] >= ordering->cap)
				search_merge(ordering->search, v, arc->head);
		}
	}
	ordering_offer_suffixes(ordering, change);
}

void
graph_find_merges(const Quotient *quotient, Search *search)
{
	const Graph *graph = (const Graph *) quotient;

	if (graph->sweep_first)
	{
		int before = search->merges;

		sweep_graph(graph, search);
		if (search->merges > before)
			return;
	}

	int nsunk = search->merges;

	merge_cycles(graph, search);
	if (search->merges - nsunk > search->sink / 2)
		return;

	Ordering ordering = ordering_start(search, quotient, graph->to_sink);

	peel(graph, &ordering);
	scan(graph, &ordering);
	ordering_end(&ordering);

	if (sweep_is_due(search, ordering.cap))
		sweep_graph(graph, search);
}
