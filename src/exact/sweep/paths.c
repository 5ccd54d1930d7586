/*
 * The residual network for flows from one source after another to a root set that only grows.
 *
 * Flow need not be taken back. Once its source has joined the root set it is a
 * circulation, which changes no cut, and its reverse arcs give the next source
 * short paths. Arcs into the root set are summed by vertex as a "drain", so a
 * search ends one step early and never reads the root set's arcs.
 */
#include "exact/sweep/paths.h"

Paths
paths_create(const Graph *graph, int nvertices)
{
	int n = graph->n;
	int *next = host_copy(graph->first, n + 1, sizeof(int));
	Paths flow = {.n = n,
	              .nvertices = nvertices,
	              .nodes = NEW_ARRAY(FlowNode, n + 1),
	              .arcs = NEW_ZEROED(FlowArc, graph->first[n]),
	              .tree = NEW_ARRAY(FlowStep, n + 1),
	              .put_off = NEW_ARRAY(int, n),
	              .hub_arcs = HUB_RATIO * GREATER(graph->first[n] / (n + 1) + 1, MIN_MEAN_ARCS),
	              .ready = NEW_ARRAY(int, n),
	              .effort_limit = INT64_MAX};

	for (int v = 0; v < n; v++)
	{
		host_tick(1 + graph_arc_count(graph, v));
		flow.nodes[v] = (FlowNode){.first = graph->first[v], .mark = FLOW_CLOSED};
		for (int a = graph->first[v]; a < graph->first[v + 1]; a++)
		{
			Arc arc = graph->arcs[a];

			if (arc.head < v)
				continue;

			int forward = next[v]++;
			int backward = next[arc.head]++;

			flow.arcs[forward] =
				(FlowArc){paths_runs(&flow, v, arc.head) ? arc.weight : 0, arc.head, backward};
			flow.arcs[backward] =
				(FlowArc){paths_runs(&flow, arc.head, v) ? arc.weight : 0, v, forward};
		}
	}
	flow.nodes[n] = (FlowNode){.first = graph->first[n], .mark = FLOW_CLOSED};
	host_free(next);
	return flow;
}

void
paths_destroy(Paths *flow)
{
	host_free(flow->nodes);
	host_free(flow->arcs);
	host_free(flow->tree);
	host_free(flow->flooded);
	host_free(flow->put_off);
	host_free(flow->ready);
}

/* The residuals of an arc and its twin always add up to their capacities. */
static inline Weight
both_ways(const Paths *flow, const FlowArc *arc)
{
	return arc->residual + flow->arcs[arc->twin].residual;
}

static void
clear_flow(Paths *flow, int tail, FlowArc *arc)
{
	Weight total = both_ways(flow, arc);

	if (!paths_runs(flow, tail, arc->head))
		arc->residual = 0;
	else
		arc->residual = paths_runs(flow, arc->head, tail) ? total / 2 : total;
	flow->arcs[arc->twin].residual = total - arc->residual;
}

void
paths_open(Paths *flow, const int *vertices, int count, Weight slack)
{
	flow->nready = 0;
	for (int i = 0; i < count; i++)
	{
		FlowNode *node = &flow->nodes[vertices[i]];

		effort_spend(&flow->effort, 1 + node[1].first - node->first);
		*node =
			(FlowNode){.slack = vertices[i] < flow->nvertices ? slack : 0, .first = node->first};
		for (int a = node->first; flow->mark > 0 && a < node[1].first; a++)
			clear_flow(flow, vertices[i], &flow->arcs[a]);
	}
}

void
paths_absorb(Paths *flow, int vertex)
{
	FlowNode *node = &flow->nodes[vertex];

	effort_spend(&flow->effort, 1 + node[1].first - node->first);
	node->mark = FLOW_CLOSED;
	for (int a = node->first; a < node[1].first; a++)
	{
		const FlowArc *arc = &flow->arcs[a];

		if (!paths_is_open(flow, arc->head))
			continue;
		flow->nodes[arc->head].drain += flow->arcs[arc->twin].residual;
		paths_reduce_slack(flow, arc->head, both_ways(flow, arc) / 2);
	}
}

bool
paths_take_back(Paths *flow)
{
	const Journal *journal = flow->journal;

	if (journal->count > journal->room)
		return false;
	for (size_t i = journal->count; i-- > 0;)
	{
		Sending sent = journal->entries[i];

		host_tick_at(i);
		if (sent.arc < 0)
			flow->nodes[~sent.arc].drain += sent.amount;
		else
		{
			flow->arcs[sent.arc].residual += sent.amount;
			flow->arcs[flow->arcs[sent.arc].twin].residual -= sent.amount;
		}
	}
	return true;
}
