/*
 * A copy of the model for one attempt, in which measures have targets. Where a measure can name
 * ranges that meet its target, those are limits like any other, and all refiners work toward them.
 */
#ifndef SSFM_AIM_H
#define SSFM_AIM_H

#include "heuristic/split/model/measure.h"

/* What the measures have in one plan. Arrays are by meter. */
typedef struct Survey
{
	int nparts;
	double **amounts; /* by holder, as are the sizes */
	int **sizes;
	double *values; /* without a soft limit */
} Survey;

/* `part` is by element. */
extern Survey survey_create(const SplitRequest *request, const Model *model, const int *part,
                            int nparts);
extern void survey_destroy(Survey *survey, const Model *model);

typedef struct Intent
{
	const Survey *best; /* or NULL */
	int goal;           /* the earlier ones are to stay as they are */
	double reach;       /* how much of the way to its bounds that one is to go, from 0 to 1 */
	bool holds_earlier; /* by ranges, and else only by their cost */
	bool confines;      /* the same for the goal in hand */
	uint64_t *seed;
	bool *is_closed; /* by part, where they are counted; or NULL to leave that to the measure */
} Intent;

/* By holder: it has a pin or a lower limit. */
extern bool *holders_that_must_stay(const Model *model, const Meter *meter, int nparts);

/* Any plan that is feasible in it is so in the model. */
extern Model model_aimed(const Model *model, const Intent *intent);
extern void aimed_model_destroy(Model *aimed);

#endif
