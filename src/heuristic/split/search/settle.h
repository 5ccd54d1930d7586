/* Makes a plan of one level as feasible as it can, and then lowers its cost. */
#ifndef SSFM_SETTLE_H
#define SSFM_SETTLE_H

#include "heuristic/split/refine/presets.h"

/* What lasts through one attempt at a split. */
typedef struct Attempt
{
	const Model *model;
	uint64_t seed;
	Penalties penalties;
	int64_t deadline; /* past which a preset gets only a few passes; or 0 */
	int nparts;       /* of the best feasible plan so far, or 0 */
	int ngrown;       /* first splits */
	int nfinest;      /* the vertices of the level that must meet the true limits */
	bool is_draft;    /* a V-cycle follows, so its plans need no finishing */
	bool is_strict;   /* coarser levels get no looser ones, and time to meet them */
} Attempt;

typedef struct Settling
{
	const Refiner *preset; /* that runs before IMPROVING; or NULL, and then neither does */
	bool is_raw;           /* the plan knew nothing of the filters */
	int64_t credit;        /* for the preset, or 0 for a level's usual share */
} Settling;

/* The plan's cost then lacks the cut, unless it comes from `settled`. */
extern Plan settle(Attempt *attempt, const Level *level, Plan plan, Settling how);

static inline Plan
settled(Attempt *attempt, const Level *level, Plan plan, Settling how)
{
	return plan_add_cut(level, settle(attempt, level, plan, how));
}

#endif
