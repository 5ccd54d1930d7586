/* Tries every split of a few vertices. */
#ifndef SSFM_EXHAUST_H
#define SSFM_EXHAUST_H

#include "heuristic/split/model/model.h"
#include "heuristic/split/model/plan.h"

/* Is shown each feasible plan, in place of the level's costs. It may take the labels. */
typedef struct Referee
{
	void (*consider)(void *context, Plan plan);
	void *context;
	const int
		*fixed; /* by vertex: its part, or the model's `nparts` for a few; or NULL for the pins */
} Referee;

/*
 * The cheapest feasible plan that it met, if any; or with a referee, which may be NULL, the first.
 * Says whether it finished in time.
 */
extern Plan exhaust(const Model *model, const Level *level, const Referee *referee, bool *finished);

#endif
