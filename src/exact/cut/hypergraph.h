/* A weighted hypergraph with a sink, as the fast engine contracts it. */
#ifndef SSFM_HYPERGRAPH_H
#define SSFM_HYPERGRAPH_H

#include "base/container/network.h"
#include "exact/engine/search.h"

#define hypergraph_from_network PER_WIDTH(hypergraph_from_network)
#define hypergraph_sweep PER_WIDTH(hypergraph_sweep)
#define hypergraph_find_merges PER_WIDTH(hypergraph_find_merges)

typedef struct Hypergraph
{
	Quotient base; /* a vertex's value is the weight of the nets that it is on */
	Network nets;  /* of positive weight; pin n is the sink, and comes first in its net */
	Buckets incidence;
	bool sweep_first; /* for tests: sweep even where the ordering would do */
} Hypergraph;

extern Hypergraph *hypergraph_from_network(const Network *network);

/* hypergraph_sweep.c */
extern void hypergraph_sweep(const Hypergraph *hypergraph, Search *search);

/* hypergraph_round.c */
extern void hypergraph_find_merges(const Quotient *quotient, Search *search);

#endif
