/* A new plan for parts in groups. */
#ifndef SSFM_GROUPS_FIRST_H
#define SSFM_GROUPS_FIRST_H

#include "heuristic/split/search/settle.h"

/* Splits the level among the groups, and then each group among its parts. No plan if it cannot. */
extern Plan plan_by_groups(Attempt *attempt, const Level *level);

#endif
