/*
 * The sweep: merges by flows, for graphs on which scans stall, such as meshes and
 * regular graphs.
 *
 * A vertex that can send the threshold's worth of flow to a root set joins it.
 * Vertices are taken depth first from the root, so paths are short. A vertex that
 * cannot has found a small cut. Its side is offered as a candidate, and later swept
 * as a region of its own from a random root. Flows stay inside a region, which can
 * only understate connectivity. The sweep stops once it is doing worse than scans would.
 *
 * A side that blocks a flow to the sink is fenced: no answer crosses it, so each edge
 * across counts as an edge to the sink, at both its ends.
 */
#include "sweep/sweep.h"

#include "core/random.h"
#include "sweep/paths.h"

/* Work allowed before the sweep must pay its way, in passes over the graph. */
#define FREE_PASSES 24

/* What a round of scanning and contracting costs, in the same passes. */
#define SCAN_PASSES 4

/* A scan that removes fewer than one vertex in this many has stalled. */
#define STALL_RATIO 4

/* Scans at a threshold this low rarely stall. */
#define EASY_BOUND 2

/*
 * The free work is meant for the first long searches, so a blocked side costs extra passes.
 * But a fence round half of a region or less is progress, and earns free work.
 */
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
	Weight root_outlet; /* the outlets of its root set, up to the threshold */
	bool root_is_sink;
	int *joined; /* the vertices of its root set */
	int njoined;
	int nblocked; /* sources in a row */
	int ntaken;   /* from `region`, when the root set had no neighbour */

	int *cell; /* by vertex: the innermost fenced side that holds it; NULL if there is none yet */
	int ncells;
	bool is_whole_cell; /* the region's open vertices and root set are all of a graph's cell */

	/* A stack of regions: each one's vertices, then their number, negated if it is fenced. */
	int *waiting;
	size_t waiting_capacity;
	size_t nwaiting;
} Sweep;

static bool
is_sunk_vertex(const Search *search, int node)
{
	return node < search->sink && search_in_sink(search, node);
}

/* Its weight on the sink, and across fences. */
static Weight
outlet_of(const Sweep *sweep, int vertex)
{
	const Graph *graph = sweep->graph;
	Weight outlet = graph->to_sink[vertex];

	if (sweep->cell == NULL)
		return outlet;
	host_tick(graph_arc_count(graph, vertex));
	for (int a = graph->first[vertex]; a < graph->first[vertex + 1]; a++)
		outlet +=
			sweep->cell[graph->arcs[a].head] != sweep->cell[vertex] ? graph->arcs[a].weight : 0;
	return outlet;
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

		Weight outlet = outlet_of(sweep, v);

		sweep->flow.nodes[v].drain += outlet;
		paths_reduce_slack(&sweep->flow, v, outlet + relief);
	}
}

static void
touch_neighbours(Sweep *sweep, int vertex)
{
	bool is_graph = sweep->flow.n == sweep->flow.nvertices;

	paths_touch(&sweep->flow, vertex, is_graph ? sweep->search->threshold / STRONG_RATIO : 0);
}

static bool
is_root_infeasible(const Sweep *sweep)
{
	Search *search = sweep->search;

	return !family_admits_union(search->family, search->groups, sweep->joined, sweep->njoined,
	                            false);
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

	Weight outlet = sweep->root_outlet + outlet_of(sweep, vertex);

	sweep->root_outlet = LESSER(outlet, search->threshold);
	sweep->joined[sweep->njoined++] = vertex;

	/* Asking at each doubling costs no more than asking twice. */
	if (search_in_sink(search, sweep->root) || outlet >= search->threshold ||
	    ((sweep->njoined & (sweep->njoined - 1)) == 0 && is_root_infeasible(sweep)))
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
		value = LESSER(value + graph->to_sink[v], WEIGHT_LIMIT);
		for (int a = graph->first[v]; a < graph->first[v + 1]; a++)
			if (flow->nodes[graph->arcs[a].head].mark != flow->mark &&
			    paths_runs(flow, v, graph->arcs[a].head))
				value = LESSER(value + graph->arcs[a].weight, WEIGHT_LIMIT);
	}
	return value;
}

/*
 * The side must be a true minimum cut against the sink. Flows understate that where a side has been
 * closed, or the region lies in a larger cell. In a hypergraph, its nets would count once a pin.
 */
static void
fence_side(Sweep *sweep, const int *side, int size)
{
	if (sweep->cell == NULL)
		sweep->cell = NEW_ZEROED(int, sweep->flow.n);
	sweep->ncells++;
	for (int i = 0; i < size; i++)
	{
		sweep->cell[side[i]] = sweep->ncells;
		paths_absorb(&sweep->flow, side[i]);
		touch_neighbours(sweep, side[i]);
	}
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
	bool fences = sweep->is_whole_cell && sweep->root_is_sink;
	int passes = fences && size <= sweep->region_size / 2 ? FREE_PASSES : -BLOCKED_PENALTY;

	flow->work_limit += passes * (host_counters.work - work);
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
	sweep->is_whole_cell = fences;
	if (fences)
		fence_side(sweep, side, size);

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
	side[size] = sweep->is_whole_cell ? -size : size;
	sweep->nwaiting += size + 1;
}

