/* What a model's measures say about merging two vertices. */
#ifndef SSFM_AFFINITY_H
#define SSFM_AFFINITY_H

#include "heuristic/multilevel/cluster.h"
#include "heuristic/split/model/model.h"

/* Whether it is to keep low a measure that the edges do not show, and that can rate a merge. */
extern bool model_rates_merges(const Model *model);

/* For such a model, which it borrows. */
extern Affinity affinity_of(const Model *model);

#endif
