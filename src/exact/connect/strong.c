/*
 * A pass over a piece drops each merged vertex that is under the threshold, with its edges, and
 * merges the rest by the fast engine's rules. What is dropped was cut off by a light cut, so no
 * strong set crosses it, and it becomes a piece. Those rules keep some light cut if there is one,
 * so a piece that merges into one vertex with nothing dropped on the way is strong.
 */
#include "exact/connect/strong.h"

#include "base/graph/contract.h"
#include "exact/connect/peel.h"
#include "exact/cut/graph_round.h"

/*
 * A piece is peeled locally once this many passes in a row have each left most of it in one class.
 */
#define THIN_LAYERS 2

/* Vertex v of the graph is elements[v]. */
typedef struct Subgraph
{
	Graph *graph;
	int *elements;
	int nlayers; /* such passes before it */
} Subgraph;

typedef struct Pass
{
	Search search;
	Graph *graph; /* the piece as merged so far; its `to_sink` is all zero */
	int *owner;   /* union-find over the piece's vertices */
	int *first;   /* by merged vertex: one of those in it */
	bool has_merged;
	int nsplits; /* merged vertices dropped with edges left, since the first merge */
} Pass;

static Graph *
without_sink(Graph *graph)
{
	for (int v = 0; v < graph->n; v++)
	{
		host_tick_at(v);
		graph->degree[v] -= graph->to_sink[v];
		graph->to_sink[v] = 0;
	}
	return graph;
}

/* Marks them as merged with the sink. */
static void
drop_light_vertices(Pass *pass)
{
	const Graph *graph = pass->graph;
	Search *search = &pass->search;
	Weight *left = host_copy(graph->degree, graph->n, sizeof(Weight));
	int *dropped = NEW_ARRAY(int, graph->n);

	for (int next = 0, at = 0; next < graph->n; next++)
	{
		host_tick_at(next);
		if (left[next] < search->threshold && search->parent[next] == next)
			search->parent[dropped[search->merges++] = next] = search->sink;
		for (; at < search->merges; at++)
		{
			int v = dropped[at];

			host_tick(1 + graph_arc_count(graph, v));
			pass->nsplits += pass->has_merged && left[v] > 0;
			for (const Arc *arc = graph->arcs + graph->first[v];
			     arc < graph->arcs + graph->first[v + 1]; arc++)
				if ((left[arc->head] -= arc->weight) < search->threshold &&
				    search->parent[arc->head] == arc->head)
					search->parent[dropped[search->merges++] = arc->head] = search->sink;
		}
	}
	host_free(left);
	host_free(dropped);
}

static void
contract(Pass *pass, const Graph *borrowed)
{
	const Search *search = &pass->search;
	Graph *graph = pass->graph;
	int count = search->sink - search->merges;
	int *label = label_classes(search->parent, search->sink, -1);
	int *first = NEW_ARRAY(int, count);

	for (int v = 0; v < search->sink; v++)
	{
		host_tick_at(v);
		if (label[v] < count)
			first[label[v]] =
				join_roots(pass->owner, pass->first[search_find(search, v)], pass->first[v]);
	}
	pass->graph = without_sink(graph_contract(graph, label, count));
	if (graph != borrowed)
		graph_destroy(graph);
	host_free(pass->first);
	host_free(label);
	pass->first = first;
}

/* Returns the classes that it ends with, and says whether they are strong. */
static SetList
run_pass(Graph *graph, Search search, bool *are_strong)
{
	int n = graph->n;
	Pass pass = {search, graph, identity_array(n), identity_array(n)};

	while (pass.graph->n > 0)
	{
		pass.search.sink = pass.graph->n;
		pass.search.parent = identity_array(pass.search.sink + 1);
		pass.search.merges = 0;
		drop_light_vertices(&pass);
		if (pass.search.merges == 0)
		{
			host_counters.rounds++;
			graph_find_merges(pass.graph, &pass.search);
			pass.has_merged = true;
		}
		contract(&pass, graph);
		host_free(pass.search.parent);
	}
	graph_destroy(pass.graph);
	for (int v = 0; v < n; v++)
	{
		host_tick_at(v);
		pass.owner[v] = find_root(pass.owner, v);
	}

	SetList classes = sets_by_label(pass.owner, n, n);

	*are_strong = pass.nsplits == 0;
	host_free(pass.owner);
	host_free(pass.first);
	return classes;
}

/* Returns the sets that it falls into, and leaves its graph without a sink. */
static SetList
split_piece(Subgraph *piece, Search search, bool *are_strong)
{
	if (piece->nlayers >= THIN_LAYERS)
	{
		SetList sides = peel_light_sides(piece->graph, search.threshold);

		piece->nlayers = 0;
		if (sides.count > 1)
		{
			without_sink(piece->graph);
			*are_strong = false;
			return sides;
		}
		set_list_free(&sides);
	}
	return run_pass(without_sink(piece->graph), search, are_strong);
}

SetList
strong_sets(const Network *graph, Wide threshold)
{
	if (needs_wide_build(graph))
		return strong_sets_wide(graph, threshold);

	int n = graph->nvertices;

	/* With a bound of 0 and empty groups, the rules offer no set and find none infeasible. */
	Search search = {.family = family_create(n, NULL, true),
	                 .threshold = (Weight) LESSER(threshold, WEIGHT_LIMIT),
	                 .listing = true,
	                 .groups = NEW_ZEROED(VertexGroup, n)};
	Subgraph *pieces = NEW_ARRAY(Subgraph, n / 2 + 1);
	int *position = filled_array(n, -1);
	SetList strong = {0};
	int npieces = 0;

	pieces[npieces++] = (Subgraph){graph_from_network(graph), identity_array(n)};
	while (npieces > 0)
	{
		Subgraph piece = pieces[--npieces];
		bool are_strong;
		SetList classes = split_piece(&piece, search, &are_strong);

		host_progress("solving", (double) strong.nmembers / n, NULL);
		for (int i = 0; i < classes.count; i++)
		{
			const int *members = set_members(&classes, i);
			int size = classes.sets[i].size;

			if (size == 1)
				continue;

			int *elements =
				are_strong ? set_list_append(&strong, size, (Value){0}) : NEW_ARRAY(int, size);

			for (int at = 0; at < size; at++)
				elements[at] = piece.elements[members[at]];
			if (!are_strong)
				pieces[npieces++] =
					(Subgraph){graph_induced(piece.graph, members, size, position), elements,
				               size > piece.graph->n / 2 ? piece.nlayers + 1 : 0};
		}
		set_list_free(&classes);
		graph_destroy(piece.graph);
		host_free(piece.elements);
	}
	host_free(search.groups);
	host_free(pieces);
	host_free(position);
	return strong;
}
