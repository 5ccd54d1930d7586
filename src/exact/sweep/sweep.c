/*
 * The sweep: merges by flows, for graphs on which orderings stall, such as meshes and
 * regular graphs.
 *
 * A vertex that can send the threshold's worth of flow to a root set joins it.
 * Vertices are taken depth first from the root, so paths are short. A vertex that
 * cannot has found a small cut. Its side is offered as a candidate, and later swept
 * as a region of its own from a random root. Flows stay inside a region, which can
 * only understate connectivity. The sweep stops once it is doing worse than orderings would.
 *
 * A side that blocks a flow to the sink is fenced: no answer crosses it, so each edge
 * across counts as an edge to the sink, at both its ends.
 */
#include "exact/sweep/sweep.h"

#include "base/container/random.h"
#include "exact/sweep/sources.h"

#define NO_VERTEX (-1)

typedef struct Sweep
{
	const Graph *graph;
	Search *search;
	Paths flow;
	Sources sources;
	int64_t work_per_merge;
	int64_t tied_vertices; /* on sides whose value was the bound */

	int *region; /* the vertices of the region in hand */
	int region_size;
	int root;
	Weight root_outlet; /* the outlets of its root set, up to the threshold */
	bool root_is_sink;
	int *joined; /* the vertices of its root set */
	int njoined;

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
outlet_of(Sweep *sweep, int vertex)
{
	const Graph *graph = sweep->graph;
	Weight outlet = graph->to_sink[vertex];

	if (sweep->cell == NULL)
		return outlet;
	effort_spend(&sweep->flow.effort, graph_arc_count(graph, vertex));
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
		Weight degree = sweep->graph->degree[v];
		Weight relief = degree >= threshold ? GREATER(threshold - half_of(degree), 0) : 0;

		host_tick_at(i);
		if (!paths_is_open(&sweep->flow, v))
			continue;
		paths_add_drain(&sweep->flow, v, outlet_of(sweep, v));
		paths_reduce_slack(&sweep->flow, v, relief);
	}
}

static bool
is_root_infeasible(const Sweep *sweep)
{
	Search *search = sweep->search;

	return !family_admits_union(search->family, search->groups, sweep->joined, sweep->njoined,
	                            false);
}

/* The next source is one of these neighbours. */
PREFETCHER void
prefetch_neighbours(const Sweep *sweep, int vertex)
{
	const FlowNode *node = &sweep->flow.nodes[vertex];

	for (int a = node->first; a < LESSER(node[1].first, node->first + FLOW_PREFETCH_ARCS); a++)
	{
		int head = LESSER(sweep->flow.arcs[a].head, sweep->search->sink);

		__builtin_prefetch(&sweep->graph->degree[head]);
		__builtin_prefetch(&sweep->graph->to_sink[head]);
		__builtin_prefetch(&sweep->search->parent[head]);
	}
}

