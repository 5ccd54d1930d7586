/* A first ordering of a graph whose edges all weigh 1, on bare lists of neighbours. */
#ifndef SSFM_BARE_ORDERING_H
#define SSFM_BARE_ORDERING_H

#include "base/container/network.h"
#include "exact/engine/search.h"

#define list_neighbours PER_WIDTH(list_neighbours)
#define order_by_neighbours PER_WIDTH(order_by_neighbours)

/* All that is outside is one more vertex. `degree` has that one's too. */
extern Buckets list_neighbours(const Network *graph, const Weight *degree);

extern void order_by_neighbours(const Buckets *neighbours, const Weight *degree, Search *search);

#endif
