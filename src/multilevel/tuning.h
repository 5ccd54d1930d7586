/* The values that steer coarsening and the gain cache, for splits and pockets alike. */
#ifndef SSFM_MULTILEVEL_TUNING_H
#define SSFM_MULTILEVEL_TUNING_H

/* How fast levels shrink. More levels refine better, and take more time and memory. */
#define LEAST_KEPT (1.0 / 3) /* a level keeps at least this share of the vertices */
#define MOST_KEPT 0.6        /* above this share, others than neighbours merge too */
#define LARGE_LEVEL 1000000  /* a larger level that hardly shrinks gives way to the next */

/* Choosing a cluster. */
#define MAX_REFUSALS 3 /* clusters asked for one vertex; each may cost a whole judgement */
#define NOISE                                                                                      \
	(0.01f / 1024) /* a step of the ratings' noise; more gives variety, and worse clusters */

/* Large nets are nearly always cut. Heeding them costs their size for each pin. */
#define LARGEST_RATED_NET 64 /* in the choice of clusters, a larger one shows only... */
#define SAMPLED_PINS 9       /* ...this many pins */
#define LARGE_NET 256        /* a larger one that no pocket can hold is shared out among its pins */
#define ENTRIES_A_PIN 3      /* the gain cache's memory, past which the widest nets are left out */
#define FREE_ENTRIES 20000

/* Vertices that share a value are rivals up to this many. Each repair reads them all. */
#define MOST_RIVALS 4096

/* What it counts to judge a set afresh. Less lets slow terms take longer, for better answers. */
#define ASKING_STEPS 20     /* for the question, which may be a query */
#define CONFIRMING_STEPS 16 /* for each member, in a term that must be confirmed */

#endif
