/* Where a level keeps each vertex's part of a quantity, and in which units. */
#ifndef SSFM_SOURCES_H
#define SSFM_SOURCES_H

#include "heuristic/multilevel/pair_table.h"
#include "heuristic/split/model/request.h"

typedef struct Source
{
	int number; /* of a load, a tally or a table */
	PairUnits units;
	int error; /* a total in units is too low by less than this, or else exact */
	bool is_rounded;
} Source;

/* Those of one model. */
typedef struct Sources
{
	Rules *rules; /* with its loads and tallies */
	int ntables;
	int nparts;
} Sources;

/*
 * Adds the load, tally or table, unless it is there. A measure has no limits, and the
 * `sign` of its factor, which is otherwise 0.
 */
extern Source add_source(Sources *sources, const PartConstraint *constraint, int sign);

#endif
