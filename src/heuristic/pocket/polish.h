/* Local search for one set of low ratio, on one level. */
#ifndef SSFM_POLISH_H
#define SSFM_POLISH_H

#include "base/container/set_list.h"
#include "heuristic/pocket/grower.h"
#include "heuristic/pocket/ties.h"

/* What keeps a set with its seeds. All zero for a pocket, which has none. */
typedef struct Anchor
{
	const Ties *ties;
	const bool *is_stray; /* by vertex: its budget is discounted. It may not change in the set. */
	double ceiling;       /* a set of a higher ratio is charged as if it held no ties */
	Weight held;          /* of the ties */
	Wide strayed;         /* of the budget */
	double price;         /* of a unit of ties, in the queues' gains */
} Anchor;

/* The set is bin 0. */
typedef struct Polisher
{
	Bins *bins;
	Grower grower;
	int budget_load;
	bool *barred; /* by vertex: it may not join. For the caller to set. */
	Weight cost;
	Wide budget;
	int size;     /* in elements */
	double price; /* of a unit of budget, in the queues' gains */
	Anchor anchor;
	GainQueue joining;
	GainQueue leaving;
	int *moved; /* by vertex: the pass in which it last moved; negated if it was only queued */
	int pass;
	int *log;
	int nlogged;
} Polisher;

extern Polisher polisher_create(const Level *level, const Rules *rules, int budget_load);
extern void polisher_destroy(Polisher *polisher);

/*
 * Makes the present set the seeds, none of which may be a stray. Any set of a higher ratio than
 * theirs then has a higher score too.
 */
extern void polisher_anchor(Polisher *polisher, const Ties *ties, const bool *is_stray);

/*
 * The ratio, with an anchor's charges. Infinite for a set without a budget, and for a single
 * element without an anchor, since that cannot be a pocket.
 */
extern double polisher_score(const Polisher *polisher);

/* The ratio of a vertex alone, which counts even for a single element. The set must be empty. */
extern double polisher_ratio_of(const Polisher *polisher, int vertex);

/* Fills the empty set with those that are not barred, of a set that is known to be feasible. */
extern void polisher_take(Polisher *polisher, const int *members, int count);

/* Adds a vertex, if the rules allow it. */
extern bool polisher_add(Polisher *polisher, int vertex);
extern void polisher_remove(Polisher *polisher, int vertex);

/*
 * Grows the empty set from a vertex by up to `steps` neighbours, and goes back to the lowest ratio
 * on the way. Returns false if the vertex may not join.
 */
extern bool polisher_grow(Polisher *polisher, int vertex, int steps);

/* Adds and removes vertices for as long as that lowers the score. */
extern void polish(Polisher *polisher);

/* Moves the set to the list, with its ratio, unless that is infinite. */
extern void polisher_hand_over(Polisher *polisher, SetList *list);

#endif
