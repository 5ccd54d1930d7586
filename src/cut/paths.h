/* Flows from one vertex after another into a growing root set. */
#ifndef SSFM_PATHS_H
#define SSFM_PATHS_H

#include "cut/graph.h"

#define flow_create PER_WIDTH(flow_create)
#define flow_destroy PER_WIDTH(flow_destroy)
#define flow_open PER_WIDTH(flow_open)
#define flow_push PER_WIDTH(flow_push)
#define flow_take_back PER_WIDTH(flow_take_back)
#define flow_wants_detour PER_WIDTH(flow_wants_detour)
#define flow_absorb PER_WIDTH(flow_absorb)

#define FLOW_CLOSED UINT32_MAX
#define FLOW_JOURNAL_SIZE 320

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

/*
 * Nodes past the vertices come in pairs, each the entry and the exit of a hyperedge. Flow
 * runs only from a pin to the entry, on to the exit, and out to a pin (Lawler's network).
 */
typedef struct Flow
{
	int n;
	int nvertices;
	FlowNode *nodes;
	FlowArc *arcs;
	FlowStep *tree; /* of the latest search, breadth first; parents are indexes in it */
	int tree_size;
	uint32_t mark;
	int *ready; /* a stack of vertices whose slack has run out */
	int nready;
	FlowShift *journal; /* since the latest flow_take_back */
	int njournaled;     /* past the journal's size once it has overflowed */
	int longest_path;   /* of the latest push */
	int nlong_pushes;
	bool detouring;
	int64_t work_limit; /* flow_push gives up when the host's work counter passes this */
} Flow;

typedef enum FlowResult
{
	FLOW_ARRIVED,
	FLOW_BLOCKED, /* the tree holds the smallest source side of a minimum cut */
	FLOW_GAVE_UP
} FlowResult;

/* Every vertex starts closed. */
extern Flow flow_create(const Graph *graph, int nvertices);
extern void flow_destroy(Flow *flow);

/* Opens the nodes, with no flow among them and no drain. Only vertices get the slack. */
extern void flow_open(Flow *flow, const int *vertices, int count, Weight slack);

extern FlowResult flow_push(Flow *flow, int source, Weight amount);

/*
 * Undoes the pushes since the last call, if their paths were short. A flow that stays
 * helps a source nearby, and hinders one elsewhere.
 */
extern void flow_take_back(Flow *flow);

/*
 * Whether the next source should be drawn at random. In a long thin graph, each source in
 * turn may need a path to the far end. A root set with members everywhere keeps paths short.
 */
extern bool flow_wants_detour(Flow *flow);

/* Closes the vertex and makes it part of the root set. */
extern void flow_absorb(Flow *flow, int vertex);

static inline bool
flow_runs(const Flow *flow, int tail, int head)
{
	if (tail < flow->nvertices)
		return head < flow->nvertices || (head - flow->nvertices) % 2 == 0;
	return head < flow->nvertices ? (tail - flow->nvertices) % 2 == 1 : tail < head;
}

static inline bool
flow_is_open(const Flow *flow, int vertex)
{
	return flow->nodes[vertex].mark != FLOW_CLOSED;
}

static inline void
flow_reduce_slack(Flow *flow, int vertex, Weight amount)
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
flow_next_ready(Flow *flow)
{
	while (flow->nready > 0)
		if (flow_is_open(flow, flow->ready[--flow->nready]))
			return flow->ready[flow->nready];
	return -1;
}

#endif
