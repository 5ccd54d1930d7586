/*
 * Augmenting paths from a source to a root set that only grows.
 *
 * Flow is never taken back. Once its source has joined the root set it is a
 * circulation, which changes no cut, and its reverse arcs give the next source
 * short paths. Arcs into the root set are summed by vertex as a "drain", so a
 * search ends one step early and never reads the root set's arcs.
 */
#include "cut/flow.h"

/* After a path is found, a search goes on for as long again, and this much more. */
#define SEARCH_PATIENCE 8

Flow
flow_create(const Graph *graph)
{
	int n = graph->base.n;
	int *next = host_copy(graph->first, n + 1, sizeof(int));
	Flow flow = {.n = n,
	             .nodes = NEW_ARRAY(FlowNode, n + 1),
	             .arcs = NEW_ZEROED(FlowArc, graph->first[n]),
	             .tree = NEW_ARRAY(FlowStep, n),
	             .ready = NEW_ARRAY(int, n),
	             .work_limit = INT64_MAX};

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

			flow.arcs[forward] = (FlowArc){arc.weight, arc.head, backward};
			flow.arcs[backward] = (FlowArc){arc.weight, v, forward};
		}
	}
	flow.nodes[n] = (FlowNode){.first = graph->first[n], .mark = FLOW_CLOSED};
	host_free(next);
	return flow;
}

void
flow_destroy(Flow *flow)
{
	host_free(flow->nodes);
	host_free(flow->arcs);
	host_free(flow->tree);
	host_free(flow->ready);
}

/* The residuals of an arc and its twin always add up to twice the weight. */
static inline Weight
arc_weight(const Flow *flow, const FlowArc *arc)
{
	return (arc->residual + flow->arcs[arc->twin].residual) / 2;
}

void
flow_open(Flow *flow, const int *vertices, int count, Weight slack)
{
	flow->nready = 0;
	for (int i = 0; i < count; i++)
	{
		FlowNode *node = &flow->nodes[vertices[i]];

		host_tick(1 + node[1].first - node->first);
		*node = (FlowNode){.slack = slack, .first = node->first};
		for (int a = node->first; flow->mark > 0 && a < node[1].first; a++)
		{
			FlowArc *arc = &flow->arcs[a];

			arc->residual = flow->arcs[arc->twin].residual = arc_weight(flow, arc);
		}
	}
}

void
flow_absorb(Flow *flow, int vertex)
{
	FlowNode *node = &flow->nodes[vertex];

	host_tick(1 + node[1].first - node->first);
	node->mark = FLOW_CLOSED;
	for (int a = node->first; a < node[1].first; a++)
	{
		const FlowArc *arc = &flow->arcs[a];

		if (!flow_is_open(flow, arc->head))
			continue;
		flow->nodes[arc->head].drain += flow->arcs[arc->twin].residual;
		flow_reduce_slack(flow, arc->head, arc_weight(flow, arc));
	}
}

/* Sends what it can, up to `amount`, down the tree to a step and into its drain. */
static Weight
augment(Flow *flow, int step, Weight amount)
{
	const FlowStep *tree = flow->tree;
	FlowNode *end = &flow->nodes[tree[step].vertex];
	int length = 1;

	amount = LESSER(amount, end->drain);
	for (int at = step; at > 0 && amount > 0; at = tree[at].parent, length++)
		amount = LESSER(amount, flow->arcs[tree[at].arc].residual);
	host_tick(length);
	end->drain -= amount;
	for (int at = step; at > 0 && amount > 0; at = tree[at].parent)
	{
		FlowArc *arc = &flow->arcs[tree[at].arc];

		arc->residual -= amount;
		flow->arcs[arc->twin].residual += amount;
	}
	return amount;
}

static uint32_t
fresh_mark(Flow *flow)
{
	if (flow->mark == FLOW_CLOSED - 1)
	{
		for (int v = 0; v < flow->n; v++)
			if (flow_is_open(flow, v))
				flow->nodes[v].mark = 0;
		flow->mark = 0;
	}
	return ++flow->mark;
}

/* One breadth-first search, which may find many paths. Returns what it sent. */
static Weight
search_paths(Flow *flow, int source, Weight amount)
{
	FlowNode *nodes = flow->nodes;
	FlowStep *tree = flow->tree;
	uint32_t mark = fresh_mark(flow);
	int size = 1;
	int64_t size_limit = INT64_MAX;

	tree[0] = (FlowStep){.vertex = source};
	nodes[source].mark = mark;

	Weight sent = augment(flow, 0, amount);

	for (int at = 0; at < size && size < size_limit && sent < amount; at++)
	{
		const FlowNode *node = &nodes[tree[at].vertex];
		int end = node[1].first;

		if (at > 0 && flow->arcs[tree[at].arc].residual == 0)
			continue;
		host_tick(1 + end - node->first);
		for (int a = node->first; a < end; a++)
		{
			int head = flow->arcs[a].head;

			if (flow->arcs[a].residual == 0 || nodes[head].mark >= mark)
				continue;
			nodes[head].mark = mark;
			tree[size++] = (FlowStep){head, at, a};
			if (nodes[head].drain == 0)
				continue;

			Weight more = augment(flow, size - 1, amount - sent);

			sent += more;
			if (more > 0)
				size_limit = 2 * (int64_t) size + SEARCH_PATIENCE;
			if (sent == amount || (at > 0 && flow->arcs[tree[at].arc].residual == 0))
				break;
		}
	}
	flow->tree_size = size;
	return sent;
}

FlowResult
flow_push(Flow *flow, int source, Weight amount)
{
	while (amount > 0)
	{
		if (host_counters.work > flow->work_limit)
			return FLOW_GAVE_UP;

		Weight sent = search_paths(flow, source, amount);

		if (sent == 0)
			return FLOW_BLOCKED;
		amount -= sent;
	}
	return FLOW_ARRIVED;
}
