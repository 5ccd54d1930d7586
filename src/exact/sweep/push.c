/* Sends flow from one source by augmenting paths, and by floods where those carry little. */
#include "exact/sweep/paths.h"

/*
 * A long path is dear, so it may take all that it can. The next source, which may need a little
 * more than this one, then finds that nearby.
 */
Weight
paths_augment(Paths *flow, int step, Weight wanted)
{
	const FlowStep *tree = flow->tree;
	FlowNode *end = &flow->nodes[tree[step].vertex];
	Weight amount = wanted > 0 ? end->drain : 0;
	int length = 1;

	for (int at = step; at > 0 && amount > 0; at = tree[at].parent, length++)
		amount = LESSER(amount, flow->arcs[tree[at].arc].residual);
	effort_spend(&flow->effort, length);
	flow->walked += length;
	flow->longest_path = GREATER(flow->longest_path, length);
	if (amount == 0)
		return 0;
	if (length <= LONG_PATH || !flow->may_overshoot)
		amount = LESSER(amount, wanted);
	flow->latest_end = tree[step].vertex;
	end->drain -= amount;
	paths_note(flow, ~tree[step].vertex, amount);
	for (int at = step; at > 0; at = tree[at].parent)
		paths_shift(flow, tree[at].arc, amount);
	return LESSER(amount, wanted);
}

/* Adds to the tree the new heads of some arcs. */
static inline int
grow_tree(Paths *flow, int size, int parent, int first, int end, Weight least)
{
	uint32_t mark = flow->mark;
	FlowNode *nodes = flow->nodes;
	FlowStep *tree = flow->tree;
	const FlowArc *arcs = flow->arcs;

	for (int a = first; a < end; a++)
	{
		int head = arcs[a].head;

		uint32_t seen = nodes[head].mark;
		bool is_new = (arcs[a].residual >= least) & (seen < mark);

		__builtin_prefetch(&arcs[arcs[a].twin]);
		nodes[head].mark = is_new ? mark : seen;
		tree[size] = (FlowStep){head, parent, a};
		size += is_new;
	}
	return size;
}

/* The steps of a search whose arcs are still to be read. */
typedef struct Agenda
{
	int next;
	int next_put_off;
	int nput_off;
	int64_t started; /* on the flow's effort */
} Agenda;

static inline int
count_arcs(const Paths *flow, int step)
{
	const FlowNode *node = &flow->nodes[flow->tree[step].vertex];

	return node[1].first - node->first;
}

static inline bool
is_thin(const Paths *flow, int step)
{
	return flow->thin > 0 && step > 0 && flow->arcs[flow->tree[step].arc].residual < flow->thin;
}

/*
 * Breadth first, but a hub waits until the search has cost as much as it would, and a step over a
 * thin arc until there is no other. Returns -1 at the end.
 */
static inline int
next_step(Paths *flow, Agenda *agenda, int size)
{
	for (;;)
	{
		if (agenda->next_put_off < agenda->nput_off)
		{
			int step = flow->put_off[agenda->next_put_off];

			if (agenda->next == size ||
			    (!is_thin(flow, step) &&
			     flow->effort.spent - agenda->started > count_arcs(flow, step)))
				return flow->put_off[agenda->next_put_off++];
		}
		if (agenda->next == size)
			return -1;
		if (count_arcs(flow, agenda->next) <= flow->hub_arcs && !is_thin(flow, agenda->next))
			return agenda->next++;
		flow->put_off[agenda->nput_off++] = agenda->next++;
	}
}

static inline Agenda
start_search(Paths *flow, int source)
{
	flow->walked = 0;
	flow->tree[0] = (FlowStep){.vertex = source};
	flow->nodes[source].mark = paths_fresh_mark(flow);
	return (Agenda){.started = flow->effort.spent};
}

/*
 * One search, over arcs and drains of residual `least` or more. It may find many paths, and
 * reaches about `size_limit` vertices at most. Returns what it sent. The next searches start
 * nearby, so it ends by fetching what lies just past its fringe.
 */
