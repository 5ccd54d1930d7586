/* Flows from one vertex after another into a growing root set. */
#ifndef SSFM_PATHS_H
#define SSFM_PATHS_H

#include "base/graph/graph.h"
#include "exact/sweep/tuning.h"

#define paths_create PER_WIDTH(paths_create)
#define paths_destroy PER_WIDTH(paths_destroy)
#define paths_open PER_WIDTH(paths_open)
#define paths_push PER_WIDTH(paths_push)
#define paths_send PER_WIDTH(paths_send)
#define paths_augment PER_WIDTH(paths_augment)
#define paths_test PER_WIDTH(paths_test)
#define flood_from PER_WIDTH(flood_from)
#define paths_absorb PER_WIDTH(paths_absorb)
#define paths_take_back PER_WIDTH(paths_take_back)

#define FLOW_CLOSED UINT32_MAX
#define FLOW_PREFETCH_STAGE ((ptrdiff_t) 2)
#define FLOW_PREFETCH_ARCS 8

typedef struct FlowArc
{
	Weight residual;
	int head;
	int twin;
} FlowArc;

typedef struct FlowNode
{
	Weight drain;  /* residual capacity straight into the root set */
	Weight slack;  /* weight on the root set that it lacks to join without a flow */
	int first;     /* of its arcs */
	uint32_t mark; /* the latest search to reach it, or FLOW_CLOSED if no search may */
} FlowNode;

typedef struct FlowStep
{
	int vertex;
	int parent;
	int arc;
} FlowStep;

typedef struct NodeStack
{
	int *nodes;
	size_t count;
	size_t capacity;
} NodeStack;

static inline void
node_stack_push(NodeStack *stack, int node)
{
	RESERVE(stack->nodes, stack->capacity, stack->count + 1);
	stack->nodes[stack->count++] = node;
}

/* What a flood knows of a node. */
typedef struct FloodNode
{
	Weight excess;
	int cluster;
} FloodNode;

/* Flow that was sent over an arc, or with a negative `arc`, into the drain of node ~arc. */
typedef struct Sending
{
	Weight amount;
	int arc;
} Sending;

/* What was sent since `count` was set to 0. It counts on when it has no more room. */
typedef struct Journal
{
	Sending *entries;
	size_t count;
	size_t room;
} Journal;

/* Any nodes past the vertices are those of Lawler's network. */
typedef struct Paths
{
	int n;
	int nvertices;
	FlowNode *nodes;
	FlowArc *arcs;
	FlowStep *tree; /* of the latest search, breadth first; parents are indexes in it */
	int tree_size;
	FloodNode *flooded; /* by node; NULL before the first flood */
	int *put_off;       /* steps whose arcs a search reads late */
	Weight thin;        /* a step over a lower residual is one of them */
	int hub_arcs;       /* a hub has more than this */
	uint32_t mark;
	int *ready; /* a stack of vertices whose slack has run out */
	int nready;
	bool wide_first;      /* pushes put off thin arcs from the start */
	bool may_overshoot;   /* the path that completes a push may carry more */
	int64_t push_work[2]; /* by `wide_first`: that of the latest push */
	int latest_end;       /* the node whose drain the latest path took */
	int longest_path;     /* of the latest push */
	int64_t walked;       /* the length of all the paths of the latest search */
	Journal *journal;     /* or NULL */
	Effort effort;
	int64_t effort_limit; /* paths_push gives up past this */
} Paths;

typedef enum FlowResult
{
	FLOW_ARRIVED,
	FLOW_BLOCKED, /* the tree holds the smallest source side of a minimum cut */
	FLOW_GAVE_UP
} FlowResult;

/* Every vertex starts closed. */
extern Paths paths_create(const Graph *graph, int nvertices);
extern void paths_destroy(Paths *flow);

/* Opens the nodes, with no flow among them and no drain. Only vertices get the slack. */
extern void paths_open(Paths *flow, const int *vertices, int count, Weight slack);

/* push.c. More than `amount` may arrive. */
extern FlowResult paths_push(Paths *flow, int source, Weight amount);

/* Takes what arrives off `left`. Also gives up if a search of `size_limit` nodes finds no drain. */
extern FlowResult paths_send(Paths *flow, int source, Weight *left, int64_t size_limit);

/* Sends what it can down the tree to a step and into its drain. Returns up to `wanted`. */
extern Weight paths_augment(Paths *flow, int step, Weight wanted);

