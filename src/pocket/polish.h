/* Local search for one set of low ratio, on one level. */
#ifndef SSFM_CLIMB_H
#define SSFM_CLIMB_H

#include "multilevel/gain_cache.h"
#include "multilevel/gain_queue.h"

/* The set is bin 0. */
typedef struct Climber
{
	Bins *bins;
	Ties ties;
	int budget_load;
	bool *barred; /* by vertex: it may not join. For the caller to set. */
	Weight cost;
	Wide budget;
	int size;     /* in elements */
	double price; /* of a unit of budget, in the queues' gains */
	GainQueue joining;
	GainQueue leaving;
	int *moved; /* by vertex: the pass in which it last moved; negated if it was only queued */
	int pass;
	int *log;
	int nlogged;
} Climber;

extern Climber climber_create(const Level *level, const Rules *rules, int budget_load);
extern void climber_destroy(Climber *climber);

/* Infinite for a set that cannot be a pocket, having no budget or a single element. */
extern double climber_ratio(const Climber *climber);

/* The ratio of a vertex alone, which counts even for a single element. The set must be empty. */
extern double climber_ratio_of(const Climber *climber, int vertex);

/* Adds the vertex if that is allowed. */
extern bool climber_add(Climber *climber, int vertex);

/* Fills the empty set with those that are not barred, of a set that is known to be feasible. */
extern void climber_take(Climber *climber, const int *members, int count);

/* Adds up to `steps` neighbours greedily, and goes back to the lowest ratio on the way. */
extern void climber_grow(Climber *climber, int steps);

/* Adds and removes vertices for as long as that lowers the ratio. */
extern void climber_polish(Climber *climber);

/* Moves the set to the list, with its ratio, unless that is infinite. */
extern void climber_hand_over(Climber *climber, SetList *list);

#endif
