/* The values that steer the search for a split. Work is in steps, or in passes over a level. */
#ifndef SSFM_PARTITION_TUNING_H
#define SSFM_PARTITION_TUNING_H

/* A unit of effort. More work buys lower cuts on small inputs, and fewer refusals. */
#define UNIT_WORK 4000000 /* within this much, it makes further attempts */
#define MAX_ATTEMPTS 8
#define FEW_PARTS 12            /* so few get two attempts at least... */
#define MOST_TRIED_TWICE 700000 /* ...on a level under this size */
#define MOST_CYCLED 20000000    /* on a larger stored level, a first split gets no V-cycle */
#define RESCUE_WORK 100000000   /* more, where it would end in an error... */
#define RESCUE_RATIO 4          /* ...and is within this share of its parts */
#define MAX_JUDGED_SINGLY 10000 /* rules that read a whole part are too slow on more vertices */

/* From a start. A new split is worth its time only where the start is far from good. */
#define LARGE_BREACH 0.02 /* in shares of a part, for each part */
#define LARGE_GAIN 0.9    /* or where one V-cycle lowers its cost to this share */
#define UPKEEP_ATTEMPTS 3 /* otherwise a first unit makes only so many */

/* Small inputs with fixed parts. */
#define MOST_EXHAUSTED 20        /* vertices, for which every split is tried... */
#define EXHAUSTING_WORK 20000000 /* ...within this much */
#define ANNEALING_PASSES 100     /* fewer do not pay, so a larger level is not annealed */
#define MOST_ANNEALING_PASSES 20000
#define LEAST_HEAT 0.25 /* it starts from between these; more forgets more of the split */
#define MOST_HEAT 0.7
#define TIGHT_WORK_A_PAIR 1000 /* for a tiny level: times its size squared */

/* A unit for connected parts with lower limits, which moves alone do not solve. */
#define TIGHT_UNIT_WORK 25000000

/* Where the number of parts is open. More finds rarer numbers that work, and slows a refusal. */
#define MAX_COUNTS_TRIED 8

/* Weights that outspan the scale. Each focusing costs an attempt, and shows lighter edges. */
#define TRUSTED_UNITS 100 /* a cost is trusted from this many scale units for each edge */
#define MAX_FOCUSINGS 8

/* The coarsest level. A larger one, with smaller clusters, balances better and starts slower. */
#define COARSEST_VERTICES 500
#define COARSEST_WITH_NETS 2000 /* clusters hide more of a hypergraph's good cuts */
#define VERTICES_PER_PART 30
#define SHARES_AFRESH 15    /* a cluster takes one such share of a limit */
#define SHARES_AGAIN 10     /* the same in a V-cycle */
#define SHARES_TO_REPAIR 30 /* and in one that must move load */

/* First splits. More of them lower the cut a little, most of all with few parts. */
#define STARTING_PASSES 8
#define MAX_STARTS 16
#define SLACK 1.03 /* where the number of parts is free, bisection aims at this times the least */
#define LOOSE_SLACK 1.2 /* and at this, since more parts may cut less */
#define MANY_PARTS 256  /* past this many free parts it is not worth its time */

/* One bisection. */
#define BISECTED_VERTICES 50 /* at its coarsest level */
#define CLUSTERS_PER_SIDE 10 /* more balance better, and cut more */
#define BISECTION_STARTS 3

/* In vertices of the mean load; more frees the moves, and needs more repair. */
#define COARSE_SLACK 8

/* A load counts if it fills the parts by this share of the tightest one. */
#define TIGHT_ENOUGH 0.7

/* Greedy growth. More fills the parts better under terms that refuse most vertices. */

/* A part with no neighbour left is offered this many times its share of the rest. */
#define OFFERS 32
#define GROWING_PASSES 200
#define LEAST_GROWING 1000000

/* Refinement, at each level. Most of the time goes here, for the last few percent of the cut. */
#define REFINING_PASSES 10
#define UNCONSTRAINED_PASSES 6 /* where they apply, which leaves... */
#define FOLLOWING_PASSES 3     /* ...less for searches within the limits to do */
#define FEWEST_PASSES 3        /* for a level that is far past the caches... */
#define FULL_REFINING 20000000 /* ...beside this much */
#define LEAST_REFINING 10000
#define WINDOW_PASSES 8     /* over a stored level... */
#define WINDOW_ROUNDS 6     /* ...and over a window that is the only one... */
#define LEAST_PASS_GAIN 300 /* ...while each gains one part in this many of the boundary */

/*
 * Bringing parts within their limits. More refuses fewer tight inputs, and makes a refusal slower.
 */
#define BALANCING_PASSES 40
#define REPAIRING_PASSES 5 /* on a coarse level, where the next may still succeed */
#define LAST_REPAIRING_PASSES 100
#define LEAST_REPAIRING 30000
#define LEAST_LAST_REPAIRING 500000

/* Packing. More work refuses fewer tight inputs, and makes a refusal slower. */
#define PACKING_PASSES 20
#define LEAST_PACKING 1000000
#define PARTS_COMPARED 12 /* before a vertex forces its way in */
#define RAISE 0.25        /* the share of its bulk that its weight gains when it fits nowhere */

#endif
