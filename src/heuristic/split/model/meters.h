/* The readings of a model's meters on a level, with their violations and their cost. */
#ifndef SSFM_METERS_H
#define SSFM_METERS_H

#include "heuristic/split/model/dials.h"

/* What a change does to the cost. */
typedef struct Delta
{
	Weight cost;    /* the cut and the assignment costs */
	double charge;  /* the measures that the meters count */
	double penalty; /* the violations, at their prices */
	double toll;    /* what it uses of the allowance for moves, at its price */
} Delta;

/*
 * NULL if no meter has limits or a weight. The bins must be empty, and each move into them is then
 * followed. The caller makes room for the limits, and then starts them.
 */
extern Meters *meters_create(const Model *model, const Bins *bins, Penalties *penalties,
                             int first_limit);
extern void meters_destroy(Meters *meters);

/* Fills the bins. */
extern void meters_fill(Meters *meters, Bins *bins, const int *part);

/* Makes the move in the bins too. */
extern void meters_move(Meters *meters, Bins *bins, int vertex, int to);

/*
 * Adds what a move would change, while the partner, unless that is NO_VERTEX, goes the other way.
 * For a swap of two that share an edge or a code, it is only about right.
 */
extern void meters_foresee(const Meters *meters, int vertex, int to, int partner, Delta *delta);

/*
 * Takes each share of a total as the mean of those so many mean elements to either side, until it
 * is set to 0 again. Room just under a soft limit then has a value, and moves can make way for
 * others.
 */
extern void meters_blur(Meters *meters, double nelements);

/* The change in the penalty on one part's holders alone. Either vertex may be NO_VERTEX. */
extern double meters_penalty_at(const Meters *meters, int part, int joining, int leaving);

/* Whether one of the part's holders is past a limit. */
extern bool meters_are_broken(const Meters *meters, int part);

/* One of the parts that the limit is on. */
extern int meters_draw_part(const Meters *meters, int limit, uint64_t *seed);

#endif
