/* The level that a search works on, and the way between its plans and the request's elements. */
#ifndef SSFM_FINEST_H
#define SSFM_FINEST_H

#include "heuristic/split/model/migration.h"
#include "heuristic/split/model/model.h"
#include "heuristic/split/model/plan.h"

typedef struct Finest
{
	Level *level;   /* a vertex is a bundle */
	int *vertex_of; /* by element */
	bool is_sharp;  /* its weights are the true ones, times a constant */
	bool is_exact;  /* and it ranks plans as their true costs do */
} Finest;

/* `cap` is as for weight_scale_create. It sets up the model's meters for the level. */
extern Finest finest_create(const MigrationCost *migration, Model *model, int cap, Effort *effort);
extern void finest_destroy(Finest *finest);

/* By element; NO_PART for one that is unassigned. */
extern int *finest_parts(const Finest *finest, const SplitRequest *request, const Plan *plan);

#endif
