/* Where a level keeps each vertex's part of a quantity, and in which units. */
#ifndef SSFM_SOURCES_H
#define SSFM_SOURCES_H

#include "heuristic/split/model/model.h"

typedef struct Source
{
	int number; /* of a load, a tally or a table */
	PairUnits units;
	int error; /* a total in units is too low by less than this, or else exact */
	bool is_rounded;
} Source;

/*
 * Adds the load, tally or table to the model, unless it has it. A measure has no limits, and the
 * `sign` of its factor, which is otherwise 0.
 */
extern Source add_source(Model *model, const PartConstraint *constraint, int sign);

#endif
