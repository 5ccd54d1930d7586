/* The elements that may keep each other out of a set. */
#ifndef SSFM_CONFLICTS_H
#define SSFM_CONFLICTS_H

#include "base/container/network.h"
#include "heuristic/multilevel/rules.h"

/* A hypergraph with an edge for each conflict, and for each value that only few may share. */
extern Network conflict_network(const Rules *rules);

#endif
