/* What recursive bisection works from: one load, and the parts that each component is to fill. */
#ifndef SSFM_SHARES_H
#define SSFM_SHARES_H

#include "heuristic/split/model/model.h"

typedef struct Shares
{
	const Model *model;
	int load;   /* the tightest */
	int *parts; /* by component */
	int nparts;
	int *component_of_part;
	int *component; /* by vertex. Unless the parts must be connected, all is one. */
} Shares;

/* What some parts may hold of that load together. */
typedef struct Capacity
{
	double most; /* above 0, if there is a part */
	double least;
} Capacity;

static inline void
capacity_add(Capacity *capacity, const Model *model, int part, int load)
{
	capacity->most += (double) model_most(model, part, load) + 1e-9;
	capacity->least +=
		(double) LESSER(model_least(model, part, load), model_most(model, part, load));
}

extern Shares shares_create(const Level *level, const Model *model, int nparts);
extern void shares_destroy(Shares *shares);

#endif
