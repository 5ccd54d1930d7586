/* The ways to make a plan for one goal, on a model in which it has a target. */
#ifndef SSFM_METHODS_H
#define SSFM_METHODS_H

#include "heuristic/split/initial/relaxation.h"
#include "heuristic/split/search/incumbent.h"
#include "heuristic/split/search/settle.h"

typedef enum Method
{
	METHOD_PRICING,
	METHOD_CLUSTERING,
	METHOD_SPENDING,
	METHOD_RENEWING,
	METHOD_TIGHTENING,
	METHOD_RESTARTING,
	METHOD_ANNEALING,
	METHOD_ENUMERATING,
	NMETHODS
} Method;

/* The goals that a method's model has ranges for. */
typedef enum Ranges
{
	RANGES_FOR_NONE,
	RANGES_FOR_EARLIER, /* on some of its turns */
	RANGES_FOR_ALL
} Ranges;

/* How far a goal has come. A unit of effort hands it on, with the shortlist. */
typedef struct Progress
{
	bool is_bounded; /* it has looked for a bound, and so for prices */
	bool is_priced;  /* it has made a plan from the latest prices */
	bool has_shortlist;
	double reach;    /* see Intent */
	bool is_gaining; /* its latest turn made a CLEAR_GAIN */
	int64_t spent;
	int64_t debts[NMETHODS]; /* the steps that each has taken, or fewer where it succeeded */
	int nturns[NMETHODS];
} Progress;

/* What the search knows of one goal. */
typedef struct Stage
{
	Decimal bound;
	bool has_bound;
	bool knows_bound;      /* or that there is none. It is the same whichever process finds it. */
	bool has_ranges;       /* one of its measures can name some */
	bool has_edges;        /* or another measure that coarsening follows */
	bool has_communities;  /* see seeks_communities */
	double *weights;       /* see weights_of_pairs */
	Relaxation relaxation; /* under the earlier goals' ranges, if `is_relaxed` */
	bool is_relaxed;
	Shortlist shortlist;
	Progress progress;
} Stage;

/* What one method works with. */
typedef struct Turn
{
	Search *search;
	Stage *stage;
	Attempt attempt; /* on the aimed model */
	int number;      /* among the method's turns */
} Turn;

extern bool method_applies(const Search *search, const Stage *stage, Method method);

extern Ranges method_ranges(Method method);

/* No plan, if it has offered its own to the search. */
extern Plan method_run(Turn *turn, Method method);

/* Finds the stage's prices and shortlist, in place of any that it has. */
extern void relax_stage(Stage *stage, const Model *model, const Level *level, bool is_rough);
extern void forget_relaxation(Stage *stage);

#endif
