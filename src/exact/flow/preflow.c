/*
 * The first phase of Goldberg and Tarjan's push-relabel method, in waves.
 *
 * Invariant: an arc with spare capacity descends at most one label, and deficits have label 0.
 * A wave discharges the nodes from the highest label down, so small excesses gather on their way.
 * What is pushed far uphill waits for the next wave: unlike the highest-label rule, a trapped
 * excess cannot hold up the rest, which on a ring would take quadratic time. What only steps aside
 * is fetched at once, or each wave along a band would shed enough for another. O(n^3) at worst.
 */
#include "base/host.h"
#include "exact/flow/forest.h"

#define NO_NODE (-1)
#define PREFETCH_DISTANCE 8

/* Labels are searched afresh once relabelling has cost this share of a search, in sixteenths. */
#define SEARCH_SHARE 8
#define RELABEL_COST 4

/* Clearing the nodes above a gap reads all labels, so it must be worth one node in this many. */
#define GAP_SHARE 32

/* Searches before the first forest. */
#define FOREST_ROUNDS 16

/* More levels than this help long thin graphs no further, and slow all others. */
#define WAKE_LEVELS 4

#define FEW_LEVELS 4096

typedef struct Layer
{
	int active; /* the first of a list, through `next` */
	int size;
} Layer;

typedef struct Preflow
{
	Residual net;
	int *nodes;
	int count; /* of the nodes at the front, which have not been seen to be cut off */
	Layer *levels;
	size_t level_capacity;
	int nlevels;
	int highest; /* no active node has a higher label, nor a lower one than `lowest` */
	int lowest;
	int wake;      /* the wave goes back for what is activated under this label */
	int straggler; /* the highest such label */
	int gap;       /* the levels from here up lie above a gap, and are not yet cleared */
	int nstranded; /* about how many nodes they hold */
	int ndeficits;
	int64_t credit;    /* work left until the next search */
	int64_t most_debt; /* past this, a wave goes back no more */
} Preflow;

static inline void
activate(Preflow *flow, int node, int label)
{
	flow->net.next[node] = flow->levels[label].active;
	flow->levels[label].active = node;
	flow->highest = GREATER(flow->highest, label);
	flow->lowest = LESSER(flow->lowest, label);
	if (label < flow->wake)
		flow->straggler = GREATER(flow->straggler, label);
}

static inline Layer *
level_of(Preflow *flow, int label)
{
	for (; flow->nlevels <= label; flow->nlevels++)
	{
		/* A thin graph may need a level a node, and growing by steps would fragment memory. */
		RESERVE(flow->levels, flow->level_capacity,
		        flow->nlevels < FEW_LEVELS ? flow->nlevels + 1 : flow->count + 2);
		flow->levels[flow->nlevels] = (Layer){NO_NODE};
	}
	return &flow->levels[label];
}

/* Moves the nodes with labels from `limit` up to the back, keeping the order of both parts. */
static void
drop_nodes(Preflow *flow, int limit)
{
	int *dropped = flow->net.next;
	int ndropped = 0;
	int kept = 0;

	for (int i = 0; i < flow->count; i++)
	{
		int node = flow->nodes[i];

		host_tick_at(i);
		if (flow->net.label[node] < limit)
			flow->nodes[kept++] = node;
		else
		{
			flow->net.label[node] = LABEL_CUT_OFF;
			dropped[ndropped++] = node;
		}
	}
	memcpy(flow->nodes + kept, dropped, ndropped * sizeof(int));
	flow->count = kept;
}

/* Queues the deficits, and returns the number of excesses. */
static int
start_search(Preflow *flow)
{
	int nexcesses = 0;

	flow->ndeficits = 0;
	for (int i = 0; i < flow->count; i++)
	{
		int node = flow->nodes[i];
		Weight excess = flow->net.nodes[node].excess;

		host_tick_at(i);
		if (flow->net.label[node] == LABEL_CUT_OFF)
			continue;
		flow->net.label[node] = excess < 0 ? 0 : UNSEEN;
		flow->net.next[flow->ndeficits] = node;
		flow->ndeficits += excess < 0;
		nexcesses += excess > 0;
	}
	return nexcesses;
}

