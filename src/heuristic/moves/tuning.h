/* The values that steer the search for an order of moves. Steps are those of an Effort. */
#ifndef SSFM_MOVES_TUNING_H
#define SSFM_MOVES_TUNING_H

/* Further attempts start while both last. */
#define MOST_ATTEMPTS 64
#define ATTEMPT_STEPS 40000000

/* The vertices that a filter may refuse: for one part in a wave, and for each that it takes. */
#define REFUSALS_IN_PART 32
#define REFUSALS_PER_MOVE 64

/* Packing looks past this many moves that cannot join the wave. */
#define LOOKAHEAD 128

/* Looking for knots may take that many steps, and so many more for each move. */
#define KNOT_STEPS 10000000
#define KNOT_STEPS_PER_MOVE 256

/*
 * An attempt's stopovers may take so many in all. The first makes none, and only finds the knots.
 */
#define STOPOVER_STEPS 200000000
#define STOPOVER_STEPS_PER_VERTEX 2000

/* A stall is final if so many steps find no stopover, and so many more for each vertex and part. */
#define STALL_STEPS 4000000
#define STALL_STEPS_PER_ITEM 64

/* Of a knot's vertices, so many are tried for the cheapest way in. */
#define WAITERS_TRIED 8

/* Room is made for a stopover by other stopovers, up to this depth, and for so many vertices. */
#define DEEPEST_STOPOVER 2
#define BLOCKERS_TRIED 4

/* Past a part that has room but expects more, so many are tried for one that expects none. */
#define SPARES_TRIED 64

/* It ends vertices' driving each other out. */
#define MOST_STOPOVERS 6

/* Exhaustive search is for so few vertices that move. */
#define EXHAUSTIVE_MOVERS 48
#define EXHAUSTIVE_EXTRA_MOVES 24
#define EXHAUSTIVE_STEPS 30000000
#define EXHAUSTIVE_MEMORY_BITS 16

#endif
