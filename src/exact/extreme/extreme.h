/* Extreme sets: those whose cut is smaller than that of each non-empty proper subset. */
#ifndef SSFM_EXTREME_H
#define SSFM_EXTREME_H

#include "exact/cut/minimize.h"
#include "exact/extreme/candidates.h"

#define extreme_sets PER_WIDTH(extreme_sets)

/* The feasible extreme sets of two or more vertices. The network must be a graph. */
extern ExtremeSets extreme_sets(const Network *network, Family *family, Engine engine);
extern ExtremeSets extreme_sets_wide(const Network *network, Family *family, Engine engine);

#endif