/*
 * Labels by distance, breadth first, until every excess is found. Returns the label that the
 * nodes not reached may take, or UNSEEN if they cannot be reached.
 */
static int
search_backwards(Preflow *flow, int nexcesses)
{
	const ResidualNode *nodes = flow->net.nodes;
	const ResidualArc *arcs = flow->net.arcs;
	int *label = flow->net.label;
	int *queue = flow->net.next;
	int nqueued = flow->ndeficits;
	int64_t work = flow->count;

	for (int at = 0; at < nqueued; at++)
	{
		const ResidualNode *node = &nodes[queue[at]];
		int further = label[queue[at]] + 1;

		if (at + 2 * PREFETCH_DISTANCE < nqueued)
		{
			const ResidualNode *soon = &nodes[queue[at + PREFETCH_DISTANCE]];

			__builtin_prefetch(&nodes[queue[at + 2 * PREFETCH_DISTANCE]]);
			__builtin_prefetch(&arcs[soon->first]);
			__builtin_prefetch(&arcs[(soon->first + (int64_t) soon[1].first) / 2]);
			__builtin_prefetch(&arcs[soon[1].first]);
		}
		flow->credit = work * SEARCH_SHARE / 16;
		if (node->excess > 0 && --nexcesses == 0)
			return further;
		host_tick(1 + node[1].first - node->first);
		work += 1 + node[1].first - node->first;
		for (int a = node->first; a < node[1].first; a++)
			if (arcs[a].twin_has_spare && label[arcs[a].head] == UNSEEN)
			{
				label[arcs[a].head] = further;
				queue[nqueued++] = arcs[a].head;
			}
	}
	return UNSEEN;
}

/* Returns whether an excess can still reach a deficit. If none can, `count` is final. */
static bool
relabel_all(Preflow *flow)
{
	int rest = search_backwards(flow, start_search(flow));
	int64_t size = 0;

	host_counters.rounds++;
	drop_nodes(flow, rest == UNSEEN ? UNSEEN : LABEL_CUT_OFF);
	flow->nlevels = flow->nstranded = 0;
	flow->gap = INT_MAX;
	flow->highest = -1;
	flow->lowest = INT_MAX;
	for (int i = flow->count - 1; i >= 0; i--)
	{
		int v = flow->nodes[i];
		ResidualNode *node = &flow->net.nodes[v];
		int label = flow->net.label[v] = LESSER(flow->net.label[v], rest);

		host_tick_at(i);
		node->current = node->first;
		size += 1 + node[1].first - node->first;
		level_of(flow, label)->size++;
		if (node->excess > 0)
			activate(flow, v, label);
	}

	/* A search that saw little leaves level labels, and a trapped excess would flood them all. */
	flow->most_debt = flow->credit < size * SEARCH_SHARE / 16 / 2 ? size : INT64_MAX;
	return flow->highest >= 0;
}

/* No node is left at the level `gap`, so none above it can reach a deficit. */
static void
cut_off_above(Preflow *flow, int gap)
{
	int end = LESSER(flow->gap, flow->nlevels);

	if (gap >= end)
		return;
	for (int label = gap + 1; label < end; label++)
		flow->nstranded += flow->levels[label].size;
	flow->credit -= end - gap;
	host_tick(end - gap);
	flow->gap = gap + 1;
	if (flow->nstranded > 0 && flow->nstranded < flow->count / GAP_SHARE)
		return;
	for (int i = 0; flow->nstranded > 0 && i < flow->count; i++)
	{
		host_tick_at(i);
		if (flow->net.label[flow->nodes[i]] > gap)
			flow->net.label[flow->nodes[i]] = LABEL_CUT_OFF;
	}
	flow->nlevels = gap + 1;
	flow->gap = INT_MAX;
	flow->nstranded = 0;
	flow->highest = LESSER(flow->highest, gap);
}

