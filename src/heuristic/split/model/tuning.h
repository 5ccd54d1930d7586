/* The values that steer the search for a split. Work is in steps, or in passes over a level. */
#ifndef SSFM_SPLIT_TUNING_H
#define SSFM_SPLIT_TUNING_H

/* A unit of effort. More finds cheaper plans of small inputs, and refuses fewer, but later. */
#define UNIT_WORK 3300000
#define FRESH_UNIT_WORK 2400000  /* without a start, where an attempt has several tries */
#define TIGHT_UNIT_WORK 27000000 /* for connected parts with lower limits, and for chains */
#define RESCUE_WORK 60000000     /* more, while no plan is feasible */
#define STALLED_WORK 10000000    /* that a repair goes on for without progress */
#define MAX_ATTEMPTS 8

/* Under goals, a unit has these passes for each, beside work of its own. */
#define GOAL_PASSES 100
#define GOAL_WORK_A_PAIR 4000        /* of vertices, which limits that work on a small level */
#define TIGHT_GOAL_UNITS 12          /* that connected parts with lower limits get for one */
#define RELAXING_PASSES 75           /* over the pairs of a vertex and a part */
#define LEAST_REACH 0.01             /* of a target, toward the bound */
#define MOST_RELAXED_PAIRS 100000000 /* of a vertex and a part, for prices on the limits */
#define MOST_ENUMERATED 400000       /* splits, that it values one by one */
#define MOST_REDRAWN 256             /* those that differ from the best in a few vertices... */
#define MOST_REDRAWN_VERTICES 64     /* ...of at most so many */

/* What a unit does even past its work. Beyond these sizes, that gains too little for its time. */
#define FEW_PARTS 12         /* up to which it makes a second new plan of a stored level */
#define MOST_CYCLED 20000000 /* the size of a stored level that gets a V-cycle */
#define MOST_EXHAUSTED 20    /* vertices, of which it tries every split */

/* A start is far from a good plan if this share is past limits, or its cost falls to this share. */
#define LARGE_BREACH 0.02
#define LARGE_GAIN 0.9

/* A cost of this many units for each edge is not blurred by the rounding of the weights. */
#define TRUSTED_UNITS 100

/* The coarsest level. A smaller one gets more first splits, and leaves more to the finer levels. */
#define COARSEST_VERTICES 80
#define COARSEST_WITH_NETS 400
#define VERTICES_A_PART 16
#define LEAST_CLUSTERS_A_PART 9 /* which limits their size */
#define CLUSTERS_A_PART 2       /* the same, where they are to move between parts that exist */
#define COARSE_SLACK 0.5 /* in mean clusters. Less blocks moves, and more is dear to take back. */

/*
 * The middle level, on which a new plan is the best of several. A larger one leaves less to the
 * luck of the first merges, and gets fewer tries. A net's pins are harder to merge well.
 */
#define MIDDLE_RATIO 12 /* of the finest level's vertices to its own */
#define MIDDLE_RATIO_WITH_NETS 4
#define LEAST_MIDDLE_VERTICES 700
#define MIDDLE_PASSES 8 /* over the finest level, for all the tries... */
#define MIDDLE_PASSES_WITH_NETS 70
#define MIDDLE_WORK 1200000 /* ...and so many steps more */
#define MOST_TRIES 12

/* Corridors for flows. Larger ones find more, in time that grows faster. */
#define BORDER_SHARE 0.25   /* of the vertices, past which there are none */
#define CORRIDOR_LAYERS 3   /* on each side */
#define CORRIDOR_SHARE 0.3  /* of a part's loads, and of a mean part's arcs */
#define FIRST_PIERCING 0.1  /* the share of what a side lacks that it takes at once... */
#define PIERCING_GROWTH 1.5 /* ...and what that grows by with each flow */
#define FLOW_PASSES 3       /* over its network, that a flow counts as */

/* Where the number of parts is open, a first split has enough for so many times the load. */
#define SLACK 1.03
#define LOOSE_SLACK 1.2 /* in its first turns */

/* The refiners' budgets, in passes. */
#define PLACING_PASSES 150
#define BALANCING_PASSES 40
#define REFINING_PASSES 10
#define STEPS_TO_MEND 10 /* that a repair allows itself for each limit and element */
#define SMALL_LEVEL 5000 /* the size that a pass counts at most on top of a level's own */

/* When a search ends. */
#define LEAST_GAIN 0.002 /* of a round, over the boundary */
#define CLEAR_GAIN 0.02  /* of a round, over what was left */
#define FEW_TRIES 5      /* rounds without a gain, or starts of a small search */
#define JET_PATIENCE 3   /* rounds without a gain */
#define FM_PATIENCE 4    /* the square of its loss, in standard deviations of chance */

/* Of parts or vertices, where there are too many to look at all. */
#define SAMPLE_SIZE 32
#define MANY_PARTS 256 /* the sample of parts, where most of them would not do */

/* The most vertices that follow one out of a connected part, because they hang on it. */
#define LARGEST_BRANCH 2000

/* Recombining. More often finds room sooner, and cuts more. */
#define ROUNDS_TO_LEND 50

/* Prices, over partition_unit. A faster rise ends a violation sooner, at a higher cost. */
#define FIRST_PRICE 0.5
#define PRICE_RISE 1.3
#define PRICE_FALL 0.98

/* Annealing: the share of steps that climb at first, and what is left of that in the end. */
#define FIRST_CLIMBS 0.03
#define LONG_ANNEALING 1000 /* passes, under which that share is less */
#define PRICE_DRIFT 50      /* how fast prices move, for the length of a run */
#define COOLING 0.03
#define HEAT_RANGE 1000 /* a move that costs less than a typical one over this is a tie */

/* In mean elements: how far ahead a move looks where it spends the allowance for moves. */
#define BLUR 2
#define VIOLATION_GRAINS 32  /* what a mean element past a limit costs there */
#define MISFIT_GRAINS 5      /* a vertex that costs this where it is fits nowhere */
#define MISFIT_TARGETS 2     /* the parts that are tried for such a vertex */
#define SPENDING_PASSES 2000 /* at most. A vertex takes a step for each part. */

/* Communities: the runs that must agree, and the share of the cost that an iteration must gain. */
#define LEIDEN_RUNS 3
#define LEIDEN_GAIN 0.00003

/* Of a member that must make way, or a mean element past a limit; and of a move that is limited. */
#define FIRST_WEIGHT 4
#define MOVE_WEIGHT 40

/* The range of a load's `step`. Less lets violations spread thin, and more hides their size. */
#define LEAST_STEP 0.01
#define LARGEST_STEP 0.3
#define METER_STEP 0.1

#endif
