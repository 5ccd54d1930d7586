/*
 * A search that heads for a far drain, where a breadth-first one would read all that is nearer.
 *
 * Each node is labelled with its distance to a drain, and the search reads the lowest label first.
 * A path counts as longer for each halving of what it can carry. Labels only set the order, so old
 * ones do no harm: they are renewed once searches have cost as much as that does.
 */
#include "exact/sweep/compass.h"

#define NONE (-1)
#define UNREACHED INT_MAX

/* An arc that the search may take. */
struct Lead
{
	int arc;
	int parent; /* a step */
	int halvings;
	int next; /* with the same rank */
};

void
compass_destroy(Compass *compass)
{
	host_free(compass->distance);
	host_free(compass->first);
	host_free(compass->leads);
}

static void
label_nodes(Compass *compass)
{
	Paths *flow = compass->flow;
	int64_t before = flow->effort.spent;
	int *queue = flow->put_off;
	int count = 0;

	effort_spend(&flow->effort, flow->n);
	for (int v = 0; v < flow->n; v++)
	{
		bool drains = paths_is_open(flow, v) && flow->nodes[v].drain > 0;

		host_tick_at(v);
		compass->distance[v] = drains || !paths_is_open(flow, v) ? 0 : UNREACHED;
		if (drains)
			queue[count++] = v;
	}
	for (int at = 0; at < count; at++)
	{
		const FlowNode *node = &flow->nodes[queue[at]];

		paths_prefetch(flow, queue + at, count - at);
		effort_spend(&flow->effort, 1 + node[1].first - node->first);
		for (const FlowArc *arc = flow->arcs + node->first; arc < flow->arcs + node[1].first; arc++)
			if (compass->distance[arc->head] == UNREACHED && flow->arcs[arc->twin].residual > 0)
			{
				compass->distance[arc->head] = compass->distance[queue[at]] + 1;
				queue[count++] = arc->head;
			}
	}
	compass->farthest = count > 0 ? compass->distance[queue[count - 1]] + 1 : 0;
	compass->credit = flow->effort.spent - before;
}

static inline void
add_leads(Compass *compass, int step, int halvings, Weight amount)
{
	Paths *flow = compass->flow;
	const FlowNode *node = &flow->nodes[flow->tree[step].vertex];

	effort_spend(&flow->effort, 1 + node[1].first - node->first);
	RESERVE(compass->leads, compass->capacity, compass->nleads + node[1].first - node->first);
	for (int a = node->first; a < node[1].first; a++)
	{
		const FlowArc *arc = &flow->arcs[a];
		int more = halvings;

		if (arc->residual == 0 || flow->nodes[arc->head].mark >= flow->mark)
			continue;
		while (more < MOST_HALVINGS && arc->residual <= amount >> (more + 1))
			more++;

		int rank = LESSER(compass->distance[arc->head], compass->farthest) + more * STEPS_A_HALVING;

		compass->leads[compass->nleads] = (Lead){a, step, more, compass->first[rank]};
		compass->first[rank] = (int) compass->nleads++;
		compass->lowest = LESSER(compass->lowest, rank);
		compass->highest = GREATER(compass->highest, rank);
	}
}

/* If it arrives, the tree's last step has a drain. */
static FlowResult
follow_leads(Compass *compass, int source, Weight amount, int64_t effort_limit)
{
	Paths *flow = compass->flow;

	flow->tree[0] = (FlowStep){.vertex = source};
	flow->tree_size = 1;
	flow->nodes[source].mark = paths_fresh_mark(flow);
	add_leads(compass, 0, 0, amount);
	while (compass->lowest <= compass->highest)
	{
		if (compass->first[compass->lowest] == NONE)
		{
			host_tick_at(compass->lowest++);
			continue;
		}

		Lead lead = compass->leads[compass->first[compass->lowest]];
		int head = flow->arcs[lead.arc].head;

		compass->first[compass->lowest] = lead.next;
		if (flow->nodes[head].mark == flow->mark)
			continue;
		flow->nodes[head].mark = flow->mark;
		flow->tree[flow->tree_size++] = (FlowStep){head, lead.parent, lead.arc};
		if (flow->nodes[head].drain > 0)
			return FLOW_ARRIVED;
		if (flow->effort.spent > effort_limit)
			return FLOW_GAVE_UP;
		add_leads(compass, flow->tree_size - 1, lead.halvings, amount);
	}
	return FLOW_BLOCKED;
}

static FlowResult
search_once(Compass *compass, int source, Weight amount, int64_t effort_limit)
{
	int64_t before = compass->flow->effort.spent;

	compass->nleads = 0;
	compass->lowest = INT_MAX;
	compass->highest = 0;

	FlowResult result = follow_leads(compass, source, amount, effort_limit);

	for (int rank = compass->lowest; rank <= compass->highest; rank++)
	{
		host_tick_at(rank);
		compass->first[rank] = NONE;
	}
	compass->credit -= compass->flow->effort.spent - before;
	return result;
}

FlowResult
compass_send(Compass *compass, int source, Weight *left)
{
	Paths *flow = compass->flow;
	FlowResult result = FLOW_GAVE_UP;

	if (compass->distance == NULL)
	{
		compass->distance = NEW_ARRAY(int, flow->n);
		compass->first = filled_array(flow->n + 1 + MOST_HALVINGS * STEPS_A_HALVING, NONE);
	}
	if (compass->credit > 0)
		result = search_once(compass, source, *left, flow->effort.spent + compass->credit);
	if (result == FLOW_GAVE_UP)
	{
		label_nodes(compass);
		result = search_once(compass, source, *left, INT64_MAX);
	}
	if (result == FLOW_ARRIVED)
		*left -= paths_augment(flow, flow->tree_size - 1, *left);
	return result;
}
