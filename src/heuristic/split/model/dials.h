/* The state that meters.c keeps, and that changes.c reads. */
#ifndef SSFM_DIALS_H
#define SSFM_DIALS_H

#include "heuristic/multilevel/bins.h"
#include "heuristic/split/model/measure.h"
#include "heuristic/split/model/penalties.h"

/* A meter with limits or a weight. Two more holders stand for the unassigned and the outside. */
typedef struct Dial
{
	const Meter *meter;
	int nholders;
	int first_limit; /* its holders' limits are numbered from there, if it has any */
	Wide *readings;  /* by holder */
	double *shares;  /* by holder */
	double total;    /* of those */
	double blur;     /* see meters_blur */
	Wide *moments;   /* of a scatter, holder by holder */
	PairCounts pins; /* by net and holder */
} Dial;

typedef struct Meters
{
	const Model *model;
	const Level *level;
	int nparts;
	const int *part; /* by vertex */
	const Bin *bins;
	const Tallies *tallies; /* or NULL */
	Penalties *penalties;
	Dial *dials;
	int count;
	int first_limit;
	int end_of_limits;
	double charge;
} Meters;

#endif
