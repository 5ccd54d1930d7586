/* Clusters by what each merge costs, where the edges alone do not say what belongs together. */
#ifndef SSFM_AGGLOMERATE_H
#define SSFM_AGGLOMERATE_H

#include "heuristic/multilevel/cluster.h"

/* As cluster_level, for options with an affinity and a level in memory. */
extern int *agglomerate(const Level *level, const Coarsening *options, const int *zone, int *count);

#endif
