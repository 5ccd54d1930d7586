/*
 * The sweep: merges by flows, for graphs on which scans stall, such as meshes and
 * regular graphs.
 *
 * A vertex that can send the threshold's worth of flow to a root set joins it.
 * Vertices are taken depth first from the root, so paths are short. A vertex that
 * cannot has found a small cut. Its side is offered as a candidate, and later swept
 * as a region of its own from a random root. Flows stay inside a region, which can
 * only understate connectivity. The sweep stops once it is doing worse than scans would.
 */
#include "cut/sweep.h"

#include "core/random.h"
#include "cut/paths.h"

/* Work allowed before the sweep must pay its way, in passes over the graph. */
#define FREE_PASSES 24

/* What a round of scanning and contracting costs, in the same passes. */
#define SCAN_PASSES 4

/* A scan that removes fewer than one vertex in this many has stalled. */
#define STALL_RATIO 4

/* Scans at a threshold this low rarely stall. */
#define EASY_BOUND 2

/* The free work is meant for the first long searches, so a blocked side costs extra passes. */
#define BLOCKED_PENALTY 12

#define DETOUR_TRIES 16
#define NO_VERTEX (-1)

typedef struct Sweep
{
	const Graph *graph;
	Search *search;
	Paths flow;
	int64_t work_per_merge;
	int64_t tied_vertices; /* on sides whose value was the bound */

	int *region; /* the vertices of the region in hand */
	int region_size;
	int root;
	bool root_is_sink;
	int *joined; /* the vertices of its root set */
	int njoined;
	int *touched; /* a stack of the root set's neighbours; may repeat */
	size_t ntouched;
	size_t touched_capacity;
	int ntaken; /* from `region`, when there was no such neighbour */

	int *waiting; /* a stack of regions: each one's vertices, then their number */
	size_t waiting_capacity;
	size_t nwaiting;
} Sweep;

static bool
is_sunk_vertex(const Search *search, int node)
{
	return node < search->sink && search_in_sink(search, node);
}

/* From here on the sink's own edges count, and half a vertex's weight is enough. */
static void
make_root_sink(Sweep *sweep)
{
	Weight threshold = sweep->search->threshold;

	sweep->root_is_sink = true;
	search_merge(sweep->search, sweep->search->sink, sweep->root);
	for (int i = 0; i < sweep->region_size; i++)
	{
		int v = sweep->region[i];
		Weight degree = sweep->graph->base.value[v];
		Weight relief = degree >= threshold ? GREATER(threshold - half_of(degree), 0) : 0;

		host_tick_at(i);
		if (!paths_is_open(&sweep->flow, v))
			continue;
		sweep->flow.nodes[v].drain += sweep->graph->to_sink[v];
		paths_reduce_slack(&sweep->flow, v, sweep->graph->to_sink[v] + relief);
	}
}

static void
touch_neighbours(Sweep *sweep, int vertex)
{
	const Paths *flow = &sweep->flow;

	RESERVE(sweep->touched, sweep->touched_capacity,
	        sweep->ntouched + graph_arc_count(sweep->graph, vertex));
	for (int a = flow->nodes[vertex].first; a < flow->nodes[vertex + 1].first; a++)
		if (paths_is_open(flow, flow->arcs[a].head))
			sweep->touched[sweep->ntouched++] = flow->arcs[a].head;
}

static void
join_root(Sweep *sweep, int vertex)
{
	Search *search = sweep->search;
	int merges = search->merges;

	search_merge(search, sweep->root, vertex);
	sweep->flow.work_limit += (search->merges - merges) * sweep->work_per_merge;
	paths_absorb(&sweep->flow, vertex);
	touch_neighbours(sweep, vertex);
	if (sweep->root_is_sink)
		return;

	/* Asking at each doubling costs no more than asking twice. */
	sweep->joined[sweep->njoined++] = vertex;
	if (search_in_sink(search, sweep->root) ||
	    ((sweep->njoined & (sweep->njoined - 1)) == 0 &&
	     !family_admits_union(search->family, search->groups, sweep->joined, sweep->njoined,
	                          false)))
		make_root_sink(sweep);
}

