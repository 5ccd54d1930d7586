/*
 * Each vertex in turn tries to send its need to the sink: its degree, or that of its heaviest
 * neighbour if that is less. An extreme set that holds it is connected, and so is worth less than
 * that. If the flow arrives, there is none. If not, no extreme set crosses or holds the smallest
 * side that blocks it. Either way, that part joins the sink.
 */
#include "exact/extreme/candidates.h"
#include "exact/sweep/sources.h"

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
	Sources sources;
	bool follows;   /* sources lie beside the latest, to use its flow */
	int64_t credit; /* for heavy sources */
	uint64_t seed;
} Blocker;

static void
absorb(Blocker *blocker, int vertex)
{
	if (blocker->follows)
		sources_absorb(&blocker->sources, vertex, blocker->need[vertex]);
	else
		paths_absorb(&blocker->flow, vertex);
}

static void
sink_part(Blocker *blocker, const int *vertices, int count)
{
	for (int i = 0; i < count; i++)
	{
		host_tick_at(i);
		paths_close(&blocker->flow, vertices[i]);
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
	int *vertices = identity_array(graph->n);

	paths_open(&blocker->flow, vertices, graph->n, 0);
	for (int v = 0; v < graph->n; v++)
	{
		Weight heaviest = 1;

		host_tick(1);
		for (int a = graph->first[v]; a < graph->first[v + 1] && heaviest < graph->degree[v]; a++)
			heaviest = GREATER(heaviest, graph->degree[graph->arcs[a].head]);
		blocker->need[v] = LESSER(graph->degree[v], heaviest);
		paths_set_slack(&blocker->flow, v, LESSER(half_of(graph->degree[v]), heaviest));
		paths_add_drain(&blocker->flow, v, graph->to_sink[v]);
	}
	host_free(vertices);
}

/* Light vertices first, since a small sink can take only a small flow. */
static int *
open_vertices_by_need(const Blocker *blocker, int *count)
{
	Keyed *keyed = NEW_ARRAY(Keyed, blocker->graph->n);

	*count = 0;
	for (int v = 0; v < blocker->graph->n; v++)
	{
		host_tick_at(v);
		if (paths_is_open(&blocker->flow, v))
			keyed[(*count)++] = (Keyed){weight_sort_key(blocker->need[v]), v};
	}
	sort_keyed(keyed, *count);

	int *order = NEW_ARRAY(int, *count);

	for (int i = 0; i < *count; i++)
		order[i] = keyed[i].item;
	host_free(keyed);
	return order;
}

/* Passes over those that are too heavy for now. Returns -1 when none is open. */
static int
next_source(Blocker *blocker, bool *is_heavy)
{
	int lightest = sources_first_open(&blocker->sources);

	for (int source; lightest >= 0;)
	{
		Turn turn = sources_next(&blocker->sources, &source);
		Weight least = blocker->need[lightest];

		ASSERT(turn != TURN_NONE);
		blocker->follows &= turn != TURN_IN_ORDER;
		*is_heavy = turn != TURN_IN_ORDER && blocker->need[source] - least > least / HEAVY_MARGIN;
		if (!*is_heavy ||
		    (turn == TURN_TOUCHED && blocker->credit > 0 && blocker->need[source] / 2 <= least))
			return source;
		sources_end_detour(&blocker->sources);
	}
	return -1;
}

bool
add_blocking_parts(const Graph *graph, SetList *parts, Effort *effort, int64_t limit)
{
	Blocker blocker = {graph, paths_create(graph, graph->n), NEW_ARRAY(Weight, graph->n)};
	Paths *flow = &blocker.flow;
	FlowResult result = FLOW_ARRIVED;
	bool is_heavy;
	int count;

	flow->effort_limit = limit - effort->spent;
	open_vertices(&blocker);
	sink_part(&blocker, parts->members, (int) parts->nmembers);

	int *order = open_vertices_by_need(&blocker, &count);

	blocker.sources = (Sources){flow, &blocker.seed};
	sources_start(&blocker.sources, order, count);
	for (int source; result != FLOW_GAVE_UP && (source = next_source(&blocker, &is_heavy)) >= 0;)
	{
		int64_t before = flow->effort.spent;

		result = sources_push(&blocker.sources, source, blocker.need[source]);

		int64_t steps = flow->effort.spent - before;

		blocker.credit += is_heavy ? -steps : steps;
		if (!blocker.follows)
			blocker.follows = steps > COSTLY_PUSH * (int64_t) graph_arc_count(graph, source);
		if (result == FLOW_BLOCKED)
		{
			int *side = set_list_append(parts, paths_side_size(flow), (Value){0});

			for (int at = 0; at < paths_side_size(flow); at++)
				side[at] = paths_side_node(flow, at);
			sink_part(&blocker, side, paths_side_size(flow));
		}
		else
			sink_part(&blocker, &source, 1);
	}
	effort->spent += flow->effort.spent;
	host_free(blocker.need);
	host_free(order);
	sources_destroy(&blocker.sources);
	paths_destroy(flow);
	return result != FLOW_GAVE_UP;
}
