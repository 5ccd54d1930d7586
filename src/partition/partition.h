/* Splits all the vertices into feasible parts, at a low total value. Best effort. */
#ifndef SSFM_PARTITION_H
#define SSFM_PARTITION_H

#include "multilevel/rules.h"
#include "number/valued_sets.h"
#include "number/weights.h"

typedef struct PartitionInput
{
	Weighted *edges;
	const int *by_id;   /* the vertices, in an order that does not depend on the rows' */
	const Rules *rules; /* each vertex must be feasible alone */
	int most;           /* parts */
	bool exactly;       /* that many, which the rules must allow by a count alone */
	int effort;
} PartitionInput;

/* The parts, by first vertex. There are more than `most` if no better split was found. */
extern ValuedSets partition(const PartitionInput *input);

#endif
