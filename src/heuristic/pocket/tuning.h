/* The values that steer the search for pockets. Work is in steps, or in passes over a level. */
#ifndef SSFM_POCKET_TUNING_H
#define SSFM_POCKET_TUNING_H

/* Hierarchies of clusters. Each costs as much as the first, and finds a few more pockets. */
#define MAX_HIERARCHIES 8
#define HIERARCHY_WORK 60000000
#define SMALL_POCKET 4000 /* larger limits are also tried at a share of their size... */
#define SCALE_STEP 32     /* ...which is this */
#define MAX_BANDS 3       /* of weights, each with a WeightScale and a search of its own */

/* The work at each level. More covers more of the graph with good candidates. */
#define GROWING_PASSES 4
#define POLISHING_PASSES 8
#define LEAST_WORK 100000
#define GROWTH_STEPS 32 /* a larger set is grown at a coarser level */

/* Polishing one set. Longer passes leave deeper minima, and polish fewer sets in the time. */
#define CLEAR_GAIN 0.995 /* it goes on while a pass lowers the ratio to this share */
#define MAX_PASSES 8
#define MAX_PATIENCE 50 /* moves without a gain */
#define MIN_PATIENCE 4  /* for a small set, beside its size */

/*
 * A set that has lost vertices goes on if it keeps one in this many. More finds more, and poorer.
 */
#define LEAST_REMNANT 3  /* to be polished */
#define LEAST_REQUEUED 4 /* to go back in the queue */

/* MQI is hoped to lower a ratio to this share. Less runs more flows before a pocket is taken. */
#define HOPE 0.8

/* Communities. A walk that restarts less often sees larger ones, and takes longer. */
#define RESTART_RATES                                                                              \
	{                                                                                              \
		0.4, 0.15, 0.05                                                                            \
	}
#define WALK_MARGIN 64 /* ranks are finer than one over the largest set's volume, by this much */
#define WALK_STEP 4    /* between one tolerance and the next */
#define LEAST_WALKING 1000000 /* the work for one rate... */
#define WALKING_SHARE 4       /* ...and one pass over the level in this many */
#define MOST_REFUSED 32       /* vertices in a row, before a sweep ends */

/* Times a set's size. More lowers the ratio, and strays from the seeds. */
#define POLISHING_REACH 3

/*
 * The budget of a vertex outside the walk's best prefix counts less by this share. Less lowers the
 * ratio, and merges the seeds' group with others until the limit is full.
 */
#define STRAY_DISCOUNT 0.6

/* A set that holds this share of the seeds' ties has its ratio doubled... */
#define FAIR_SHARE 0.3
#define CHARGE_POWER 8 /* ...and below it the charge rises as this power */

#endif
