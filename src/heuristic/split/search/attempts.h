/* Spends the units of effort on one goal. */
#ifndef SSFM_ATTEMPTS_H
#define SSFM_ATTEMPTS_H

#include "heuristic/split/model/request.h"
#include "heuristic/split/model/table.h"

typedef struct Assignment
{
	int *part; /* by element; NO_PART where none would have it */
	int nparts;
	bool is_feasible;
	bool came_easily;   /* the first unit of effort found a feasible split */
	bool is_impossible; /* every split was tried, and none is feasible */
} Assignment;

/* With a NULL table, the parts are alike and their number is open. The constraints are then
 * ignored. */
extern Assignment search_split(const SplitRequest *request, const PartTable *table, int effort);

/* The same with no table and no limit on the parts, but it returns the best that has few enough. */
extern Assignment search_open_split(const SplitRequest *request);

#endif
