/* The values that steer coarsening and the gain cache, for splits and pockets alike. */
#ifndef SSFM_MULTILEVEL_TUNING_H
#define SSFM_MULTILEVEL_TUNING_H

/* How fast levels shrink. More levels refine better, and take more time and memory. */
#define LEAST_KEPT 0.2      /* matching keeps at least this share of the vertices */
#define MOST_KEPT 0.6       /* above this share, others than neighbours merge too */
#define LARGE_LEVEL 1000000 /* a larger level that hardly shrinks gives way to the next */

#define LARGE_LEVELS_ROOM 512 /* for each unit of size, at which a level counts as large */

/* Clusters of a stored level. Larger ones spare levels, and leave more for windows to mend. */
#define LEAST_CLUSTER_LIMIT 4 /* it is the factor by which the level is too large, within these */
#define LARGEST_CLUSTER 32
#define PROPAGATIONS 3

/* Windows. More vertices in them get out of deeper minima, and take longer. */
#define MOST_HOLD 4   /* one is surely taken if it is held at most this many times as hard */
#define MOST_LAYERS 6 /* behind a boundary... */
#define BAND_SHARE 8  /* ...while they have under one arc in this many */

/* Choosing a cluster. */
#define MAX_REFUSALS 3    /* clusters asked for one vertex; each may cost a whole judgement */
#define PULL_TO_LEAVE 1.5 /* how many times as hard another must draw a vertex that has one */
#define FIXED_LEVELS 5    /* on one level in so many, for diversity, none leaves */

/* A step of the ratings' noise; more gives diversity, and worse clusters. */
#define NOISE (0.3f / 1024)

/* Merging by an affinity. */
#define MERGING_NOISE 0.2
#define LARGEST_MERGE 3 /* vertices into one, in a round */
#define SORTED_ROWS 2   /* in which vertices look for partners beside their neighbours... */
#define NEAR_IN_ROW 3   /* ...so far to either side */

/* Large nets are nearly always cut. Heeding them costs their size for each pin. */
#define LARGEST_RATED_NET 64 /* in the choice of clusters, a larger one shows only... */
#define SAMPLED_PINS 9       /* ...this many pins */
#define LARGE_NET 256        /* a larger one that no pocket can hold is shared out among its pins */
#define ENTRIES_A_PIN 3      /* the gain cache's memory, past which the widest nets are left out */
#define FREE_ENTRIES 20000
#define GROWN_ENTRIES 8 /* times that, as moves spread the nets; less makes many parts dearer */

#endif