/* One that would block its own flow stays open. Closing it would make its neighbours fail too. */
static bool
can_send_enough(const Sweep *sweep, int vertex)
{
	Weight unusable = sweep->root_is_sink ? 0 : outlet_of(sweep, vertex) - sweep->root_outlet;

	return sweep->graph->base.value[vertex] - GREATER(unusable, 0) >= sweep->search->threshold;
}

/*
 * The neighbour that was touched last, or else the region's next vertex. Going depth
 * first keeps each source beside the one before, whose flow it can turn to its own use. But a
 * blocked flow stays too, and may block its neighbours one after another. A detour ends that.
 */
static int
next_source(Sweep *sweep)
{
	Paths *flow = &sweep->flow;
	int detours = paths_wants_detour(flow) || sweep->nblocked > 1 ? DETOUR_TRIES : 0;

	for (;;)
	{
		for (int ready; (ready = paths_next_ready(flow)) >= 0;)
			join_root(sweep, ready);

		int v = detours-- > 0
		            ? sweep->region[random_below(&sweep->search->seed, sweep->region_size)]
		            : paths_next_touched(flow);

		if (v < 0 && sweep->ntaken == sweep->region_size)
			return NO_VERTEX;
		if (v < 0)
			v = sweep->region[sweep->ntaken++];
		host_tick(1);
		if (!paths_is_open(flow, v))
			continue;
		if (v < flow->nvertices && can_send_enough(sweep, v))
			return v;

		/* A hyperedge passes the touch on to its pins, once. Its slack is free to record that. */
		if (v >= flow->nvertices && flow->nodes[v].slack-- == 0)
			touch_neighbours(sweep, v);
	}
}

/* `root` is a vertex of the region, or the sink. */
static void
open_region(Sweep *sweep, int root)
{
	Search *search = sweep->search;

	paths_open(&sweep->flow, sweep->region, sweep->region_size, search->threshold);
	sweep->root = root;
	sweep->root_is_sink = false;
	sweep->root_outlet = 0;
	sweep->njoined = sweep->ntaken = sweep->nblocked = 0;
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
}

/* A set that separates the source from the root set holds one of them, and pays its outlet. */
static Weight
flow_needed(const Sweep *sweep, int source)
{
	Weight outlet = sweep->root_is_sink ? 0 : outlet_of(sweep, source);

	return sweep->search->threshold - LESSER(outlet, sweep->root_outlet);
}

/* Returns false when effort has run out. */
static bool
sweep_region(Sweep *sweep, int root)
{
	Search *search = sweep->search;
	Paths *flow = &sweep->flow;

	open_region(sweep, root);
	for (int v; (v = next_source(sweep)) != NO_VERTEX;)
	{
		FlowResult result = FLOW_ARRIVED;

		if (search_find(search, v) != search_find(search, sweep->root))
			result = paths_push(flow, v, flow_needed(sweep, v));
		sweep->nblocked = result == FLOW_BLOCKED ? sweep->nblocked + 1 : 0;
		if (result == FLOW_ARRIVED)
			join_root(sweep, v);
		else if (result == FLOW_BLOCKED && !sweep->root_is_sink && sweep->is_whole_cell &&
		         is_root_infeasible(sweep))
		{
			search_merge(search, search->sink, sweep->root);
			open_region(sweep, search->sink);
		}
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
			if (sink_value < search->threshold && is_sunk_vertex(search, graph->arcs[a].head))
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
	               .is_whole_cell = n == search->sink,
	               .joined = NEW_ARRAY(int, n)};
	int root = first_root(graph, search);

	/* Doubling lets a long sweep finish. It ends before it could pass what scans alone may take. */
	int64_t passes = (int64_t) FREE_PASSES << LESSER(search->nstopped_sweeps, 32);

	sweep.flow.work_limit = host_counters.work + (passes < n ? passes : FREE_PASSES) * pass_work;
	while (sweep_region(&sweep, root) && sweep.nwaiting > 0)
	{
		int size = sweep.waiting[--sweep.nwaiting];

		sweep.is_whole_cell = size < 0;
		sweep.region_size = size < 0 ? -size : size;
		sweep.nwaiting -= sweep.region_size;
		memcpy(sweep.region, sweep.waiting + sweep.nwaiting, sweep.region_size * sizeof(int));
		root = sweep.region[0];
	}
	search->nstopped_sweeps +=
		host_counters.work > sweep.flow.work_limit && search->merges < n / STALL_RATIO;
	host_free(sweep.cell);
	paths_destroy(&sweep.flow);
	host_free(sweep.region);
	host_free(sweep.joined);
	host_free(sweep.waiting);
}
