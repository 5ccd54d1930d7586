/* Connected components. */
#ifndef SSFM_COMPONENTS_H
#define SSFM_COMPONENTS_H

#include "number/weights.h"

/* The pieces of a set that edges of positive weight connect. */
extern SetList connected_pieces(const Weighted *edges, const int *members, int count);

#endif
