/* The cut function of a graph or hypergraph, for the paper's algorithms. */
#ifndef SSFM_CUT_OBJECTIVE_H
#define SSFM_CUT_OBJECTIVE_H

#include "base/container/network.h"
#include "exact/paper/objective.h"

#define cut_objective_create PER_WIDTH(cut_objective_create)
#define cut_objective_destroy PER_WIDTH(cut_objective_destroy)

/* The vertices are the first elements. One more element stands for all that is outside. */
extern Objective *cut_objective_create(const Network *network);
extern void cut_objective_destroy(Objective *objective);

#endif
