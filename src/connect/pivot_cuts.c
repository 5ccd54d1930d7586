/*
 * Each terminal has a demand: its degree, or one more than a known cut that parts it from the
 * pivot. By falling demand, each sends that much to a root set, which holds only what is tied to
 * the pivot at least as strongly. So a cut under the demand has the whole root set on the pivot's
 * side, and the flow is as good as one to the pivot. It stays local, since the root set spreads.
 *
 * Where degrees are far above the cuts, the root set spreads too late. Then a pass in which every
 * terminal joins the root set finds cheap cuts quickly, without proof, and those lower the demands
 * (after Kolmogorov's OrderedCuts).
 */
#include "connect/pivot_cuts.h"

#include "core/random.h"
#include "sweep/paths.h"

#define HEAP_KEY Weight
#include "core/heap_template.h"

/* The first try's work, in passes over the graph, and the growth of that for each further try. */
#define FIRST_PASSES 32
#define PASSES_GROWTH 1.5

typedef struct Finder
{
	const Graph *graph;
	int nterminals;
	int pivot;
	Paths flow;
	int *vertices;  /* all of them */
	int *order;     /* of the terminals */
	Weight *demand; /* by vertex */
	NodeStack roots;
	Heap waiting; /* the sides that are not yet in the root set, by value */
	PivotCuts found;
} Finder;

static int
greatest_demand_first(int left, int right, void *context)
{
	const Weight *demand = context;

	return (demand[left] < demand[right]) - (demand[left] > demand[right]);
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
start_pass(Finder *finder, int64_t credit)
{
	sort_items(finder->order, finder->nterminals, greatest_demand_first, finder->demand);
	finder->roots.count = 0;
	node_stack_push(&finder->roots, finder->pivot);
	clear_flow(finder);
	finder->flow.effort_limit = finder->flow.effort.spent + credit;
}

/* After a blocked push. It lowers the demands within the side, and returns the side's value. */
static Weight
learn_cut(Finder *finder)
{
	const Graph *graph = finder->graph;
	const Paths *flow = &finder->flow;
	Weight value = 0;

	for (int at = 0; at < paths_side_size(flow); at++)
	{
		int v = paths_side_node(flow, at);

		host_tick(1 + graph_arc_count(graph, v));
		for (int a = graph->first[v]; a < graph->first[v + 1]; a++)
			value += paths_side_holds(flow, graph->arcs[a].head) ? 0 : graph->arcs[a].weight;
	}
	for (int at = 0; at < paths_side_size(flow); at++)
	{
		Weight *demand = &finder->demand[paths_side_node(flow, at)];

		host_tick_at(at);
		*demand = LESSER(*demand, value + 1);
	}
	return value;
}

static void
lower_demands(Finder *finder, int64_t credit)
{
	FlowResult result = FLOW_ARRIVED;

	start_pass(finder, credit);
	for (int i = 0; i < finder->nterminals && result != FLOW_GAVE_UP; i++)
	{
		int v = finder->order[i];

		if (v == finder->pivot)
			continue;
		result = paths_push(&finder->flow, v, finder->demand[v]);
		if (result == FLOW_BLOCKED)
			learn_cut(finder);
		absorb(finder, v);
	}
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

/* Returns false if the credit ran out. */
static bool
cut_from_pivot(Finder *finder, int source)
{
	PivotCuts *found = &finder->found;
	Paths *flow = &finder->flow;

	admit_sides(finder, finder->demand[source]);
	flow->journal->count = 0;

	FlowResult result = paths_push(flow, source, finder->demand[source]);

	if (result == FLOW_GAVE_UP)
		return false;

	Weight value = result == FLOW_ARRIVED ? finder->graph->degree[source] : learn_cut(finder);

	found->cuts[found->count++] = (PivotCut){value, source, 0, -1, NO_CUT};
	if (result == FLOW_ARRIVED)
	{
		ASSERT(finder->demand[source] == value);
		add_member(found, source);
		absorb(finder, source);
		return true;
	}
	for (int at = 0; at < paths_side_size(flow); at++)
		add_member(found, paths_side_node(flow, at));
	heap_raise(&finder->waiting, found->count - 1, value);
	if (!paths_take_back(flow))
		clear_flow(finder);
	return true;
}

static bool
try_all_cuts(Finder *finder, int64_t credit)
{
	PivotCuts *found = &finder->found;
	bool has_credit = true;

	start_pass(finder, credit);
	host_free(found->cut_of);
	found->cut_of = filled_array(finder->graph->n, NO_CUT);
	found->count = 0;
	finder->waiting = heap_create(finder->nterminals);
	for (int i = 0; i < finder->nterminals && has_credit; i++)
	{
		int v = finder->order[i];

		host_tick_at(i);
		if (v != finder->pivot && found->cut_of[v] == NO_CUT)
			has_credit = cut_from_pivot(finder, v);
	}
	heap_destroy(&finder->waiting);
	return has_credit;
}

PivotCuts
find_pivot_cuts(const Graph *graph, int nterminals, int pivot)
{
	int n = graph->n;
	size_t room = n + graph->first[n] / 4;
	Journal journal = {NEW_ARRAY(Sending, room), 0, room};
	uint64_t seed = n;
	Finder finder = {graph,
	                 nterminals,
	                 pivot,
	                 paths_create(graph, n),
	                 identity_array(n),
	                 identity_array(nterminals),
	                 host_copy(graph->degree, n, sizeof(Weight)),
	                 .found = {NEW_ARRAY(PivotCut, nterminals), .next = NEW_ARRAY(int, n)}};
	double credit = FIRST_PASSES * (double) graph_size(graph);

	/* Among equal demands, a random order spreads the root set evenly. */
	random_shuffle(&seed, finder.order, nterminals);
	finder.flow.journal = &journal;
	while (!try_all_cuts(&finder, (int64_t) credit))
	{
		lower_demands(&finder, (int64_t) credit);
		lower_demands(&finder, (int64_t) credit);
		credit *= PASSES_GROWTH;
	}
	paths_destroy(&finder.flow);
	host_free(journal.entries);
	host_free(finder.vertices);
	host_free(finder.order);
	host_free(finder.demand);
	host_free(finder.roots.nodes);
	return finder.found;
}
