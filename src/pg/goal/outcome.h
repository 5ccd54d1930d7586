/* What a placement has reached, goal by goal. */
#ifndef SSFM_OUTCOME_H
#define SSFM_OUTCOME_H

#include "pg/goal/objective.h"

/* The numbers are text, and NULL where there is none. */
typedef struct GoalOutcome
{
	char *goal;
	char *before;
	char *after;
	char *bound;
} GoalOutcome;

typedef struct Outcome
{
	MemoryContext context; /* that holds it all */
	GoalOutcome goals[MAX_GOALS];
	int count;
} Outcome;

/* That of the connection's latest ssfm_assign to succeed, or NULL. */
extern const Outcome *last_outcome;

/* Sends the call's notice too. */
extern Outcome *outcome_create(const SplitObjective *objective, const SplitRequest *request,
                               const Assignment *found);

/* Makes it the last one. It cannot fail. */
extern void outcome_keep(Outcome *outcome);

#endif
