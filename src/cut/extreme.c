/*
 * Finds candidates for the extreme sets by splitting the graph from the top down.
 *
 * A task is a set T, with everything else in the sink. Its minimal minimizers go
 * first: no feasible extreme set crosses or holds one. Then each vertex in turn
 * tries to send its whole degree to the sink. If it can, no extreme set but itself
 * holds it. If not, no extreme set crosses or holds the smallest side that blocks
 * it. Either way that part joins the sink, and each set found becomes a task.
 *
 * Each level of nesting costs a solve, which is near-linear in practice but has no
 * good bound. So tiny tasks, and all tasks once O(nm) work is spent, go to
 * min_degree.c, which keeps the whole within O(nm log n).
 */
#include "cut/extreme.h"

#include "core/random.h"
#include "cut/paths.h"

#define TINY_TASK 10

/* Vertex v of the graph is the element at order[start + v]. */
typedef struct Task
{
	Graph *graph;
	int start;
} Task;

typedef struct Splitter
{
	Family *family;
	Candidates candidates;
	Task *tasks; /* a stack; their sets are disjoint */
	int ntasks;
	size_t task_capacity;
	int *vertex_of; /* by element: scratch */
	int *position;  /* for graph_induced */
	int64_t work_limit;
} Splitter;

static void
sink_ready_vertices(Paths *flow)
{
	for (int ready; (ready = paths_next_ready(flow)) >= 0;)
		paths_absorb(flow, ready);
}

static void
sink_part(Paths *flow, const int *vertices, int count)
{
	for (int i = 0; i < count; i++)
	{
		host_tick_at(i);
		flow->nodes[vertices[i]].mark = FLOW_CLOSED;
	}
	for (int i = 0; i < count; i++)
		paths_absorb(flow, vertices[i]);
}

/* The minimal minimizers among the task's feasible proper subsets, as vertices of its graph. */
static SetList
cheapest_parts(Splitter *splitter, Task task)
{
	Family *family = splitter->family;
	const int *elements = splitter->candidates.order + task.start;
	int n = task.graph->base.n;
	int max_size = family->max_size;

	family->max_size = LESSER(max_size, n - 1);

	SetList parts = search_minimize(&task.graph->base, false, family, elements);

	family->max_size = max_size;
	for (int v = 0; v < n; v++)
	{
		host_tick_at(v);
		splitter->vertex_of[elements[v]] = v;
	}
	for (size_t i = 0; i < parts.nmembers; i++)
	{
		host_tick_at(i);
		parts.members[i] = splitter->vertex_of[parts.members[i]];
	}
	return parts;
}

/* A vertex with half its weight on the sink is in no extreme set, and needs no flow. */
static Paths
open_flow(const Graph *graph)
{
	int n = graph->base.n;
	int *vertices = identity_array(n);
	Paths flow = paths_create(graph, n);

	paths_open(&flow, vertices, n, 0);
	for (int v = 0; v < n; v++)
	{
		host_tick_at(v);
		flow.nodes[v].drain = graph->to_sink[v];
		flow.nodes[v].slack = half_of(graph->base.value[v]);
		paths_reduce_slack(&flow, v, graph->to_sink[v]);
	}
	host_free(vertices);
	return flow;
}

/* Light vertices go first, since a small sink can take only a small flow. */
static Keyed *
open_vertices_by_degree(const Graph *graph, const Paths *flow, int *count)
{
	Keyed *vertices = NEW_ARRAY(Keyed, graph->base.n);

	*count = 0;
	for (int v = 0; v < graph->base.n; v++)
	{
		host_tick_at(v);
		if (paths_is_open(flow, v))
			vertices[(*count)++] = (Keyed){weight_sort_key(graph->base.value[v]), v};
	}
	sort_keyed(vertices, *count);
	return vertices;
}

