/* Which local searches run, in what order and for how long. */
#ifndef SSFM_PRESETS_H
#define SSFM_PRESETS_H

#include "heuristic/split/refine/refiner.h"

/* A preset is a list of these, up to one with no name. */
typedef struct Refiner
{
	const char *name;
	Refine *refine;
	int passes; /* over the level, that it may take; 0 for the credit that the caller gives */
} Refiner;

extern const Refiner NO_REFINERS[];

/* For a plan that knew nothing of the filters. */
extern const Refiner MENDING[];

/* These bring a plan within its limits. */
extern const Refiner BALANCING[];
extern const Refiner PACKING[];
extern const Refiner REPAIRING[];
extern const Refiner RECOMBINING[];

/* These lower its cost. */
extern const Refiner ANNEALING[];
extern const Refiner SPENDING[]; /* these two, under an allowance for moves */
extern const Refiner RESPENDING[];
extern const Refiner IMPROVING[];
extern const Refiner FINISHING[]; /* after that, on the finest level */

extern void run_refiners(Partition *partition, const Refiner *preset, int64_t credit,
                         uint64_t *seed);

#endif
