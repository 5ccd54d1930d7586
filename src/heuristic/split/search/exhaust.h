/* Tries every split of a few vertices. */
#ifndef SSFM_EXHAUST_H
#define SSFM_EXHAUST_H

#include "heuristic/split/model/model.h"
#include "heuristic/split/model/plan.h"

/* The cheapest feasible plan that it met, if any. Says whether it finished in time. */
extern Plan exhaust(const Model *model, const Level *level, bool *finished);

#endif
