/* Extreme sets on true weights, of any span. */
#ifndef SSFM_TRUE_EXTREME_H
#define SSFM_TRUE_EXTREME_H

#include "base/number/weights.h"
#include "exact/cut/minimize.h"

/* Children come before their parents. The arrays are by set. */
typedef struct Hierarchy
{
	SetList list;
	int *parent; /* the smallest set around it, or -1 */
	Decimal *value;
	Decimal *inner; /* the least cut of a non-empty proper subset */
	bool rounded;   /* then sets whose margin is within the tie tolerance may be missing */
} Hierarchy;

/* The feasible extreme sets of two or more vertices. The network must be a graph. */
extern Hierarchy true_extreme_sets(Weighted *edges, Family *family, Engine engine);

#endif
