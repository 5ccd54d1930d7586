/*
 * While the root set is sparse, a breadth-first search reads a large part of the graph, and a flow
 * takes many. Here those searches stay small: the compass finds far drains, and a hub's flow leaves
 * by one arc at a time.
 */
#include "exact/sweep/remote.h"

static int
count_arcs(const Paths *flow, int node)
{
	return flow->nodes[node + 1].first - flow->nodes[node].first;
}

/* Where paths carry only scraps, the compass leaves the rest to floods. */
static FlowResult
send_near_or_far(Compass *compass, int source, Weight *left)
{
	Paths *flow = compass->flow;
	int64_t narcs = count_arcs(flow, source);
	FlowResult result = paths_send(flow, source, left, NEAR_SEARCH + NEAR_PER_ARC * narcs);
	Weight half = *left / 2;

	if (result != FLOW_GAVE_UP)
		return result;
	for (int64_t npaths = 0; *left > 0 && npaths < PATHS_AN_ARC * narcs; npaths++)
	{
		if (flow->effort.spent > flow->effort_limit)
			return FLOW_GAVE_UP;
		if (compass_send(compass, source, left) == FLOW_BLOCKED)
			return FLOW_BLOCKED;
		if (*left <= half)
		{
			half = *left / 2;
			npaths = 0;
		}
	}
	return paths_send(flow, source, left, INT64_MAX);
}

/* It ends once the neighbours that were blocked have cost more than the others. */
static void
send_through_neighbours(Compass *compass, int hub, Weight *left)
{
	Paths *flow = compass->flow;
	FlowNode *node = &flow->nodes[hub];
	int64_t credit = count_arcs(flow, hub);

	flow->tree[0] = (FlowStep){.vertex = hub};
	*left -= paths_augment(flow, 0, *left);
	paths_close(flow, hub);
	for (int a = node->first; *left > 0 && credit > 0 && a < node[1].first; a++)
	{
		int head = flow->arcs[a].head;
		Weight share = LESSER(flow->arcs[a].residual, *left);
		Weight unsent = share;
		int64_t before = flow->effort.spent;

		effort_spend(&flow->effort, 1);
		if (!paths_is_open(flow, head))
			continue;

		bool has_arrived = send_near_or_far(compass, head, &unsent) == FLOW_ARRIVED;

		credit += (has_arrived ? 1 : -1) * (flow->effort.spent - before);
		paths_shift(flow, a, share - unsent);
		*left -= share - unsent;
	}
	node->mark = 0;
}

FlowResult
remote_push(Compass *compass, int source, Weight amount)
{
	if (count_arcs(compass->flow, source) > MANY_ARCS)
		send_through_neighbours(compass, source, &amount);
	return send_near_or_far(compass, source, &amount);
}
