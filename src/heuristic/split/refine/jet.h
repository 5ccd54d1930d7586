/* Refinement that overloads parts at will, and relieves them afterwards. */
#ifndef SSFM_JET_H
#define SSFM_JET_H

#include "heuristic/split/model/placement.h"

/* Whether it has no rules but loads of one sign. */
extern bool may_refine_by_jet(const Placement *placement);

/* It changes the split only for one that is cheaper, and within its upper limits. */
extern void refine_by_jet(Placement *placement, int64_t credit);

#endif
