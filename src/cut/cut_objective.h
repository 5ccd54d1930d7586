/* The cut function of a graph or hypergraph, for the paper's algorithms. */
#ifndef SSFM_CUT_OBJECTIVE_H
#define SSFM_CUT_OBJECTIVE_H

#include "core/objective.h"
#include "cut/network.h"

/* The vertices are the first elements. One more element stands for all that is outside. */
extern Objective *cut_objective_create(const Network *network);
extern void cut_objective_destroy(Objective *objective);

#endif
