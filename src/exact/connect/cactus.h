/* All the minimum cuts of a connected graph, in linear space. */
#ifndef SSFM_CACTUS_H
#define SSFM_CACTUS_H

#include "base/container/network.h"

#define cactus_build PER_WIDTH(cactus_build)

/*
 * Each cut has one side that is an interval of `order`. A run lists rising positions. With two of
 * them it is one cut. With more it is a cycle, and any two that are not neighbours bound a cut.
 * No cut is listed twice.
 */
typedef struct Cactus
{
	int n;
	int *order;
	Buckets runs;
	int nruns;
} Cactus;

/* `least` is the value of a minimum cut in the network's units, and is positive. */
extern Cactus cactus_build(const Network *graph, Wide least);
extern Cactus cactus_build_wide(const Network *graph, Wide least);

#endif
