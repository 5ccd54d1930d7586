/* Every minimum cut, and the groups that no light cut splits, in true numbers. Graphs only. */
#ifndef SSFM_CONNECT_ANSWERS_H
#define SSFM_CONNECT_ANSWERS_H

#include "base/number/valued_sets.h"
#include "exact/cut/true_cuts.h"

typedef struct AllCuts
{
	ValuedSets sides;  /* in their final order */
	int64_t count;     /* of all that there are */
	bool disconnected; /* then the sides are the components, but for the largest */
	bool rounded;
} AllCuts;

/* At most `most` sides. `compare` orders the vertices. */
extern AllCuts all_cuts(Weighted *edges, int most, ItemComparator compare, void *context,
                        Engine engine);

/* A NULL strength stands for any above 0. A set's measure is its own minimum cut. */
extern ValuedSets strong_components(Weighted *edges, const Decimal *strength, Engine engine,
                                    bool *rounded);

#endif
