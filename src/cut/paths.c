/*
 * Augmenting paths from a source to a root set that only grows.
 *
 * Flow need not be taken back. Once its source has joined the root set it is a
 * circulation, which changes no cut, and its reverse arcs give the next source
 * short paths. Arcs into the root set are summed by vertex as a "drain", so a
 * search ends one step early and never reads the root set's arcs.
 */
#include "cut/paths.h"

/* After a path is found, a search tries this many more vertices before it starts afresh. */
#define SEARCH_PATIENCE 4

/* It also ends once its paths are this many times as long as its tree is large. */
#define MAX_WALKS 8

#define CHEAP_PUSH 4096
#define LONG_PATH 256
#define SCRAP_RATIO 4
#define ARCS_AT_ONCE 16

/* A push tries costlier searches after this many poor ones. */
#define POOR_SEARCHES 2
#define SCALE_STEP 8

/* A flood reaches this many times as many vertices as the nearest path did. */
#define FLOOD_REACH 8

/* A hub has this many times the mean number of arcs, or of ARCS_AT_ONCE. */
#define HUB_RATIO 8

Paths
paths_create(const Graph *graph, int nvertices)
{
	int n = graph->base.n;
	int *next = host_copy(graph->first, n + 1, sizeof(int));
	Paths flow = {.n = n,
	              .nvertices = nvertices,
	              .nodes = NEW_ARRAY(FlowNode, n + 1),
	              .arcs = NEW_ZEROED(FlowArc, graph->first[n]),
	              .tree = NEW_ARRAY(FlowStep, n),
	              .put_off = NEW_ARRAY(int, n),
	              .hub_arcs = HUB_RATIO * GREATER(graph->first[n] / (n + 1) + 1, ARCS_AT_ONCE),
	              .ready = NEW_ARRAY(int, n),
	              .journal = NEW_ARRAY(FlowShift, FLOW_JOURNAL_SIZE),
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
	host_free(flow->soaked);
	host_free(flow->put_off);
	host_free(flow->touched[0].nodes);
	host_free(flow->touched[1].nodes);
	host_free(flow->ready);
	host_free(flow->journal);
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
	flow->touched[0].count = flow->touched[1].count = 0;
	for (int i = 0; i < count; i++)
	{
		FlowNode *node = &flow->nodes[vertices[i]];

		host_tick(1 + node[1].first - node->first);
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

	host_tick(1 + node[1].first - node->first);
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

void
paths_touch(Paths *flow, int vertex, Weight strong)
{
	for (int a = flow->nodes[vertex].first; a < flow->nodes[vertex + 1].first; a++)
	{
		int head = flow->arcs[a].head;
		NodeStack *stack = &flow->touched[flow->nodes[head].drain >= strong];

		if (!paths_is_open(flow, head))
			continue;
		RESERVE(stack->nodes, stack->capacity, stack->count + 1);
		stack->nodes[stack->count++] = head;
	}
}

static inline void
shift_capacity(Paths *flow, Weight *from, Weight *to, Weight amount)
{
	*from -= amount;
	if (to != NULL)
		*to += amount;
	if (flow->njournaled <= FLOW_JOURNAL_SIZE && flow->njournaled++ < FLOW_JOURNAL_SIZE)
		flow->journal[flow->njournaled - 1] = (FlowShift){from, to, amount};
}

bool
paths_take_back(Paths *flow)
{
	bool is_short = flow->njournaled <= FLOW_JOURNAL_SIZE;

	for (int i = 0; is_short && i < flow->njournaled; i++)
	{
		const FlowShift *shift = &flow->journal[i];

		*shift->from += shift->amount;
		if (shift->to != NULL)
			*shift->to -= shift->amount;
	}
	flow->njournaled = 0;
	return is_short;
}

/* Sends what it can, up to `amount`, down the tree to a step and into its drain. */
static Weight
augment(Paths *flow, int step, Weight amount)
{
	const FlowStep *tree = flow->tree;
	FlowNode *end = &flow->nodes[tree[step].vertex];
	int length = 1;

	amount = LESSER(amount, end->drain);
	for (int at = step; at > 0 && amount > 0; at = tree[at].parent, length++)
		amount = LESSER(amount, flow->arcs[tree[at].arc].residual);
	host_tick(length);
	flow->walked += length;
	flow->longest_path = GREATER(flow->longest_path, length);
	if (amount == 0)
		return 0;
	shift_capacity(flow, &end->drain, NULL, amount);
	for (int at = step; at > 0; at = tree[at].parent)
	{
		FlowArc *arc = &flow->arcs[tree[at].arc];

		shift_capacity(flow, &arc->residual, &flow->arcs[arc->twin].residual, amount);
	}
	return amount;
}

static uint32_t
fresh_mark(Paths *flow)
{
	if (flow->mark == FLOW_CLOSED - 1)
	{
		for (int v = 0; v < flow->n; v++)
			if (paths_is_open(flow, v))
				flow->nodes[v].mark = 0;
		flow->mark = 0;
	}
	return ++flow->mark;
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

		if (arcs[a].residual < least || nodes[head].mark >= mark)
			continue;
		nodes[head].mark = mark;
		tree[size++] = (FlowStep){head, parent, a};
	}
	return size;
}

/* The steps of a search whose arcs are still to be read. */
typedef struct Agenda
{
	int next;
	int next_put_off;
	int nput_off;
	int64_t started; /* on the work counter */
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
			     host_counters.work - agenda->started > count_arcs(flow, step)))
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
	flow->nodes[source].mark = fresh_mark(flow);
	return (Agenda){.started = host_counters.work};
}

