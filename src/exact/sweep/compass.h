/* Finds a path to a far drain, and reads little more than that path. */
#ifndef SSFM_COMPASS_H
#define SSFM_COMPASS_H

#include "exact/sweep/paths.h"

#define compass_send PER_WIDTH(compass_send)
#define compass_destroy PER_WIDTH(compass_destroy)

typedef struct Lead Lead;

/* Set `flow`, and zero the rest. */
typedef struct Compass
{
	Paths *flow;
	int *distance; /* by node: to a drain, as it once was */
	int farthest;
	int64_t credit; /* the effort that searches may take before the distances are found again */
	int *first;     /* by rank: a stack of leads */
	int lowest;     /* no other ranks have any */
	int highest;
	Lead *leads;
	size_t nleads;
	size_t capacity;
} Compass;

/*
 * Sends flow over one path, which takes some off `left`, or is blocked. The source's own drain must
 * be spent.
 */
extern FlowResult compass_send(Compass *compass, int source, Weight *left);

extern void compass_destroy(Compass *compass);

#endif
