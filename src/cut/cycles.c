/*
 * A set that splits a cycle cuts two of its edges. So a cycle merges if each of its edges has half
 * the threshold. One depth-first search finds them all, where orderings would take many rounds.
 */
#include "cut/cycles.h"

#include "core/random.h"

#define SAMPLE_SIZE 32

/* With more heavy arcs than this for each vertex, an ordering does as well. */
#define MAX_MEAN_ARCS 4

typedef struct Visit
{
	int vertex;
	int arc;    /* the next to read */
	int lowest; /* the least depth that its subtree reaches by one more arc */
	bool has_seen_parent;
} Visit;

/* Cycles through most vertices need about two heavy arcs for each. Light arcs do not matter. */
static bool
is_promising(const Graph *graph, Weight least)
{
	int nheavy = 0;

	if (graph->n == 0 || graph->first[graph->n] < 2 * (int64_t) graph->n)
		return false;
	for (int i = 0; i < SAMPLE_SIZE; i++)
	{
		int v = (int) (random_mix(i) % graph->n);

		host_tick(1 + graph_arc_count(graph, v));
		for (int a = graph->first[v]; a < graph->first[v + 1]; a++)
			nheavy += graph->arcs[a].weight >= least;
		if (nheavy > MAX_MEAN_ARCS * SAMPLE_SIZE)
			return false;
	}
	return nheavy >= 2 * (SAMPLE_SIZE - SAMPLE_SIZE / 8);
}

/* `depth` is by vertex, from 1 at the root, and 0 until it is reached. */
static void
search_from(const Graph *graph, Search *search, int root, int *depth, Visit *path)
{
	Weight least = half_of(search->threshold);
	Visit *visit = path;

	*visit = (Visit){root, graph->first[root], depth[root] = 1};
	for (;;)
	{
		if (visit->arc == graph->first[visit->vertex + 1])
		{
			host_tick(1 + graph_arc_count(graph, visit->vertex));
			if (visit == path)
				return;
			if (visit->lowest < depth[visit->vertex])
				search_merge(search, visit->vertex, visit[-1].vertex);
			visit[-1].lowest = LESSER(visit[-1].lowest, visit->lowest);
			visit--;
			continue;
		}

		Arc arc = graph->arcs[visit->arc++];

		if (arc.weight < least)
			continue;
		if (depth[arc.head] == 0)
		{
			host_tick(1);
			depth[arc.head] = depth[visit->vertex] + 1;
			*++visit = (Visit){arc.head, graph->first[arc.head], depth[arc.head]};
		}
		else if (visit > path && arc.head == visit[-1].vertex && !visit->has_seen_parent &&
		         arc.weight < search->threshold)
			visit->has_seen_parent = true;
		else
			visit->lowest = LESSER(visit->lowest, depth[arc.head]);
	}
}

void
merge_cycles(const Graph *graph, Search *search)
{
	int n = graph->n;

	if (!is_promising(graph, half_of(search->threshold)))
		return;

	int *depth = NEW_ZEROED(int, n);
	Visit *path = NEW_ARRAY(Visit, n);

	for (int v = 0; v < n; v++)
		if (depth[v] == 0)
			search_from(graph, search, v, depth, path);
	host_free(depth);
	host_free(path);
}
