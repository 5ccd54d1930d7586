/*
 * Each terminal has a demand: its degree, or one more than a known cut that parts it from the
 * pivot. By falling demand, each sends that much to a root set, which holds only what is tied to
 * the pivot at least as strongly. So a cut under the demand has the whole root set on the pivot's
 * side, and the flow is as good as one to the pivot. It stays local, since the root set spreads.
 *
 * The known cuts only set the order. The nearer they are to the true ones, the sooner it spreads.
 */
#include "exact/connect/pivot_cuts.h"

#include "base/container/random.h"
#include "exact/connect/linkage.h"
#include "exact/sweep/remote.h"

#define HEAP_KEY Weight
#include "base/container/heap_template.h"

/* Paths get this many passes over the graph for one flow. Then it goes to push-relabel. */
#define PATH_PASSES 8

typedef struct Finder
{
	const Graph *graph;
	Paths flow;
	Compass compass;
	int *vertices; /* all of them */
	NodeStack roots;
	Heap waiting; /* the sides that are not yet in the root set, by value */
	PivotCuts found;
} Finder;

/* Stable, by one word of the demand after another. */
static void
sort_by_falling_demand(int *order, int count, const Weight *demand)
{
	Keyed *keyed = NEW_ARRAY(Keyed, count);

	for (size_t shift = 0; shift < CHAR_BIT * sizeof(Weight); shift += 64)
	{
		for (int i = 0; i < count; i++)
		{
			host_tick_at(i);
			keyed[i] = (Keyed){~(uint64_t) (demand[order[i]] >> shift), order[i]};
		}
		sort_keyed(keyed, count);
		for (int i = 0; i < count; i++)
		{
			host_tick_at(i);
			order[i] = keyed[i].item;
		}
	}
	host_free(keyed);
}

static void
absorb(Finder *finder, int vertex)
{
	paths_absorb(&finder->flow, vertex);
	node_stack_push(&finder->roots, vertex);
}

static void
clear_flow(Finder *finder)
{
	paths_open(&finder->flow, finder->vertices, finder->graph->n, 0);
	for (size_t i = 0; i < finder->roots.count; i++)
		paths_absorb(&finder->flow, finder->roots.nodes[i]);
}

static void
take_back(Finder *finder)
{
	if (!paths_take_back(&finder->flow))
		clear_flow(finder);
	finder->flow.journal->count = 0;
}

/* The journal then holds all the flow that it leaves. */
static FlowResult
send_demand(Finder *finder, int source, Weight demand)
{
	Paths *flow = &finder->flow;

	flow->journal->count = 0;
	flow->effort_limit = flow->effort.spent + PATH_PASSES * graph_size(finder->graph);

	FlowResult result = remote_push(&finder->compass, source, demand);

	if (result != FLOW_GAVE_UP)
		return result;
	take_back(finder);
	return paths_test(flow, source, demand);
}

static Weight
blocked_value(const Graph *graph, const Paths *flow)
{
	Weight value = 0;

	for (int at = 0; at < paths_side_size(flow); at++)
	{
		int v = paths_side_node(flow, at);

		host_tick(1 + graph_arc_count(graph, v));
		for (int a = graph->first[v]; a < graph->first[v + 1]; a++)
			value += paths_side_holds(flow, graph->arcs[a].head) ? 0 : graph->arcs[a].weight;
	}
	return value;
}

static void
add_member(PivotCuts *found, int vertex)
{
	PivotCut *cut = &found->cuts[found->count - 1];
	int earlier = found->cut_of[vertex];

	host_tick(1);
	if (earlier != NO_CUT)
	{
		found->cuts[earlier].first = -1;
		if (cut->inner == NO_CUT || found->cuts[earlier].size > found->cuts[cut->inner].size)
			cut->inner = earlier;
	}
	found->cut_of[vertex] = found->count - 1;
	found->next[vertex] = cut->first;
	cut->first = vertex;
	cut->size++;
}

/* A side joins as a whole. No other terminal's smallest side crosses it, so nothing is lost. */
static void
admit_sides(Finder *finder, Weight demand)
{
	const PivotCuts *found = &finder->found;

	while (finder->waiting.count > 0 && finder->waiting.entries[0].key >= demand)
		for (int v = found->cuts[heap_pop(&finder->waiting)].first; v >= 0; v = found->next[v])
			absorb(finder, v);
}

static void
cut_from_pivot(Finder *finder, int source, Weight demand)
{
	PivotCuts *found = &finder->found;
	const Paths *flow = &finder->flow;

	admit_sides(finder, demand);
	if (send_demand(finder, source, demand) == FLOW_ARRIVED)
	{
		ASSERT(demand == finder->graph->degree[source]);
		found->cuts[found->count++] = (PivotCut){demand, source, 0, -1, NO_CUT};
		add_member(found, source);
		absorb(finder, source);
		return;
	}

	Weight value = blocked_value(finder->graph, flow);

	found->cuts[found->count++] = (PivotCut){value, source, 0, -1, NO_CUT};
	for (int at = 0; at < paths_side_size(flow); at++)
		add_member(found, paths_side_node(flow, at));
	heap_raise(&finder->waiting, found->count - 1, value);
	take_back(finder);
}

PivotCuts
find_pivot_cuts(const Graph *graph, int nterminals, int pivot)
{
	int n = graph->n;
	size_t room = n + graph->first[n] / 4;
	uint64_t seed = n;
	int *order = identity_array(nterminals);
	Weight *demand = linkage_bounds(graph, pivot);
	Journal journal = {NEW_ARRAY(Sending, room), 0, room};
	Finder finder = {
		graph, paths_create(graph, n), .vertices = identity_array(n),
		.waiting = heap_create(nterminals),
		.found = {NEW_ARRAY(PivotCut, nterminals), 0, filled_array(n, NO_CUT), NEW_ARRAY(int, n)}};

	for (int v = 0; v < nterminals; v++)
	{
		host_tick_at(v);
		demand[v] = LESSER(demand[v] + 1, graph->degree[v]);
	}

	/* Among equal demands, a random order spreads the root set evenly. */
	random_shuffle(&seed, order, nterminals);
	sort_by_falling_demand(order, nterminals, demand);
	finder.flow.journal = &journal;
	finder.compass.flow = &finder.flow;
	clear_flow(&finder);
	absorb(&finder, pivot);
	for (int i = 0; i < nterminals; i++)
	{
		host_tick_at(i);
		paths_prefetch(&finder.flow, order + i, nterminals - i);
		if (order[i] != pivot && finder.found.cut_of[order[i]] == NO_CUT)
			cut_from_pivot(&finder, order[i], demand[order[i]]);
	}
	compass_destroy(&finder.compass);
	paths_destroy(&finder.flow);
	heap_destroy(&finder.waiting);
	host_free(journal.entries);
	host_free(finder.vertices);
	host_free(finder.roots.nodes);
	host_free(order);
	host_free(demand);
	return finder.found;
}