/* Adds the blocking sides to `parts`. Returns false if the work limit came first. */
static bool
add_blocking_parts(const Graph *graph, SetList *parts, int64_t work_limit)
{
	Paths flow = open_flow(graph);
	FlowResult result = FLOW_ARRIVED;
	uint64_t seed = 0;
	int count;

	flow.work_limit = work_limit;
	sink_part(&flow, parts->members, (int) parts->nmembers);
	sink_ready_vertices(&flow);

	Keyed *sources = open_vertices_by_degree(graph, &flow, &count);

	for (int i = 0; i < count && result != FLOW_GAVE_UP;)
	{
		int source =
			sources[paths_wants_detour(&flow) ? i + random_below(&seed, count - i) : i++].item;

		host_tick(1);
		if (!paths_is_open(&flow, source))
			continue;
		result = paths_push(&flow, source, graph->base.value[source]);
		paths_take_back(&flow);
		if (result == FLOW_BLOCKED)
		{
			int *side = set_list_append(parts, flow.tree_size, (Value){0});

			for (int at = 0; at < flow.tree_size; at++)
				side[at] = flow.tree[at].vertex;
			sink_part(&flow, side, flow.tree_size);
		}
		else
			paths_absorb(&flow, source);
		sink_ready_vertices(&flow);
	}
	host_free(sources);
	paths_destroy(&flow);
	return result != FLOW_GAVE_UP;
}

static void
push_task(Splitter *splitter, Graph *graph, int start)
{
	Span span = {.start = start, .size = graph->base.n};

	for (int v = 0; v < span.size; v++)
	{
		host_tick_at(v);
		span.value += graph->to_sink[v];
	}
	candidates_add(&splitter->candidates, span);
	RESERVE(splitter->tasks, splitter->task_capacity, splitter->ntasks + 1);
	splitter->tasks[splitter->ntasks++] = (Task){graph, start};
}

/* Makes each part a span and a task. A part keeps its vertices' order, and so their locality. */
static void
push_parts(Splitter *splitter, Task task, const SetList *parts)
{
	int n = task.graph->base.n;
	int *order = splitter->candidates.order + task.start;
	int *elements = host_copy(order, n, sizeof(int));
	int *bucket = NEW_ZEROED(int, n);

	for (int part = 0; part < parts->count; part++)
	{
		host_tick(parts->sets[part].size);
		for (int i = 0; i < parts->sets[part].size; i++)
			bucket[set_members(parts, part)[i]] = part + 1;
	}

	Buckets buckets = buckets_by_label(bucket, n, parts->count + 1);

	for (int at = 0; at < n; at++)
	{
		host_tick_at(at);
		order[at] = elements[buckets.items[at]];
	}
	for (int part = 0; part < parts->count; part++)
	{
		int first = buckets.first[part + 1];
		int size = parts->sets[part].size;

		if (size > 1)
			push_task(splitter,
			          graph_induced(task.graph, buckets.items + first, size, splitter->position),
			          task.start + first);
	}
	buckets_free(&buckets);
	host_free(bucket);
	host_free(elements);
}

static bool
split_task(Splitter *splitter, Task task)
{
	SetList parts = cheapest_parts(splitter, task);
	bool finished =
		parts.count == 0 || add_blocking_parts(task.graph, &parts, splitter->work_limit);

	if (finished)
		push_parts(splitter, task, &parts);
	set_list_free(&parts);
	return finished;
}

ExtremeSets
extreme_sets(const Network *network, Family *family, Engine engine)
{
	if (needs_wide_build(network))
		return extreme_sets_wide(network, family, engine);

	int n = network->nvertices;
	Graph *graph = graph_from_network(network);
	Weight *degree = host_copy(graph->base.value, n, sizeof(Weight));
	Splitter splitter = {.family = family,
	                     .candidates.order = identity_array(n),
	                     .vertex_of = NEW_ARRAY(int, n),
	                     .position = NEW_ZEROED(int, n),
	                     .work_limit = host_counters.work +
	                                   ((int64_t) n + 1000) * ((int64_t) graph->first[n] + n)};
	int tiny = engine == ENGINE_REFERENCE ? INT_MAX : engine == ENGINE_FLOWS ? 2 : TINY_TASK;

	push_task(&splitter, graph, 0);
	while (splitter.ntasks > 0)
	{
		Task task = splitter.tasks[--splitter.ntasks];

		if (task.graph->base.n <= tiny || host_counters.work > splitter.work_limit ||
		    !split_task(&splitter, task))
			min_degree_candidates(task.graph, &splitter.candidates, task.start);
		graph_destroy(task.graph);
	}

	ExtremeSets sets = nest_candidates(&splitter.candidates, degree, family);

	host_free(splitter.tasks);
	host_free(splitter.vertex_of);
	host_free(splitter.position);
	host_free(degree);
	return sets;
}
