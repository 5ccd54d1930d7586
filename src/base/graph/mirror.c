/* Two passes of a counting sort, which need no second array of arcs. */
#include "base/graph/mirror.h"

#include "base/host.h"

/*
 * A row has its arcs to lower vertices first. One half of each, from `from` up to `to`, gives the
 * other halves in sorted order. `next` has where those start.
 */
static void
mirror_arcs(Graph *graph, const int *from, const int *to, int *next)
{
	for (int v = 0; v < graph->n; v++)
	{
		host_tick(1 + to[v] - from[v]);
		for (int a = from[v]; a < to[v]; a++)
			graph->arcs[next[graph->arcs[a].head]++] = (Arc){graph->arcs[a].weight, v};
	}
}

static void
add_up_parallel_arcs(Graph *graph)
{
	Arc *arcs = graph->arcs;
	int count = 0;

	for (int v = 0, a = 0; v < graph->n; v++)
	{
		host_tick(1 + graph->first[v + 1] - a);
		for (graph->first[v] = count; a < graph->first[v + 1]; a++)
			if (count > graph->first[v] && arcs[count - 1].head == arcs[a].head)
				arcs[count - 1].weight += arcs[a].weight;
			else
				arcs[count++] = arcs[a];
	}
	graph->first[graph->n] = count;
	graph->arcs = host_resize(arcs, count, sizeof(Arc));
}

Arc *
mirror_and_sort_arcs(Graph graph, const int *middle)
{
	int *next = host_copy(middle, graph.n, sizeof(int));

	mirror_arcs(&graph, graph.first, middle, next);
	memcpy(next, graph.first, graph.n * sizeof(int));
	mirror_arcs(&graph, middle, graph.first + 1, next);
	host_free(next);
	add_up_parallel_arcs(&graph);
	return graph.arcs;
}
