/*
 * A graph that has just lost a layer has its new light cuts beside the lost edges. Each end of one
 * is a suspect, and tries to send the threshold out of a ball around it. A side that blocks the
 * flow is peeled off, and makes new suspects. So a chain of layers costs about its own size, where
 * passes over the whole graph would cost that much for each layer (after Chechik et al.).
 *
 * A suspect that passes is tried again in a larger ball, once no smaller one is left to try.
 */
#include "exact/connect/peel.h"

#include "exact/sweep/paths.h"

/* The arcs in the smallest ball, and how each further size grows. */
#define LEAST_BALL 32
#define BALL_SHIFT 2
#define NSIZES 12

/*
 * The work that it may spend in vain: in passes over the graph, and over each side that it finds.
 */
#define VAIN_PASSES 4
#define EARNED_PASSES 256

typedef struct Peeler
{
	const Graph *graph;
	Weight threshold;
	Paths flow;
	int *side_of; /* by vertex; 0 until it is peeled */
	int nsides;
	NodeStack suspects[NSIZES]; /* by the size of their next ball */
	int *ball;
	bool *in_ball;
	int64_t credit;
} Peeler;

/* Breadth first, leaving out any vertex that would take it past `room` arcs. Returns its size. */
static int
grow_ball(Peeler *peeler, int centre, int64_t room)
{
	const Graph *graph = peeler->graph;
	int count = 1;

	peeler->in_ball[peeler->ball[0] = centre] = true;
	for (int at = 0; at < count; at++)
	{
		int v = peeler->ball[at];

		host_tick(1 + graph_arc_count(graph, v));
		peeler->credit -= 1 + graph_arc_count(graph, v);
		for (int a = graph->first[v]; a < graph->first[v + 1]; a++)
		{
			int head = graph->arcs[a].head;

			if (peeler->in_ball[head] || peeler->side_of[head] > 0 ||
			    graph_arc_count(graph, head) > room)
				continue;
			room -= graph_arc_count(graph, head);
			peeler->in_ball[peeler->ball[count++] = head] = true;
		}
	}
	return count;
}

/* If so, the flow's tree holds the side. */
static bool
is_blocked_in_ball(Peeler *peeler, int centre, int64_t room)
{
	const Graph *graph = peeler->graph;
	Paths *flow = &peeler->flow;
	int count = grow_ball(peeler, centre, room);

	paths_open(flow, peeler->ball, count, 0);
	for (const int *v = peeler->ball; v < peeler->ball + count; v++)
		for (const Arc *arc = graph->arcs + graph->first[*v];
		     arc < graph->arcs + graph->first[*v + 1]; arc++)
			if (!peeler->in_ball[arc->head] && peeler->side_of[arc->head] == 0)
				paths_add_drain(flow, *v, arc->weight);

	bool is_blocked = paths_push(flow, centre, peeler->threshold) == FLOW_BLOCKED;

	for (const int *v = peeler->ball; v < peeler->ball + count; v++)
	{
		peeler->in_ball[*v] = false;
		paths_close(flow, *v);
	}
	return is_blocked;
}

static void
peel_side(Peeler *peeler)
{
	const Graph *graph = peeler->graph;
	const Paths *flow = &peeler->flow;

	peeler->nsides++;
	for (int at = 0; at < paths_side_size(flow); at++)
		peeler->side_of[paths_side_node(flow, at)] = peeler->nsides;
	for (int at = 0; at < paths_side_size(flow); at++)
	{
		int v = paths_side_node(flow, at);

		host_tick(1 + graph_arc_count(graph, v));
		peeler->credit += EARNED_PASSES * (1 + (int64_t) graph_arc_count(graph, v));
		for (int a = graph->first[v]; a < graph->first[v + 1]; a++)
			if (peeler->side_of[graph->arcs[a].head] == 0)
				node_stack_push(&peeler->suspects[0], graph->arcs[a].head);
	}
}

static void
try_suspects(Peeler *peeler)
{
	int64_t narcs = peeler->graph->first[peeler->graph->n];

	for (int size = 0; size < NSIZES && peeler->credit > 0;)
	{
		NodeStack *stack = &peeler->suspects[size];
		int64_t room = (int64_t) LEAST_BALL << (BALL_SHIFT * size);

		if (stack->count == 0 || room > narcs / 2)
		{
			size++;
			continue;
		}

		int vertex = stack->nodes[--stack->count];

		host_tick(1);
		if (peeler->side_of[vertex] > 0)
			continue;
		if (graph_arc_count(peeler->graph, vertex) <= room &&
		    is_blocked_in_ball(peeler, vertex, room))
		{
			peel_side(peeler);
			peeler->credit = LESSER(peeler->credit, VAIN_PASSES * narcs);
			size = 0;
		}
		else if (size + 1 < NSIZES)
			node_stack_push(&peeler->suspects[size + 1], vertex);
	}
}

SetList
peel_light_sides(const Graph *graph, Weight threshold)
{
	int n = graph->n;
	Peeler peeler = {graph,
	                 threshold,
	                 paths_create(graph, n),
	                 NEW_ZEROED(int, n),
	                 .ball = NEW_ARRAY(int, n),
	                 .in_ball = NEW_ZEROED(bool, n),
	                 .credit = VAIN_PASSES * (int64_t) graph->first[n]};

	for (int v = 0; v < n; v++)
	{
		host_tick_at(v);
		if (graph->to_sink[v] > 0)
			node_stack_push(&peeler.suspects[0], v);
	}
	try_suspects(&peeler);

	SetList sides = sets_by_label(peeler.side_of, n, peeler.nsides + 1);

	for (int size = 0; size < NSIZES; size++)
		host_free(peeler.suspects[size].nodes);
	paths_destroy(&peeler.flow);
	host_free(peeler.side_of);
	host_free(peeler.ball);
	host_free(peeler.in_ball);
	return sides;
}