/*
 * far.c. Gives what paths_push would, side included, but sends nothing and never gives up. It
 * costs some passes over the whole graph, which is less than paths do if they are long and many.
 */
extern FlowResult paths_test(Paths *flow, int source, Weight amount);

/* Closes the vertex and makes it part of the root set. */
extern void paths_absorb(Paths *flow, int vertex);

/* Undoes the journal's flow. Returns false, and does nothing, if the journal ran out of room. */
extern bool paths_take_back(Paths *flow);

/*
 * flood.c. Leaves out arcs under `least`, and joins the ends of those that can take `wide` both
 * ways. Needs a fresh mark. Returns what it sent.
 */
extern Weight flood_from(Paths *flow, int source, Weight amount, Weight least, Weight wide,
                         int64_t size_limit);

static inline void
paths_note(Paths *flow, int arc, Weight amount)
{
	Journal *journal = flow->journal;

	if (journal != NULL && journal->count++ < journal->room)
		journal->entries[journal->count - 1] = (Sending){amount, arc};
}

static inline void
paths_shift(Paths *flow, int arc, Weight amount)
{
	flow->arcs[arc].residual -= amount;
	flow->arcs[flow->arcs[arc].twin].residual += amount;
	ASSERT(flow->arcs[arc].residual >= 0 && flow->arcs[flow->arcs[arc].twin].residual >= 0);
	paths_note(flow, arc, amount);
}

static inline bool
paths_runs(const Paths *flow, int tail, int head)
{
	return lawler_runs(flow->nvertices, tail, head);
}

static inline bool
paths_is_open(const Paths *flow, int vertex)
{
	return flow->nodes[vertex].mark != FLOW_CLOSED;
}

PREFETCHER void
paths_prefetch_around(const Paths *flow, int vertex)
{
	const FlowNode *node = &flow->nodes[vertex];

	for (int a = node->first; a < LESSER(node[1].first, node->first + FLOW_PREFETCH_ARCS); a++)
	{
		__builtin_prefetch(&flow->nodes[flow->arcs[a].head].mark);
		__builtin_prefetch(&flow->arcs[flow->arcs[a].twin]);
	}
}

/* For nodes that will be visited in this order. Each stage needs what the one before fetched. */
PREFETCHER void
paths_prefetch(const Paths *flow, const int *coming, int count)
{
	if (count <= 3 * FLOW_PREFETCH_STAGE)
		return;

	const FlowArc *later = &flow->arcs[flow->nodes[coming[2 * FLOW_PREFETCH_STAGE]].first];

	__builtin_prefetch(&flow->nodes[coming[3 * FLOW_PREFETCH_STAGE]].first);
	__builtin_prefetch(later);
	__builtin_prefetch((const char *) later + 64);
	paths_prefetch_around(flow, coming[FLOW_PREFETCH_STAGE]);
}

static inline uint32_t
paths_fresh_mark(Paths *flow)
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

/* No search enters it from now on. */
static inline void
paths_close(Paths *flow, int vertex)
{
	flow->nodes[vertex].mark = FLOW_CLOSED;
}

/* After a blocked push: the size of the side that it reached, and its nodes. */
static inline int
paths_side_size(const Paths *flow)
{
	return flow->tree_size;
}

static inline int
paths_side_node(const Paths *flow, int at)
{
	return flow->tree[at].vertex;
}

static inline bool
paths_side_holds(const Paths *flow, int node)
{
	return flow->nodes[node].mark == flow->mark;
}

static inline void
paths_set_slack(Paths *flow, int vertex, Weight slack)
{
	flow->nodes[vertex].slack = slack;
}

static inline void
paths_reduce_slack(Paths *flow, int vertex, Weight amount)
{
	Weight slack = flow->nodes[vertex].slack;

	if (slack <= 0)
		return;
	flow->nodes[vertex].slack = slack - amount;
	if (slack <= amount)
		flow->ready[flow->nready++] = vertex;
}

/* Records weight on the root set that no arc stands for. */
static inline void
paths_add_drain(Paths *flow, int vertex, Weight weight)
{
	flow->nodes[vertex].drain += weight;
	paths_reduce_slack(flow, vertex, weight);
}

/* An open vertex whose slack has run out, or -1. */
static inline int
paths_next_ready(Paths *flow)
{
	while (flow->nready > 0)
		if (paths_is_open(flow, flow->ready[--flow->nready]))
			return flow->ready[flow->nready];
	return -1;
}

#endif