/* Returns the new label. */
static inline int
relabel(Preflow *flow, int v, int old)
{
	ResidualNode *node = &flow->net.nodes[v];
	const ResidualArc *arcs = flow->net.arcs;
	int least = UNSEEN;

	if (--flow->levels[old].size == 0)
	{
		cut_off_above(flow, old);
		return flow->net.label[v] = LABEL_CUT_OFF;
	}
	for (int a = node->first; a < node[1].first; a++)
	{
		int label = arcs[a].spare > 0 ? flow->net.label[arcs[a].head] : UNSEEN;

		node->current = label < least ? a : node->current;
		least = LESSER(least, label);
	}
	flow->credit -= RELABEL_COST + node[1].first - node->first;
	host_tick(2 * (int64_t) (node[1].first - node->first));
	if (least >= flow->count)
		return flow->net.label[v] = LABEL_CUT_OFF;
	level_of(flow, least + 1)->size++;
	return flow->net.label[v] = least + 1;
}

static inline void
push(Preflow *flow, ResidualArc *arc, Weight amount, int head_label)
{
	Weight before = flow->net.nodes[arc->head].excess;

	shift_spare(&flow->net, arc, amount);
	flow->net.nodes[arc->head].excess = before + amount;
	if (before > 0 || before + amount < 0)
		return;
	flow->ndeficits -= before < 0;
	if (before + amount > 0)
		activate(flow, arc->head, head_label);
}

static inline void
discharge(Preflow *flow, int v, int label)
{
	ResidualNode *node = &flow->net.nodes[v];
	Weight excess = node->excess;

	for (; label != LABEL_CUT_OFF; label = relabel(flow, v, label))
		for (int a = node->current; a < node[1].first; a++)
		{
			ResidualArc *arc = &flow->net.arcs[a];

			if (arc->spare == 0 || flow->net.label[arc->head] != label - 1)
				continue;

			Weight amount = LESSER(excess, arc->spare);

			push(flow, arc, amount, label - 1);
			node->excess = excess -= amount;
			if (excess == 0)
			{
				host_tick(4 + a - node->current);
				node->current = a;
				return;
			}
		}
}

static void
discharge_level(Preflow *flow, int label)
{
	int v = flow->levels[label].active;

	flow->levels[label].active = NO_NODE;
	while (v != NO_NODE)
	{
		int next = flow->net.next[v];

		if (flow->net.label[v] == label)
			discharge(flow, v, label);
		v = next;
	}
}

static void
run_wave(Preflow *flow)
{
	int top = flow->highest;
	int label = top;

	flow->highest = -1;
	flow->wake = INT_MAX;
	while (label >= flow->lowest && flow->ndeficits > 0)
	{
		flow->wake = LESSER(flow->wake, label + WAKE_LEVELS);
		flow->straggler = -1;
		discharge_level(flow, label);
		if (flow->credit < -flow->most_debt)
			flow->straggler = -1;
		label = LESSER(GREATER(label - 1, flow->straggler), flow->nlevels - 1);
	}
	host_tick(top - label);
	flow->credit -= (top - label) / 4;
	while (flow->highest >= 0 && flow->levels[flow->highest].active == NO_NODE)
		flow->highest--;
	while (flow->lowest < flow->highest && flow->levels[flow->lowest].active == NO_NODE)
		flow->lowest++;
}

int
residual_settle(Residual *residual, int *nodes, int count)
{
	Preflow flow = {*residual, nodes, count};

	for (int i = 0; i < count; i++)
	{
		host_tick_at(i);
		residual->label[nodes[i]] = 0;
	}
	for (int round = 1, patience = FOREST_ROUNDS; relabel_all(&flow); round++)
	{
		if (round >= patience)
		{
			cancel_along_forest(&flow.net, flow.nodes, flow.count);
			patience = 4 * round;
			continue;
		}
		do
			run_wave(&flow);
		while (flow.highest >= 0 && flow.ndeficits > 0 && flow.credit > 0);
	}
	host_free(flow.levels);
	return flow.count;
}
