/* Hands one flow to the push-relabel engine, which sends it backwards from the drains. */
#include "exact/sweep/paths.h"

#include "exact/flow/residual.h"

static Residual
reversed(const Paths *flow)
{
	int n = flow->n;
	Residual net = {n, NEW_ARRAY(ResidualNode, n + 1), NEW_ARRAY(ResidualArc, flow->nodes[n].first),
	                NEW_ZEROED(int, n), NEW_ARRAY(int, n + 1)};

	for (int v = 0; v <= n; v++)
	{
		const FlowNode *node = &flow->nodes[v];

		net.nodes[v] = (ResidualNode){node->drain, node->first};
		if (!paths_is_open(flow, v))
			continue;
		host_tick(1 + node[1].first - node->first);
		for (int a = node->first; a < node[1].first; a++)
		{
			const FlowArc *arc = &flow->arcs[a];
			bool is_open = paths_is_open(flow, arc->head);

			net.arcs[a] = is_open ? (ResidualArc){flow->arcs[arc->twin].residual, arc->head,
			                                      arc->twin, arc->residual > 0}
			                      : (ResidualArc){0, v, a, false};
		}
	}
	return net;
}

FlowResult
paths_test(Paths *flow, int source, Weight amount)
{
	Residual net = reversed(flow);
	int *nodes = NEW_ARRAY(int, flow->n);
	int count = 0;

	for (int v = 0; v < flow->n; v++)
	{
		host_tick_at(v);
		nodes[count] = v;
		count += paths_is_open(flow, v);
	}
	net.nodes[source].excess -= amount;
	flow->tree_size = residual_settle(&net, nodes, count);
	paths_fresh_mark(flow);
	for (int at = 0; at < flow->tree_size; at++)
	{
		host_tick_at(at);
		flow->tree[at].vertex = nodes[at];
		flow->nodes[nodes[at]].mark = flow->mark;
	}
	residual_destroy(&net);
	host_free(nodes);
	return flow->tree_size > 0 ? FLOW_BLOCKED : FLOW_ARRIVED;
}
