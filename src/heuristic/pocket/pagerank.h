/* Personalized PageRank on a level, as far as it is needed. */
#ifndef SSFM_PAGERANK_H
#define SSFM_PAGERANK_H

#include "heuristic/multilevel/level.h"

/* A node is a vertex, or past those a net, which a walk crosses in two steps. */
typedef struct WalkNode
{
	double rank;
	double residue; /* that it has yet to pass on */
	double degree;  /* 0 until it is reached */
	bool is_queued;
} WalkNode;

typedef struct PageRank
{
	const Level *level; /* its last vertex is the outside, where walks end */
	WalkNode *nodes;
	int *reached;
	int nreached;
	int *queue; /* a ring */
	double restart;
} PageRank;

static inline double
pagerank_net_weight(const Level *level, int net)
{
	return (double) (level->costs[net].per_part + level->costs[net].once);
}

/* The weight at a node, which for a vertex is at least 1. */
extern double pagerank_degree(const Level *level, int node);

extern PageRank pagerank_create(const Level *level);
extern void pagerank_destroy(PageRank *walk);

/* Starts afresh from the seeds. Returns the sum of their degrees. */
extern double pagerank_start(PageRank *walk, const int *seeds, int count, double restart);

/* Goes on until no residue is over `tolerance` times its node's degree, or until the deadline. */
extern void pagerank_push(PageRank *walk, double tolerance, int64_t deadline);

/* How strongly a vertex belongs to the seeds: its rank over its degree. */
static inline double
pagerank_affinity(const PageRank *walk, int vertex)
{
	const WalkNode *node = &walk->nodes[vertex];

	return node->degree > 0 ? (node->rank + walk->restart * node->residue) / node->degree : 0;
}

#endif
