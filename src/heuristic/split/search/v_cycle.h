/* The way down and up the levels. */
#ifndef SSFM_V_CYCLE_H
#define SSFM_V_CYCLE_H

#include "heuristic/multilevel/coarsen.h"
#include "heuristic/split/search/settle.h"

/*
 * Down to `enough` vertices, in clusters that take one `share` of a part. None mixes the zones,
 * which are by vertex or NULL, and are freed.
 */
extern Steps coarsen_for(Attempt *attempt, const Level *level, int *zone, int enough, int share);

/* Settles each level below the coarsest, from a plan that is settled there. Frees the steps. */
extern Plan descend(Attempt *attempt, Steps *steps, Plan plan);

/* Starts from `plan`, over clusters that neither it nor `other` cuts. */
extern Plan v_cycle(Attempt *attempt, const Level *level, Plan plan, const Plan *other);

/*
 * A V-cycle on the better of the two may replace `found`. Without a `best`, it is that one's own.
 */
extern void cross_plans(Attempt *attempt, const Level *level, Plan *found, const Plan *best);

#endif
