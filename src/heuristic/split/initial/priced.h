/* What a relaxation tells the search. */
#ifndef SSFM_PRICED_H
#define SSFM_PRICED_H

#include "heuristic/split/initial/relaxation.h"
#include "heuristic/split/model/plan.h"

extern Shortlist shortlist_create(const Relaxation *relaxation);

/* A first split, which knows nothing of the filters and may break limits. */
extern Plan plan_by_prices(const Relaxation *relaxation, int nsweeps);

#endif
