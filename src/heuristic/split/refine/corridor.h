/* The vertices on either side of the border between two parts, as a flow network. */
#ifndef SSFM_CORRIDOR_H
#define SSFM_CORRIDOR_H

#include "exact/flow/residual.h"
#include "heuristic/split/model/partition.h"

/* All but the arrays by vertex and by net is for the pair in hand. */
typedef struct Corridor
{
	const Partition *partition;
	int parts[2];
	int *vertices; /* by node: from the back of the first part to the back of the second */
	int count;
	int nfirst;       /* of them are in the first part */
	Residual network; /* an excess draws a node to the first part, and a deficit to the second */
	int nnodes;
	Weight cut; /* what the parts as they are cost in the network */

	int *node_of;  /* by vertex, or NO_VERTEX */
	int *net_seen; /* by net: the latest `stamp` that met it */
	int stamp;
} Corridor;

extern Corridor corridor_create(const Partition *partition);
extern void corridor_destroy(Corridor *corridor);

/* Grows it from those vertices of `border` that are in the two parts. */
extern void corridor_open(Corridor *corridor, const int *parts, const int *border, int count);
extern void corridor_close(Corridor *corridor);

#endif