/* For a hypergraph this may overstate the value, which is safe in a bound. */
static Weight
value_of_searched_side(const Sweep *sweep)
{
	const Graph *graph = sweep->graph;
	const Paths *flow = &sweep->flow;
	Weight value = 0;

	for (int i = 0; i < flow->tree_size; i++)
	{
		int v = flow->tree[i].vertex;

		host_tick(1 + graph_arc_count(graph, v));
		value += graph->to_sink[v];
		for (int a = graph->first[v]; a < graph->first[v + 1]; a++)
			if (flow->nodes[graph->arcs[a].head].mark != flow->mark &&
			    paths_runs(flow, v, graph->arcs[a].head))
				value += graph->arcs[a].weight;
	}
	return value;
}

/* No flow can leave the side that a blocked search reached, so closing it loses no path. */
static void
set_side_aside(Sweep *sweep)
{
	Paths *flow = &sweep->flow;
	Search *search = sweep->search;
	int size = flow->tree_size;
	int64_t work = host_counters.work;
	Weight value = value_of_searched_side(sweep);

	flow->work_limit -= BLOCKED_PENALTY * (host_counters.work - work);
	RESERVE(sweep->waiting, sweep->waiting_capacity, sweep->nwaiting + size + 1);

	int *side = sweep->waiting + sweep->nwaiting;
	int nvertices = 0;

	/* The vertices go first, and the hyperedges' nodes after them. */
	for (int i = 0, end = size; i < size; i++)
	{
		int node = flow->tree[i].vertex;

		host_tick_at(i);
		side[node < flow->nvertices ? nvertices++ : --end] = node;
		flow->nodes[node].mark = FLOW_CLOSED;
	}
	search_offer(search, side, nvertices, value);

	/* The search has a cheaper way past cuts that only tie with the bound. */
	sweep->tied_vertices += value == search->bound && search_may_drop_ties(search) ? size : 0;
	search->held_by_ties = sweep->tied_vertices > flow->n / 2;

	if (nvertices == 1)
		return;

	/* A region's root is its first node. */
	int *root = &side[random_below(&search->seed, nvertices)];
	int first = side[0];

	side[0] = *root;
	*root = first;
	side[size] = size;
	sweep->nwaiting += size + 1;
}

/*
 * The neighbour that was touched last, or else the region's next vertex. Going depth
 * first keeps each source beside the one before, whose flow it can turn to its own use.
 */
static int
next_source(Sweep *sweep)
{
	Paths *flow = &sweep->flow;
	int detours = paths_wants_detour(flow) ? DETOUR_TRIES : 0;

	for (;;)
	{
		for (int ready; (ready = paths_next_ready(flow)) >= 0;)
			join_root(sweep, ready);
		if (sweep->ntouched == 0 && sweep->ntaken == sweep->region_size)
			return NO_VERTEX;

		int v;

		if (detours-- > 0)
			v = sweep->region[random_below(&sweep->search->seed, sweep->region_size)];
		else
			v = sweep->ntouched > 0 ? sweep->touched[--sweep->ntouched]
			                        : sweep->region[sweep->ntaken++];
		host_tick(1);
		if (!paths_is_open(flow, v))
			continue;
		if (v < flow->nvertices && sweep->graph->base.value[v] >= sweep->search->threshold)
			return v;

		/* A hyperedge passes the touch on to its pins, once. Its slack is free to record that. */
		if (v >= flow->nvertices && flow->nodes[v].slack-- == 0)
			touch_neighbours(sweep, v);
	}
}

