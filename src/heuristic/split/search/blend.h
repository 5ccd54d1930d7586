/*
 * One cost for all the goals. Each counts far more than the next, by what a move typically changes
 * in it. Plain crossing weights and prices for pairs go into the level, where every refiner sees
 * them, and the other measures stay on their meters.
 */
#ifndef SSFM_BLEND_H
#define SSFM_BLEND_H

#include "heuristic/split/model/migration.h"
#include "heuristic/split/model/model.h"

/* What the level is to cost. */
typedef struct Blend
{
	WeightScale edges; /* its rate is 0 if the level needs none */
	double metrics[3]; /* by Metric, their shares of that */
	WeightScale moves;
	double *prices;      /* by table: the cost of a unit, for a total of pairs */
	double dearest;      /* no vertex pays more than this over its cheapest part */
	bool has_prices;     /* those go into the level's assignment costs */
	WeightScale metered; /* its rate is 0 if no meter reads the edges */
} Blend;

/* Sets up the model's meters. The tables are those of its elements. */
extern Blend blend_create(const MigrationCost *migration, Model *model, const PairTable *tables);

/* Adds the prices to the assignment costs, if it has any. */
extern void blend_add_prices(const Blend *blend, const Model *model, Level *level);

#endif