static Weight
search_paths(Paths *flow, int source, Weight amount, Weight least, int64_t size_limit)
{
	FlowNode *nodes = flow->nodes;
	FlowStep *tree = flow->tree;
	Agenda agenda = start_search(flow, source);
	Weight sent = paths_augment(flow, 0, amount);
	int size = 1;

	for (int at; size < size_limit && sent < amount && (at = next_step(flow, &agenda, size)) >= 0;)
	{
		const FlowNode *node = &nodes[tree[at].vertex];

		for (int a = node->first; a < node[1].first && sent < amount; a += ARCS_AT_ONCE)
		{
			int step = size;
			int end = LESSER(a + ARCS_AT_ONCE, node[1].first);

			if (sent > 0 && at > 0 && flow->arcs[tree[at].arc].residual == 0)
				break;
			effort_spend(&flow->effort, 1 + end - a);
			for (size = grow_tree(flow, size, at, a, end, least); step < size; step++)
			{
				Weight more = nodes[tree[step].vertex].drain >= least
				                  ? paths_augment(flow, step, amount - sent)
				                  : 0;

				sent += more;
				if (more > 0)
					size_limit = flow->walked > MAX_WALKS * (int64_t) size
					                 ? 0
					                 : (int64_t) size + SEARCH_PATIENCE;
			}
		}
	}
	for (int at = agenda.next; at < LESSER(size, agenda.next + FRINGE_STEPS); at++)
		paths_prefetch_around(flow, tree[at].vertex);
	flow->tree_size = size;
	return sent;
}

/*
 * Paths that each take a good share of what is left. The shortest of them tends to take just that
 * share, which would cost a search for each digit of the amount. So one for all of it is tried too.
 */
static Weight
search_wide_paths(Paths *flow, int source, Weight amount, int64_t size_limit)
{
	Weight left = amount;

	for (Weight sent = 1; sent > 0 && left > 0;)
	{
		sent = left < amount ? search_paths(flow, source, left, left, size_limit) : 0;
		if (sent == 0)
			sent = search_paths(flow, source, left, left / SCRAP_RATIO + 1, size_limit);
		left -= sent;
	}
	return amount - left;
}

/*
 * A flood sends no more than its thinnest wide arc takes. If that may have held it back, it goes
 * again, and only arcs that can take all the rest are wide.
 */
static Weight
flood(Paths *flow, int source, Weight amount, Weight least, int64_t size_limit)
{
	Weight wide = GREATER(amount / WIDE_RATIO, 1);

	paths_fresh_mark(flow);

	Weight sent = flood_from(flow, source, amount, least, wide, size_limit);

	if (sent < wide || sent == amount)
		return sent;
	paths_fresh_mark(flow);
	return sent + flood_from(flow, source, amount - sent, least, amount - sent, size_limit);
}

/* Widest arcs first, since the shortest paths may all be thin. */
static Weight
flood_by_scales(Paths *flow, int source, Weight amount, Weight to_beat, int64_t size_limit)
{
	Weight sent = 0;

	for (Weight least = amount; least > 1 && sent <= to_beat && sent < amount;)
	{
		least = least / SCALE_STEP > to_beat ? least / SCALE_STEP : 1;
		sent += flood(flow, source, amount - sent, least, size_limit);
	}
	return sent;
}

FlowResult
paths_send(Paths *flow, int source, Weight *left, int64_t size_limit)
{
	Weight thin = flow->wide_first ? *left / SCALE_STEP : 0;
	int64_t next_try = 0; /* the poor search after which to look further; failures put it off */

	ASSERT(paths_is_open(flow, source));
	for (int64_t npoor = 0; *left > 0;)
	{
		if (flow->effort.spent > flow->effort_limit)
			return FLOW_GAVE_UP;
		flow->thin = thin == 0 && npoor > POOR_SEARCHES ? *left / SCALE_STEP : thin;

		Weight sent = search_paths(flow, source, *left, 1, size_limit);

		flow->thin = 0;
		if (sent == 0)
			return flow->tree_size < size_limit ? FLOW_BLOCKED : FLOW_GAVE_UP;
		*left -= sent;
		if (sent >= *left / SCRAP_RATIO || ++npoor < next_try)
			continue;

		/* Earlier flows leave scraps of capacity on the shortest paths. Look a little further. */
		int64_t reach = flow->tree_size;
		Weight more = search_wide_paths(flow, source, *left, SCRAP_RATIO * reach);

		if (more == 0 && npoor > POOR_SEARCHES)
			more = flood_by_scales(flow, source, *left, sent, FLOOD_REACH * reach);
		if (more / SCRAP_RATIO < sent)
			next_try = npoor + npoor / 2;
		*left -= more;
	}
	return FLOW_ARRIVED;
}

/* Neither order of search is always the better, so a costly push makes the next try the other. */
FlowResult
paths_push(Paths *flow, int source, Weight amount)
{
	int64_t before = flow->effort.spent;

	flow->may_overshoot = true;

	FlowResult result = paths_send(flow, source, &amount, INT64_MAX);
	int64_t work = flow->push_work[flow->wide_first] = flow->effort.spent - before;

	flow->may_overshoot = false;
	if (work > 2 * flow->push_work[!flow->wide_first] + CHEAP_PUSH)
		flow->wide_first = !flow->wide_first;
	return result;
}
