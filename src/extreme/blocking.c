/*
 * Each vertex in turn tries to send its need to the sink: its degree, or that of its heaviest
 * neighbour if that is less. An extreme set that holds it is connected, and so is worth less than
 * that. If the flow arrives, there is none. If not, no extreme set crosses or holds the smallest
 * side that blocks it. Either way, that part joins the sink.
 */
#include "core/random.h"
#include "extreme/extreme.h"
#include "sweep/paths.h"

/* A push of this much work for each arc of its source is worth building on. */
#define COSTLY_PUSH 256

/*
 * A source is heavy if it needs this share more than the lightest. A small sink may take such a
 * flow only by long ways, so heavy sources go early only for as much work as the others have had.
 */
#define HEAVY_MARGIN 4

typedef struct Blocker
{
	const Graph *graph;
	Paths flow;
	Weight *need;
	Keyed *sources; /* light vertices first, since a small sink can take only a small flow */
	int nsources;
	int next;
	bool follows;   /* sources lie beside the latest, and flows stay in place for them */
	int64_t credit; /* for heavy sources */
	uint64_t seed;
} Blocker;

static void
absorb(Blocker *blocker, int vertex)
{
	paths_absorb(&blocker->flow, vertex);
	if (blocker->follows)
		paths_touch(&blocker->flow, vertex, blocker->need[vertex] / STRONG_RATIO);
}

static void
sink_part(Blocker *blocker, const int *vertices, int count)
{
	for (int i = 0; i < count; i++)
	{
		host_tick_at(i);
		blocker->flow.nodes[vertices[i]].mark = FLOW_CLOSED;
	}
	for (int i = 0; i < count; i++)
		absorb(blocker, vertices[i]);
	for (int ready; (ready = paths_next_ready(&blocker->flow)) >= 0;)
		absorb(blocker, ready);
}

/* A vertex with half its weight on the sink, or its need, joins it without a flow. */
static void
open_vertices(Blocker *blocker)
{
	const Graph *graph = blocker->graph;
	int *vertices = identity_array(graph->base.n);

	paths_open(&blocker->flow, vertices, graph->base.n, 0);
	for (int v = 0; v < graph->base.n; v++)
	{
		Weight heaviest = 1;

		host_tick(1);
		for (int a = graph->first[v]; a < graph->first[v + 1] && heaviest < graph->base.value[v];
		     a++)
			heaviest = GREATER(heaviest, graph->base.value[graph->arcs[a].head]);
		blocker->need[v] = LESSER(graph->base.value[v], heaviest);
		blocker->flow.nodes[v].drain = graph->to_sink[v];
		blocker->flow.nodes[v].slack = LESSER(half_of(graph->base.value[v]), heaviest);
		paths_reduce_slack(&blocker->flow, v, graph->to_sink[v]);
	}
	host_free(vertices);
}

static void
sort_sources(Blocker *blocker)
{
	for (int v = 0; v < blocker->graph->base.n; v++)
	{
		host_tick_at(v);
		if (paths_is_open(&blocker->flow, v))
			blocker->sources[blocker->nsources++] = (Keyed){weight_sort_key(blocker->need[v]), v};
	}
	sort_keyed(blocker->sources, blocker->nsources);
}

static bool
is_heavy(const Blocker *blocker, int source)
{
	Weight lightest = blocker->need[blocker->sources[blocker->next].item];

	return blocker->need[source] - lightest > lightest / HEAVY_MARGIN;
}

/* Returns -1 when none is open. */
static int
next_source(Blocker *blocker)
{
	while (blocker->next < blocker->nsources)
	{
		int lightest = blocker->sources[blocker->next].item;
		int source = lightest;
		bool may_be_heavy = blocker->credit > 0;

		host_tick(1);
		if (!paths_is_open(&blocker->flow, lightest))
			blocker->next++;
		else if (paths_wants_detour(&blocker->flow))
		{
			int ahead = random_below(&blocker->seed, blocker->nsources - blocker->next);

			source = blocker->sources[blocker->next + ahead].item;
			may_be_heavy = false;
		}
		else if ((source = paths_next_touched(&blocker->flow)) < 0)
		{
			source = lightest;
			blocker->follows = false;
		}
		if (paths_is_open(&blocker->flow, source) &&
		    (!is_heavy(blocker, source) ||
		     (may_be_heavy && blocker->need[source] / 2 <= blocker->need[lightest])))
			return source;
	}
	return -1;
}

bool
add_blocking_parts(const Graph *graph, SetList *parts, int64_t work_limit)
{
	int n = graph->base.n;
	Blocker blocker = {graph, paths_create(graph, n), NEW_ARRAY(Weight, n), NEW_ARRAY(Keyed, n)};
	Paths *flow = &blocker.flow;
	FlowResult result = FLOW_ARRIVED;

	flow->work_limit = work_limit;
	open_vertices(&blocker);
	sink_part(&blocker, parts->members, (int) parts->nmembers);
	sort_sources(&blocker);
	for (int source; result != FLOW_GAVE_UP && (source = next_source(&blocker)) >= 0;)
	{
		int64_t before = host_counters.work;

		result = paths_push(flow, source, blocker.need[source]);
		blocker.credit += (is_heavy(&blocker, source) ? -1 : 1) * (host_counters.work - before);
		if (!blocker.follows && !paths_take_back(flow))
			blocker.follows = host_counters.work - before >
			                  COSTLY_PUSH * (int64_t) graph_arc_count(graph, source);
		if (result == FLOW_BLOCKED)
		{
			int *side = set_list_append(parts, flow->tree_size, (Value){0});

			for (int at = 0; at < flow->tree_size; at++)
				side[at] = flow->tree[at].vertex;
			sink_part(&blocker, side, flow->tree_size);
		}
		else
			sink_part(&blocker, &source, 1);
		if (blocker.follows)
			paths_keep(flow);
	}
	host_free(blocker.need);
	host_free(blocker.sources);
	paths_destroy(flow);
	return result != FLOW_GAVE_UP;
}
