/* A coarser level from a finer one. */
#ifndef SSFM_CONTRACTION_H
#define SSFM_CONTRACTION_H

#include "heuristic/multilevel/level.h"

/* Vertex v becomes label[v], under n. A stored level gives one in memory as soon as that fits. */
extern Level *level_contract(const Level *level, const int *label, int n);

#endif
