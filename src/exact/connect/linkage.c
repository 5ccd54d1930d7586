/*
 * Single linkage joins vertices by falling weight, so its clusters have only light edges around
 * them. The pivot joins none, so each is a cut for all its members. Clusters of most of the graph
 * are passed over: they would give all vertices one bound, and hide which are tied most strongly.
 */
#include "exact/connect/linkage.h"

/* Cluster v is vertex v, and each join makes the next. */
typedef struct Linkage
{
	const Graph *graph;
	int *leader;  /* by vertex: the first member of its cluster */
	int *next;    /* by vertex: its members, in a ring */
	int *size;    /* by leader */
	int *cluster; /* by leader */
	int count;
	int *above;    /* by cluster: the one that it became part of, or -1 */
	Weight *value; /* by cluster */
} Linkage;

/* Reads the smaller cluster's arcs alone. */
static void
join_clusters(Linkage *linkage, int a, int b)
{
	const Graph *graph = linkage->graph;
	int large = linkage->size[a] >= linkage->size[b] ? a : b;
	int small = a + b - large;
	int second = linkage->next[large];
	Weight between = 0;

	for (int i = 0, v = small; i < linkage->size[small]; i++, v = linkage->next[v])
	{
		host_tick(2 + graph_arc_count(graph, v));
		for (int arc = graph->first[v]; arc < graph->first[v + 1]; arc++)
			between +=
				linkage->leader[graph->arcs[arc].head] == large ? graph->arcs[arc].weight : 0;
	}
	for (int i = 0, v = small; i < linkage->size[small]; i++, v = linkage->next[v])
		linkage->leader[v] = large;
	linkage->next[large] = linkage->next[small];
	linkage->next[small] = second;
	linkage->size[large] += linkage->size[small];
	linkage->value[linkage->count] = (linkage->value[linkage->cluster[a]] - between) +
	                                 (linkage->value[linkage->cluster[b]] - between);
	linkage->above[linkage->cluster[a]] = linkage->above[linkage->cluster[b]] = linkage->count;
	linkage->cluster[large] = linkage->count++;
}

/* One arc of each edge, lightest first. `tails` gets their tails, by arc. */
static Keyed *
sorted_edges(const Graph *graph, int *tails)
{
	Keyed *edges = NEW_ARRAY(Keyed, graph->first[graph->n] / 2);
	int count = 0;

	for (int v = 0; v < graph->n; v++)
	{
		host_tick(1 + graph_arc_count(graph, v));
		for (int arc = graph->first[v]; arc < graph->first[v + 1]; arc++)
		{
			tails[arc] = v;
			if (v < graph->arcs[arc].head)
				edges[count++] = (Keyed){weight_sort_key(graph->arcs[arc].weight), arc};
		}
	}
	sort_keyed(edges, count);
	return edges;
}

Weight *
linkage_bounds(const Graph *graph, int pivot)
{
	int n = graph->n;
	int *tails = NEW_ARRAY(int, graph->first[n]);
	Keyed *edges = sorted_edges(graph, tails);
	Linkage linkage = {graph,
	                   identity_array(n),
	                   identity_array(n),
	                   filled_array(n, 1),
	                   identity_array(n),
	                   n,
	                   filled_array(2 * n, -1),
	                   NEW_ARRAY(Weight, 2 * (size_t) n)};

	memcpy(linkage.value, graph->degree, n * sizeof(Weight));
	for (int i = graph->first[n] / 2 - 1; i >= 0; i--)
	{
		int a = linkage.leader[tails[edges[i].item]];
		int b = linkage.leader[graph->arcs[edges[i].item].head];

		host_tick_at(i);
		if (a != b && a != pivot && b != pivot && linkage.size[a] + linkage.size[b] <= n / 2)
			join_clusters(&linkage, a, b);
	}
	for (int cluster = linkage.count - 1; cluster >= 0; cluster--)
	{
		int above = linkage.above[cluster];

		host_tick_at(cluster);
		if (above >= 0)
			linkage.value[cluster] = LESSER(linkage.value[cluster], linkage.value[above]);
	}
	host_free(tails);
	host_free(edges);
	host_free(linkage.leader);
	host_free(linkage.next);
	host_free(linkage.size);
	host_free(linkage.cluster);
	host_free(linkage.above);
	return host_resize(linkage.value, n, sizeof(Weight));
}
