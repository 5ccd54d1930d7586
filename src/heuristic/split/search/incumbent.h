/* What a search has so far. A plan replaces its best only if it is truly better. */
#ifndef SSFM_INCUMBENT_H
#define SSFM_INCUMBENT_H

#include "heuristic/split/search/finest.h"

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
	int nattempts;
	int nfruitful;      /* the attempts up to the latest that found a better plan */
	int unit;           /* of effort, that is in hand */
	bool is_settled;    /* no attempt can do better */
	bool is_exhausted;  /* because it has tried every split */
	bool is_impossible; /* then one attempt finds the nearest plan, for the message */
	bool is_far;        /* from the start, so that new plans are worth their time */
	Value reported;     /* the best one's true value, in the host's units */
} Search;

/* The plan that the call would return. */
extern Assignment assignment_of(const Search *search, const Plan *plan);

/* Frees the plan that loses. Returns whether the new one won. */
extern bool offer_plan(Search *search, Plan found);

/* The same for a Referee, whose context is the search. It counts the time that judging takes. */
extern void offer_split(void *search, Plan plan);

extern void report_progress(const Search *search);

#endif
