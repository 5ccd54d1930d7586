/* What a search has so far. A plan replaces its best only if it is truly better. */
#ifndef SSFM_INCUMBENT_H
#define SSFM_INCUMBENT_H

#include "heuristic/split/search/finest.h"

/* What a unit of effort hands on to those that build on it, beside its plan. */
typedef struct Course
{
	int nunits; /* that have built on each other so far */
	int nattempts;
	int nfruitful;   /* the attempts up to the latest that found a better plan */
	bool is_settled; /* no attempt can do better */
	bool is_far;     /* from the start, so that new plans are worth their time */
} Course;

typedef struct Search
{
	const SplitRequest *request;
	Model model;
	MigrationCost migration;
	Effort effort;
	Finest finest;
	Plan start; /* as far as the filters allow it; or none */
	Plan best;
	Standing standing; /* the best one's, if it is feasible and the level cannot rank it */
	bool has_standing;
	int nbests; /* it rises whenever the best plan changes */
	int unit;   /* of effort, that is in hand */
	Course course;
	bool is_exhausted;  /* it has tried every split */
	bool is_impossible; /* then one attempt finds the nearest plan, for the message */
	Plan packing;     /* or none. Where only their number is limited, it tells how many parts do. */
	Decimal reported; /* for the notices of progress, if `has_reported` */
	bool has_reported;
} Search;

/* The plan that the call would return. */
extern Assignment assignment_of(const Search *search, const Plan *plan);

/* Frees the plan that loses. Returns whether the new one won. */
extern bool offer_plan(Search *search, Plan found);

/* The same for a Referee, whose context is the search. It counts the time that judging takes. */
extern void offer_split(void *search, Plan plan);

/* Forgets the best plan, and goes on from this one, which may be none. */
extern void restart_search(Search *search, Plan plan, Course course);

extern void report_progress(const Search *search);

#endif
