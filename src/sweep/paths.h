/* Flows from one vertex after another into a growing root set. */
#ifndef SSFM_PATHS_H
#define SSFM_PATHS_H

#include "graph/graph.h"

#define paths_create PER_WIDTH(paths_create)
#define paths_destroy PER_WIDTH(paths_destroy)
#define paths_open PER_WIDTH(paths_open)
#define paths_push PER_WIDTH(paths_push)
#define paths_take_back PER_WIDTH(paths_take_back)
#define paths_wants_detour PER_WIDTH(paths_wants_detour)
#define paths_touch PER_WIDTH(paths_touch)
#define flood_from PER_WIDTH(flood_from)
#define paths_absorb PER_WIDTH(paths_absorb)

#define FLOW_CLOSED UINT32_MAX
#define FLOW_JOURNAL_SIZE 320

/* A neighbour is strongly tied by this share of the flow that it must send. */
#define STRONG_RATIO 16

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

/* Capacity moved from an arc to its twin, or out of a drain. */
typedef struct FlowShift
{
	Weight *from;
	Weight *to;
	Weight amount;
} FlowShift;

typedef struct NodeStack
{
	int *nodes;
	size_t count;
	size_t capacity;
} NodeStack;

/* What a flood knows of a node. */
typedef struct Soaked
{
	Weight excess;
	int lump;
} Soaked;

/* Any nodes past the vertices are those of Lawler's network. */
typedef struct Paths
{
	int n;
	int nvertices;
	FlowNode *nodes;
	FlowArc *arcs;
	FlowStep *tree; /* of the latest search, breadth first; parents are indexes in it */
	int tree_size;
	Soaked *soaked; /* by node; NULL before the first flood */
	int *put_off;   /* steps whose arcs a search reads late */
	Weight thin;    /* a step over a lower residual is one of them */
	int hub_arcs;   /* a hub has more than this */
	uint32_t mark;
	int *ready; /* a stack of vertices whose slack has run out */
	int nready;
	NodeStack touched[2]; /* weakly and strongly; they may repeat */
	bool wide_first;      /* pushes put off thin arcs from the start */
	int64_t push_work[2]; /* by `wide_first`: that of the latest push */
	FlowShift *journal;   /* since the latest paths_take_back */
	int njournaled;       /* past the journal's size once it has overflowed */
	int latest_end;       /* the node whose drain the latest path took */
	int longest_path;     /* of the latest push */
	int64_t walked;       /* the length of all the paths of the latest search */
	int nlong_pushes;
	bool detouring;
	int64_t work_limit; /* paths_push gives up when the host's work counter passes this */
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

/* push.c */
extern FlowResult paths_push(Paths *flow, int source, Weight amount);

/*
 * Undoes the pushes since this or paths_keep, if their paths were short, and says so. A flow that
 * stays helps a source nearby, and hinders one elsewhere.
 */
extern bool paths_take_back(Paths *flow);

static inline void
paths_keep(Paths *flow)
{
	flow->njournaled = 0;
}

/*
 * Whether the next source should be drawn at random. In a long thin graph, each source in
 * turn may need a path to the far end. A root set with members everywhere keeps paths short.
 */
extern bool paths_wants_detour(Paths *flow);

/* Closes the vertex and makes it part of the root set. */
extern void paths_absorb(Paths *flow, int vertex);

/* Remembers its open neighbours as sources. Those with a drain of `strong` or more go first. */
extern void paths_touch(Paths *flow, int vertex, Weight strong);

/* The latest of them, which may have closed since, or -1. So the root set follows heavy strands. */
static inline int
paths_next_touched(Paths *flow)
{
	NodeStack *stack = &flow->touched[flow->touched[1].count > 0];

	return stack->count > 0 ? stack->nodes[--stack->count] : -1;
}

/*
 * flood.c. Leaves out arcs under `least`, and lumps those that can take `wide` both ways. Needs a
 * fresh mark, and keeps no journal. Returns what it sent.
 */
extern Weight flood_from(Paths *flow, int source, Weight amount, Weight least, Weight wide,
                         int64_t size_limit);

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
