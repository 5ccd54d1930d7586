/* A constraint as the search uses it: loads that add up, and the rest. */
#ifndef SSFM_RULES_H
#define SSFM_RULES_H

#include "base/host.h"
#include "constraint/family.h"
#include "constraint/term/terms.h"

/* Load 0 is the number of vertices. */
typedef struct Rules
{
	int nelements;
	int nloads;
	Knapsack *loads;
	Wide *totals;    /* by load; no limit is above its total */
	Wide *limits;    /* by load */
	Family *rest;    /* or NULL. It may hold loads again, where theirs are not exact. */
	bool reversible; /* `rest` can give up members, so a move costs only the size of what moves */
	int nparts;      /* that some terms have limits for; all else here is for the loosest */
	const Term **eligibility; /* the terms of `rest` that say which vertex may enter which part */
	int neligibility;
	bool needs_elements; /* levels must know what is in each vertex */
} Rules;

/* `condition` may be NULL. Its terms then serve no other family. */
extern Rules rules_create(const Condition *condition, int nelements);

/* The same where terms may have a limit for each of `nparts`. */
extern Rules rules_for_parts(const Condition *condition, int nelements, int nparts);

/* Adds a load, and returns its number. */
extern int rules_add_load(Rules *rules, Knapsack load);

static inline Wide
rules_limit(const Rules *rules, int load, int part)
{
	const Wide *by_part = rules->loads[load].limit_by_part;

	return by_part != NULL ? LESSER(by_part[part], rules->limits[load]) : rules->limits[load];
}

static inline Wide
rules_amount(const Rules *rules, int load, int element)
{
	return rules->loads[load].amounts != NULL ? rules->loads[load].amounts[element] : 1;
}

/* Whether a set of distinct elements is feasible. No Bins may hold them meanwhile. */
extern bool rules_admit(const Rules *rules, const int *members, int count);

/* The same for one of the parts. */
extern bool rules_admit_in(const Rules *rules, int part, const int *members, int count);

/* No split has fewer parts, since some load would not fit. Each element must be feasible. */
extern int rules_least_parts(const Rules *rules);

/* How many parts the load would fill, as a real number. */
static inline double
rules_parts_filled(const Rules *rules, int load)
{
	return rules->totals[load] == 0 || rules->limits[load] <= 0
	           ? 0
	           : (double) rules->totals[load] / (double) rules->limits[load];
}

#endif
