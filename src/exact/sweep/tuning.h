/* The values that steer local flows. They trade one kind of work for another, never the answer. */
#ifndef SSFM_SWEEP_TUNING_H
#define SSFM_SWEEP_TUNING_H

/* When to sweep. Sooner helps meshes, and wastes work where orderings would have done. */

/* An ordering that removes fewer than one vertex in this many has stalled. */
#define STALL_RATIO 4

/* For how long, in passes over the graph. More lets slow sweeps finish, and hopeless ones last. */
#define FREE_PASSES 24 /* before it must pay its way */
#define RETRY_GROWTH 4 /* times as many after each sweep that they did not get going */

/* Lost for each vertex of a side that blocks, as it has to be swept again. */
#define BLOCKED_STEPS 48

/* What the round of ordering and contracting that it spares would cost. */
#define ORDERING_PASSES 4

/* The next source. A near one reuses flow, and a far one shortens later paths. */
#define STRONG_RATIO 16    /* a neighbour goes first if it drains this share of its need */
#define LONG_PATH 48       /* a push with a longer path calls for a detour */
#define FREE_LONG_PUSHES 8 /* but not the first few */
#define EARNED_PATH 8      /* and each short push pays for this much of the long ones' length */
#define DETOUR_RATIO 3     /* detours may cost this many times what the long pushes have */
#define DETOUR_DRAWS 16    /* random draws in search of an open vertex */

/* One search. Going on finds more paths for one tree, and longer ones. */
#define SEARCH_PATIENCE 4 /* vertices tried after the latest path */
#define MAX_WALKS 8 /* it ends once its paths are this many times as long as its tree is large */
#define ARCS_AT_ONCE 16  /* read before drains are tried; more is faster, and overshoots */
#define FRINGE_STEPS 8   /* unread steps whose neighbours are fetched for later searches */
#define HUB_RATIO 8      /* a hub, whose arcs wait, has this many times the mean number */
#define MIN_MEAN_ARCS 16 /* a lower mean counts as this */

/* Costlier searches, which pay where paths carry scraps and lose where they do not. */
#define SCRAP_RATIO 4   /* a search is poor if it sends under this share of what is left */
#define POOR_SEARCHES 2 /* after this many, thin arcs wait and floods are tried */
#define SCALE_STEP 8    /* between a thin arc and the amount, and between a flood's scales */
#define CHEAP_PUSH 4096 /* a push of less work never changes the order of search */
#define WIDE_RATIO 4    /* a flood takes an arc as wide if it can carry this share of the amount */
#define FLOOD_REACH 8   /* it reaches this many times as many vertices as the nearest path did */

/* Remote sources. The compass reads less than a search on a mesh, and more on an expander. */
#define NEAR_SEARCH 100   /* it takes over from a search of so many vertices */
#define NEAR_PER_ARC 8    /* and so many more for each arc of the source */
#define PATHS_AN_ARC 8    /* it stops if so many paths for each arc do not send half of the rest */
#define STEPS_A_HALVING 8 /* it goes this far out of its way for a path twice as wide */
#define MOST_HALVINGS 16  /* thinner paths are all alike */
#define MANY_ARCS 32      /* a source with more sends through its neighbours */

#endif
