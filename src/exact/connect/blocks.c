/*
 * A side of a minimum cut is a set that no residual arc leaves (Picard and Queyranne). So the
 * largest is all that reaches no drain, and its blocks are its strongly connected components.
 */
#include "exact/connect/blocks.h"

Side
blocks_create(int n)
{
	return (Side){.vertices = NEW_ARRAY(int, n),
	              .ends = NEW_ARRAY(int, n),
	              .inside = NEW_ZEROED(int, n),
	              .number = NEW_ZEROED(int, n),
	              .pending = NEW_ARRAY(int, n),
	              .trail = NEW_ARRAY(Trail, n)};
}

void
blocks_destroy(Side *blocks)
{
	host_free(blocks->vertices);
	host_free(blocks->ends);
	host_free(blocks->inside);
	host_free(blocks->number);
	host_free(blocks->pending);
	host_free(blocks->trail);
}

static inline bool
reaches_a_drain(const Side *blocks, const Paths *flow, int vertex)
{
	return flow->nodes[vertex].drain > 0 || blocks->inside[vertex] == -blocks->call;
}

/*
 * Adds all that the vertex reaches, unless that includes a drain. `number` holds parents
 * plus one.
 */
static void
try_to_add(Side *blocks, Paths *flow, int vertex)
{
	int *queue = blocks->vertices + blocks->size;
	int escape = reaches_a_drain(blocks, flow, vertex) ? vertex : -1;
	int count = 1;
	int length = 0;

	blocks->number[queue[0] = vertex] = vertex + 1;
	for (int at = 0; at < count && escape < 0; at++)
		for (int a = flow->nodes[queue[at]].first;
		     a < flow->nodes[queue[at] + 1].first && escape < 0; a++)
		{
			int head = flow->arcs[a].head;

			host_tick(1);
			if (flow->arcs[a].residual == 0 || !paths_is_open(flow, head) ||
			    blocks->number[head] > 0 || blocks->inside[head] == blocks->call)
				continue;
			blocks->number[queue[count++] = head] = queue[at] + 1;
			escape = reaches_a_drain(blocks, flow, head) ? head : -1;
		}
	for (int v = escape; v >= 0; v = v == vertex ? -1 : blocks->number[v] - 1, length++)
		blocks->inside[v] = -blocks->call;
	flow->longest_path = GREATER(flow->longest_path, length);
	for (int at = 0; at < count; at++)
	{
		blocks->number[queue[at]] = 0;
		if (escape < 0)
			blocks->inside[queue[at]] = blocks->call;
	}
	blocks->size += escape < 0 ? count : 0;
}

/* A side is connected, so it can grow by its neighbours. */
static void
find_largest_side(Side *blocks, Paths *flow)
{
	for (int at = 0; at < blocks->size; at++)
	{
		const FlowNode *node = &flow->nodes[blocks->vertices[at]];

		host_tick(1 + node[1].first - node->first);
		for (int a = node->first; a < node[1].first; a++)
		{
			int head = flow->arcs[a].head;

			if (paths_is_open(flow, head) && __builtin_abs(blocks->inside[head]) != blocks->call)
				try_to_add(blocks, flow, head);
		}
	}
}

/* Tarjan's search, over the vertices that are inside and in no block yet. */
typedef struct Splitting
{
	Side *blocks;
	const Paths *flow;
	int *sorted;
	int nsorted;
	int npending;
	int nvisited;
} Splitting;

static Trail
enter(Splitting *splitting, int vertex)
{
	Side *blocks = splitting->blocks;

	blocks->pending[splitting->npending++] = vertex;
	blocks->number[vertex] = ++splitting->nvisited;
	return (Trail){vertex, splitting->flow->nodes[vertex].first, splitting->nvisited};
}

static void
close_block(Splitting *splitting, int first)
{
	Side *blocks = splitting->blocks;

	for (int vertex = -1; vertex != first;)
	{
		vertex = splitting->sorted[splitting->nsorted++] = blocks->pending[--splitting->npending];
		blocks->inside[vertex] = blocks->number[vertex] = 0;
		host_tick(1);
	}
	blocks->ends[blocks->count++] = blocks->ends[0] + splitting->nsorted;
}

static void
split_from(Splitting *splitting, int root)
{
	Side *blocks = splitting->blocks;
	const Paths *flow = splitting->flow;
	int depth = 0;

	for (blocks->trail[0] = enter(splitting, root); depth >= 0;)
	{
		Trail *trail = &blocks->trail[depth];

		host_tick(1);
		if (trail->arc == flow->nodes[trail->vertex + 1].first)
		{
			if (trail->lowest == blocks->number[trail->vertex])
				close_block(splitting, trail->vertex);
			else
				trail[-1].lowest = LESSER(trail[-1].lowest, trail->lowest);
			depth--;
			continue;
		}

		const FlowArc *arc = &flow->arcs[trail->arc++];

		if (arc->residual == 0 || blocks->inside[arc->head] != blocks->call)
			continue;
		if (blocks->number[arc->head] == 0)
			blocks->trail[++depth] = enter(splitting, arc->head);
		else
			trail->lowest = LESSER(trail->lowest, blocks->number[arc->head]);
	}
}

void
blocks_find(Side *blocks, Paths *flow)
{
	int smallest = blocks->size = blocks->ends[0] = paths_side_size(flow);

	blocks->call++;
	blocks->count = 1;
	for (int at = 0; at < smallest; at++)
		blocks->inside[blocks->vertices[at] = paths_side_node(flow, at)] = blocks->call;
	find_largest_side(blocks, flow);
	if (blocks->size == smallest)
		return;

	Splitting splitting = {blocks, flow, NEW_ARRAY(int, blocks->size - smallest)};

	for (int at = 0; at < smallest; at++)
		blocks->inside[blocks->vertices[at]] = 0;
	for (int at = smallest; at < blocks->size; at++)
		if (blocks->inside[blocks->vertices[at]] == blocks->call)
			split_from(&splitting, blocks->vertices[at]);
	memcpy(blocks->vertices + smallest, splitting.sorted, splitting.nsorted * sizeof(int));
	host_free(splitting.sorted);
}
