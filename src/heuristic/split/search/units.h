/* Spends a search's effort, in units that other processes may take a share of. */
#ifndef SSFM_UNITS_H
#define SSFM_UNITS_H

#include "heuristic/split/search/pursuit.h"
#include "heuristic/split/search/team.h"

/* One unit's work, from the search's best plan. `other` is a good plan that differs, or none. */
typedef void UnitWork(Search *search, Pursuit *pursuit, const Plan *other);

/* The search then has the best plan of all. `pursuit` and `recruit` may be NULL. */
extern void lead_units(Search *search, Pursuit *pursuit, UnitWork *work, Recruit *recruit);

/* For a search that stands where the leader's did. */
extern void join_units(Search *search, Pursuit *pursuit, UnitWork *work, Team *team);

#endif
