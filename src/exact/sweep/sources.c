/*
 * Going depth first keeps each source beside the one before, whose flow it can turn to its own use,
 * and lets the root set follow heavy edges. But in a long thin graph each source in turn may need a
 * path to the far end. Detours give the root set members everywhere, which keeps paths short.
 */
#include "exact/sweep/sources.h"

#include "base/container/random.h"

void
sources_start(Sources *sources, const int *region, int size)
{
	sources->region = region;
	sources->size = size;
	sources->ntaken = sources->ndraws = 0;
	sources->touched[0].count = sources->touched[1].count = 0;
}

void
sources_destroy(Sources *sources)
{
	host_free(sources->touched[0].nodes);
	host_free(sources->touched[1].nodes);
}

static void
touch_neighbours(Sources *sources, int node, Weight need)
{
	const Paths *flow = sources->flow;
	Weight strong = flow->n == flow->nvertices ? need / STRONG_RATIO : 0;

	for (int a = flow->nodes[node].first; a < flow->nodes[node + 1].first; a++)
	{
		int head = flow->arcs[a].head;

		if (paths_is_open(flow, head))
			node_stack_push(&sources->touched[flow->nodes[head].drain >= strong], head);
	}
}

void
sources_absorb(Sources *sources, int vertex, Weight need)
{
	paths_absorb(sources->flow, vertex);
	touch_neighbours(sources, vertex, need);
}

int
sources_first_open(Sources *sources)
{
	for (; sources->ntaken < sources->size; sources->ntaken++)
	{
		effort_spend(&sources->flow->effort, 1);
		if (paths_is_open(sources->flow, sources->region[sources->ntaken]))
			return sources->region[sources->ntaken];
	}
	return -1;
}

/*
 * A long push calls for a detour, unless such flows serve many sources each, as they do round the
 * rings of a torus. There a detour is also far dearer than the push that it would shorten.
 */
static void
consider_detour(Sources *sources)
{
	int64_t length = sources->flow->longest_path;
	bool is_long = !sources->was_detour && length > LONG_PATH;

	sources->unpaid_length += is_long ? length : -EARNED_PATH;
	if (is_long)
		sources->detour_credit += DETOUR_RATIO * sources->push_effort;
	else if (sources->was_detour)
		sources->detour_credit -= sources->push_effort;
	sources->was_detour = is_long && sources->unpaid_length > FREE_LONG_PUSHES * length &&
	                      sources->detour_credit >= 0;
	sources->flow->longest_path = 0;
	sources->has_pushed = false;
	if (sources->was_detour)
		sources_detour(sources);
}

/* The node may be closed, or a hyperedge's. */
static inline Turn
next_node(Sources *sources, int *node)
{
	NodeStack *touched = &sources->touched[sources->touched[1].count > 0];
	int nleft = sources->size - sources->ntaken;

	if (sources->ndraws > 0 && nleft > 0)
	{
		sources->ndraws--;
		*node = sources->region[sources->ntaken + random_below(sources->seed, nleft)];
		return TURN_DETOUR;
	}
	if (touched->count > 0)
	{
		*node = touched->nodes[--touched->count];
		return TURN_TOUCHED;
	}
	if (nleft == 0)
		return TURN_NONE;
	*node = sources->region[sources->ntaken++];
	return TURN_IN_ORDER;
}

Turn
sources_next(Sources *sources, int *vertex)
{
	Paths *flow = sources->flow;
	Turn turn;

	if ((*vertex = paths_next_ready(flow)) >= 0)
		return TURN_READY;
	if (sources->has_pushed)
		consider_detour(sources);
	while ((turn = next_node(sources, vertex)) != TURN_NONE)
	{
		effort_spend(&flow->effort, 1);
		if (!paths_is_open(flow, *vertex))
			continue;
		if (*vertex < flow->nvertices)
			break;

		/* A hyperedge passes the touch on to its pins, once. Its slack is free to record that. */
		if (flow->nodes[*vertex].slack-- == 0)
			touch_neighbours(sources, *vertex, 0);
	}
	return turn;
}

FlowResult
sources_push(Sources *sources, int vertex, Weight amount)
{
	int64_t before = sources->flow->effort.spent;
	FlowResult result = paths_push(sources->flow, vertex, amount);

	sources->push_effort = sources->flow->effort.spent - before;
	sources->has_pushed = true;
	sources->ndraws = 0;
	return result;
}