/*
 * One search, over arcs and drains of residual `least` or more. It may find many paths, and
 * reaches about `size_limit` vertices at most. Returns what it sent.
 */
static Weight
search_paths(Paths *flow, int source, Weight amount, Weight least, int64_t size_limit)
{
	FlowNode *nodes = flow->nodes;
	FlowStep *tree = flow->tree;
	Agenda agenda = start_search(flow, source);
	Weight sent = augment(flow, 0, amount);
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
			host_tick(1 + end - a);
			for (size = grow_tree(flow, size, at, a, end, least); step < size; step++)
			{
				Weight more = nodes[tree[step].vertex].drain >= least
				                  ? augment(flow, step, amount - sent)
				                  : 0;

				sent += more;
				if (more > 0)
					size_limit = flow->walked > MAX_WALKS * (int64_t) size
					                 ? 0
					                 : (int64_t) size + SEARCH_PATIENCE;
			}
		}
	}
	flow->tree_size = size;
	return sent;
}

/* Widest arcs first, since the shortest paths may all be thin. */
static Weight
flood_by_scales(Paths *flow, int source, Weight amount, Weight to_beat, int64_t size_limit)
{
	Weight sent = 0;

	for (Weight least = amount; least > 1 && sent <= to_beat && sent < amount;)
	{
		least = least / SCALE_STEP > to_beat ? least / SCALE_STEP : 1;
		fresh_mark(flow);
		sent += flood_from(flow, source, amount - sent, least, size_limit);
	}
	if (sent > 0)
		flow->njournaled = FLOW_JOURNAL_SIZE + 1;
	return sent;
}

static FlowResult
push(Paths *flow, int source, Weight amount)
{
	Weight thin = flow->wide_first ? amount / SCALE_STEP : 0;
	int64_t next_try = 0; /* the poor search after which to look further; failures put it off */

	for (int64_t npoor = 0; amount > 0;)
	{
		if (host_counters.work > flow->work_limit)
			return FLOW_GAVE_UP;
		flow->thin = thin == 0 && npoor > POOR_SEARCHES ? amount / SCALE_STEP : thin;

		Weight sent = search_paths(flow, source, amount, 1, INT64_MAX);

		flow->thin = 0;
		if (sent == 0)
		{
			flow->longest_path = 0; /* its neighbours can use the flow, so no detour is wanted */
			return FLOW_BLOCKED;
		}
		amount -= sent;
		if (sent >= amount / SCRAP_RATIO || ++npoor < next_try)
			continue;

		/* Earlier flows leave scraps of capacity on the shortest paths. Look a little further. */
		int64_t reach = flow->tree_size;
		Weight more = search_paths(flow, source, amount, amount / SCRAP_RATIO, SCRAP_RATIO * reach);

		if (more == 0 && npoor > POOR_SEARCHES)
			more = flood_by_scales(flow, source, amount, sent, FLOOD_REACH * reach);
		if (more / SCRAP_RATIO < sent)
			next_try = npoor + npoor / 2;
		amount -= more;
	}
	return FLOW_ARRIVED;
}

/* Neither order of search is always the better, so a costly push makes the next try the other. */
FlowResult
paths_push(Paths *flow, int source, Weight amount)
{
	int64_t before = host_counters.work;
	FlowResult result = push(flow, source, amount);
	int64_t work = flow->push_work[flow->wide_first] = host_counters.work - before;

	if (work > 2 * flow->push_work[!flow->wide_first] + CHEAP_PUSH)
		flow->wide_first = !flow->wide_first;
	return result;
}

/* One detour for each long push but the first few, whose flows may well serve the rest. */
bool
paths_wants_detour(Paths *flow)
{
	flow->detouring =
		!flow->detouring && flow->longest_path > LONG_PATH && ++flow->nlong_pushes > 4;
	flow->longest_path = 0;
	return flow->detouring;
}