/* `root` is a vertex of the region, or the sink. Returns false when effort has run out. */
static bool
sweep_region(Sweep *sweep, int root)
{
	Search *search = sweep->search;
	Paths *flow = &sweep->flow;

	paths_open(flow, sweep->region, sweep->region_size, search->threshold);
	sweep->root = root;
	sweep->root_is_sink = false;
	sweep->njoined = sweep->ntaken = 0;
	sweep->ntouched = 0;
	if (root != search->sink)
		join_root(sweep, root);
	else
	{
		make_root_sink(sweep);
		for (int i = 0; i < sweep->region_size; i++)
		{
			host_tick_at(i);
			if (is_sunk_vertex(search, sweep->region[i]))
				join_root(sweep, sweep->region[i]);
		}
	}
	for (int v; (v = next_source(sweep)) != NO_VERTEX;)
	{
		FlowResult result = FLOW_ARRIVED;

		if (search_find(search, v) != search_find(search, root))
			result = paths_push(flow, v, search->threshold);
		if (result == FLOW_ARRIVED)
			join_root(sweep, v);
		else if (result == FLOW_BLOCKED)
			set_side_aside(sweep);
		if (result == FLOW_GAVE_UP || search->held_by_ties)
			return false;
	}
	for (int i = 0; i < sweep->region_size; i++)
	{
		host_tick_at(i);
		flow->nodes[sweep->region[i]].mark = FLOW_CLOSED;
	}
	return true;
}

/* The sink if it can take the threshold's worth of flow, else the heaviest vertex. */
static int
first_root(const Graph *graph, const Search *search)
{
	Weight sink_value = 0;
	int heaviest = NO_VERTEX;

	for (int v = 0; v < graph->base.n && sink_value < search->threshold; v++)
	{
		host_tick(1);
		if (is_sunk_vertex(search, v))
			continue;
		sink_value += graph->to_sink[v];
		for (int a = graph->first[v]; search->merges > 0 && a < graph->first[v + 1]; a++)
		{
			host_tick(1);
			if (is_sunk_vertex(search, graph->arcs[a].head))
				sink_value += graph->arcs[a].weight;
		}
		if (v < search->sink &&
		    (heaviest == NO_VERTEX || graph->base.value[v] > graph->base.value[heaviest]))
			heaviest = v;
	}
	return sink_value >= search->threshold || heaviest == NO_VERTEX ? search->sink : heaviest;
}

/* A lower threshold gives the next scan a better chance, at less cost than a sweep. */
bool
sweep_is_due(Search *search, Weight scan_threshold)
{
	if (search->merges >= search->sink / STALL_RATIO || search->threshold < scan_threshold)
		return false;
	search->held_by_ties = search_may_drop_ties(search) &&
	                       (search->nties > search->sink / 8 || search->bound <= EASY_BOUND);
	return !search->held_by_ties;
}

void
sweep_graph(const Graph *graph, Search *search)
{
	int n = graph->base.n;
	int64_t pass_work = (int64_t) graph->first[n] + n;
	Sweep sweep = {.graph = graph,
	               .search = search,
	               .flow = paths_create(graph, search->sink),
	               .work_per_merge = SCAN_PASSES * pass_work / (search->merges + 1),
	               .region = identity_array(n),
	               .region_size = n,
	               .joined = NEW_ARRAY(int, n)};
	int root = first_root(graph, search);

	sweep.flow.work_limit = host_counters.work + FREE_PASSES * pass_work;
	while (sweep_region(&sweep, root) && sweep.nwaiting > 0)
	{
		sweep.region_size = sweep.waiting[--sweep.nwaiting];
		sweep.nwaiting -= sweep.region_size;
		memcpy(sweep.region, sweep.waiting + sweep.nwaiting, sweep.region_size * sizeof(int));
		root = sweep.region[0];
	}
	paths_destroy(&sweep.flow);
	host_free(sweep.region);
	host_free(sweep.joined);
	host_free(sweep.touched);
	host_free(sweep.waiting);
}
