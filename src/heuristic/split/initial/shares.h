/* What recursive bisection works from: one load, and the share of it that each part may have. */
#ifndef SSFM_SHARES_H
#define SSFM_SHARES_H

#include "heuristic/split/model/model.h"

typedef struct Shares
{
	Level *level; /* a copy with that load, and no links */
	Wide *most;   /* by part, as is `least` */
	Wide *least;
	int *parts; /* those to fill, by component */
	int nparts;
	int *component_of_part;
	int *component; /* by vertex. Unless the parts must be connected, all is one. */
} Shares;

/* Parts that have no lower limit are left out, once the others hold `slack` times the load. */
extern Shares shares_create(const Level *level, const Model *model, int nparts, double slack);

/* All but the level. */
extern void shares_destroy(Shares *shares);

#endif
