/* The values that steer local search on a split. Work is in steps. */
#ifndef SSFM_REFINE_TUNING_H
#define SSFM_REFINE_TUNING_H

/*
 * Fiduccia-Mattheyses searches. Longer ones, from more seeds, leave deeper minima and take longer.
 */

/* Rounds go on while they gain one part in this many of the boundary. */
#define LEAST_ROUND_GAIN 500

/* A search starts where a vertex is held at most this many times as hard. */
#define MAX_SEED_HOLD 4
#define MIN_STEPS 4 /* it ends between these numbers of steps past its best point... */
#define MAX_STEPS 200
#define CLEAR_DRIFT 4 /* ...once the drift is this clear */

/* For a vertex with no neighbour to go to. More finds scarce room, at a cost for each vertex. */
#define PARTS_TRIED_FOR_ROOM 32
#define VERTICES_TRIED_AS_SEED 16

/* Conflicts. Pushing out more of them at once gets past more, and undoes more. */
#define MOST_DISPLACED 16
#define FIRST_RESISTANCE 4 /* a vertex's weight, which gains 1 whenever it has had to push */
#define LONGEST_CHAIN 8    /* the vertices that change places between two parts in one proposal */

/* Unconstrained rounds. Bolder and longer ones get further, and are more often taken back. */

/* A vertex wants to move if it loses under this share of its own connection. */
#define DRIFT_LOSS 0.5
#define IDLE_DRIFTS 4

/* Only hubs that touch many parts take so long to relieve. The round then fails. */
#define RELIEVING_PASSES 30

/* Balancing. */
#define IDLE_WAVES 6        /* rounds without progress; more gets past blocked ways */
#define CLEAR_PROGRESS 0.98 /* a round that leaves more of the breach has made none */
#define LARGEST_BRANCH 2000 /* larger ones balance trees better, and take longer to find */

/* Annealing. The unit of heat and of prices is what a vertex on a boundary has across it. */
#define REPAIRING_HEAT 0.05
#define LAST_HEAT 0.12
#define FIRST_PRICE 0.5 /* for being a mean vertex past a limit */
#define LEAST_PRICE 0.05
#define PRICE_RISE 1.1   /* faster ends a breach sooner, at a higher cost */
#define PRICE_PERIOD 32  /* proposals between changes, beside one for each price */
#define PARTNERS_TRIED 4 /* for a swap, in search of one on the same boundary */

#endif
