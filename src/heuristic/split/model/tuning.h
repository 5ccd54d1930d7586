/* The values that steer the checks of a move. Work is in steps. */
#ifndef SSFM_PARTS_TUNING_H
#define SSFM_PARTS_TUNING_H

/* Whether a part stays connected. More work refuses fewer good moves, and slows each one. */
#define SEARCH_STEPS 400
#define STEPS_A_NEIGHBOUR 16 /* and for each vertex that the branch may have */
#define NEIGHBOURS_A_TURN 12 /* so that a hub does not hold up the other searches */

/* For placing vertices one by one, where a part breaks a term that reads all of it each time. */
#define SORTING_OUT_PASSES 200
#define LEAST_SORTING_OUT 1000000

/* Parts with less than this share of a mean vertex to spare get a longer search. */
#define TIGHT_SHARE 0.25

#endif