static void
join_root(Sweep *sweep, int vertex)
{
	Search *search = sweep->search;
	int merges = search->merges;

	prefetch_neighbours(sweep, vertex);
	search_merge(search, sweep->root, vertex);
	sweep->flow.effort_limit += (search->merges - merges) * sweep->work_per_merge;
	sources_absorb(&sweep->sources, vertex, search->threshold);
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
value_of_searched_side(Sweep *sweep)
{
	const Graph *graph = sweep->graph;
	Paths *flow = &sweep->flow;
	Weight value = 0;

	for (int i = 0; i < paths_side_size(flow); i++)
	{
		int v = paths_side_node(flow, i);

		effort_spend(&flow->effort, 1 + graph_arc_count(graph, v));
		value = LESSER(value + graph->to_sink[v], WEIGHT_LIMIT);
		for (int a = graph->first[v]; a < graph->first[v + 1]; a++)
			if (!paths_side_holds(flow, graph->arcs[a].head) &&
			    paths_runs(flow, v, graph->arcs[a].head))
				value = LESSER(value + graph->arcs[a].weight, WEIGHT_LIMIT);
	}
	return value;
}

/*
 * The side must be a true minimum cut against the sink. Flows understate that where a side has been
 * closed, or the region lies in a larger cell. In a hypergraph, its nets would count once a pin.
 */
static bool
may_fence(const Sweep *sweep)
{
	return sweep->is_whole_cell && sweep->root_is_sink;
}

static void
fence_side(Sweep *sweep, const int *side, int size)
{
	if (sweep->cell == NULL)
		sweep->cell = NEW_ZEROED(int, sweep->flow.n);
	sweep->ncells++;
	for (int i = 0; i < size; i++)
	{
		sweep->cell[side[i]] = sweep->ncells;
		sources_absorb(&sweep->sources, side[i], sweep->search->threshold);
	}
}

/* No flow can leave the side that a blocked search reached, so closing it loses no path. */
static void
set_side_aside(Sweep *sweep)
{
	Paths *flow = &sweep->flow;
	Search *search = sweep->search;
	int size = paths_side_size(flow);
	int64_t work = flow->effort.spent;
	Weight value = value_of_searched_side(sweep);
	bool fences = may_fence(sweep);

	/*
	 * A fence round half of a region or less is progress, and earns free work. Any other side costs
	 * some. That goes by its vertices, since the more arcs they have, the longer orderings take
	 * too.
	 */
	flow->effort_limit += fences && size <= sweep->region_size / 2
	                          ? FREE_PASSES * (flow->effort.spent - work)
	                          : -BLOCKED_STEPS * (int64_t) size;
	RESERVE(sweep->waiting, sweep->waiting_capacity, sweep->nwaiting + size + 1);

	int *side = sweep->waiting + sweep->nwaiting;
	int nvertices = 0;

	/* The vertices go first, and the hyperedges' nodes after them. */
	for (int i = 0, end = size; i < size; i++)
	{
		int node = paths_side_node(flow, i);

		host_tick_at(i);
		side[node < flow->nvertices ? nvertices++ : --end] = node;
		paths_close(flow, node);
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
can_send_enough(Sweep *sweep, int vertex)
{
	Weight unusable = sweep->root_is_sink ? 0 : outlet_of(sweep, vertex) - sweep->root_outlet;

	return sweep->graph->degree[vertex] - GREATER(unusable, 0) >= sweep->search->threshold;
}

/* `root` is a vertex of the region, or the sink. */
static void
open_region(Sweep *sweep, int root)
{
	Search *search = sweep->search;

	paths_open(&sweep->flow, sweep->region, sweep->region_size, search->threshold);
	sources_start(&sweep->sources, sweep->region, sweep->region_size);
	sweep->root = root;
	sweep->root_is_sink = false;
	sweep->root_outlet = 0;
	sweep->njoined = 0;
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

/*
 * The root set may have become infeasible since it was last asked. If so the next side can be
 * fenced, where otherwise each piece of it would cost a pass over all the rest.
 */
static bool
restart_from_sink(Sweep *sweep)
{
	Search *search = sweep->search;

	if (sweep->root_is_sink || !sweep->is_whole_cell || !is_root_infeasible(sweep))
		return false;
	search_merge(search, search->sink, sweep->root);
	open_region(sweep, search->sink);
	return true;
}

/* A set that separates the source from the root set holds one of them, and pays its outlet. */
static Weight
flow_needed(Sweep *sweep, int source)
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
	int nblocked = 0; /* sources in a row */
	int v;

	open_region(sweep, root);
	for (Turn turn; (turn = sources_next(&sweep->sources, &v)) != TURN_NONE;)
	{
		FlowResult result = FLOW_ARRIVED;

		if (turn != TURN_READY && !can_send_enough(sweep, v))
			continue;
		if (turn != TURN_READY && search_find(search, v) != search_find(search, sweep->root))
			result = sources_push(&sweep->sources, v, flow_needed(sweep, v));

		/* A blocked flow stays. Unless it is fenced, it may block its neighbours one by one. */
		if (turn != TURN_READY)
			nblocked = result == FLOW_BLOCKED && !may_fence(sweep) ? nblocked + 1 : 0;
		if (result == FLOW_BLOCKED && nblocked > 1)
			sources_detour(&sweep->sources);
		if (result == FLOW_ARRIVED)
			join_root(sweep, v);
		else if (result == FLOW_BLOCKED && !restart_from_sink(sweep))
			set_side_aside(sweep);
		if (result == FLOW_GAVE_UP || search->held_by_ties)
			return false;
	}
	for (int i = 0; i < sweep->region_size; i++)
	{
		host_tick_at(i);
		paths_close(flow, sweep->region[i]);
	}
	return true;
}

/* The sink if it can take the threshold's worth of flow, else the heaviest vertex. */
static int
first_root(const Graph *graph, const Search *search)
{
	Weight sink_value = 0;
	int heaviest = NO_VERTEX;

	for (int v = 0; v < graph->n && sink_value < search->threshold; v++)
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
		    (heaviest == NO_VERTEX || graph->degree[v] > graph->degree[heaviest]))
			heaviest = v;
	}
	return sink_value >= search->threshold || heaviest == NO_VERTEX ? search->sink : heaviest;
}

/* A lower threshold gives the next ordering a better chance, at less cost than a sweep. */
bool
sweep_is_due(Search *search, Weight earlier_threshold)
{
	if (search->merges >= search->sink / STALL_RATIO || search->threshold < earlier_threshold)
		return false;
	search->held_by_ties = search_may_drop_ties(search) && search->nties > search->sink / 8;
	return !search->held_by_ties;
}

/*
 * The first flows may be far dearer than the rest, and are lost when a sweep stops. Growth lets it
 * get past them, and ends before it could pass what orderings alone may take.
 */
static int64_t
free_passes(const Graph *graph, const Search *search)
{
	int64_t passes = FREE_PASSES;

	for (int i = 0; i < search->nfruitless_sweeps && passes < graph->n; i++)
		passes *= RETRY_GROWTH;
	return passes < graph->n ? passes : FREE_PASSES;
}

int64_t
sweep_graph(const Graph *graph, Search *search)
{
	int n = graph->n;
	int64_t pass_work = graph_size(graph);
	Sweep sweep = {.graph = graph,
	               .search = search,
	               .flow = paths_create(graph, search->sink),
	               .work_per_merge = ORDERING_PASSES * pass_work / (search->merges + 1),
	               .region = identity_array(n),
	               .region_size = n,
	               .is_whole_cell = n == search->sink,
	               .joined = NEW_ARRAY(int, n)};
	int root = first_root(graph, search);

	sweep.sources = (Sources){&sweep.flow, &search->seed};
	sweep.flow.effort_limit = free_passes(graph, search) * pass_work;
	while (sweep_region(&sweep, root) && sweep.nwaiting > 0)
	{
		int size = sweep.waiting[--sweep.nwaiting];

		sweep.is_whole_cell = size < 0;
		sweep.region_size = size < 0 ? -size : size;
		sweep.nwaiting -= sweep.region_size;
		memcpy(sweep.region, sweep.waiting + sweep.nwaiting, sweep.region_size * sizeof(int));
		root = sweep.region[0];
	}
	search->nfruitless_sweeps +=
		sweep.flow.effort.spent > sweep.flow.effort_limit && search->merges < n / STALL_RATIO;
	host_free(sweep.cell);
	sources_destroy(&sweep.sources);
	paths_destroy(&sweep.flow);
	host_free(sweep.region);
	host_free(sweep.joined);
	host_free(sweep.waiting);
	return sweep.flow.effort.spent;
}
