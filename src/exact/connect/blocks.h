/* The minimum cuts that block one flow. Private to the cactus. */
#ifndef SSFM_BLOCKS_H
#define SSFM_BLOCKS_H

#include "exact/sweep/paths.h"

#define blocks_create PER_WIDTH(blocks_create)
#define blocks_destroy PER_WIDTH(blocks_destroy)
#define blocks_find PER_WIDTH(blocks_find)

typedef struct Trail
{
	int vertex;
	int arc;    /* the next to read */
	int lowest; /* the least number that its subtree reaches */
} Trail;

/*
 * The largest side, in blocks that none of those cuts splits. Each prefix of the blocks is a side.
 * The source is the first vertex.
 */
typedef struct Side
{
	int *vertices;
	int size;
	int *ends; /* by block */
	int count;

	/* Scratch. */
	int *inside; /* by vertex: the latest call that has it in the side; negated if it is not */
	int call;
	int *number; /* by vertex; all zero between uses */
	int *pending;
	Trail *trail;
} Side;

extern Side blocks_create(int n);
extern void blocks_destroy(Side *blocks);

/* After a push that was blocked. */
extern void blocks_find(Side *blocks, Paths *flow);

#endif
