/* A constraint as the search uses it: loads that add up, values that are counted, and the rest. */
#ifndef SSFM_RULES_H
#define SSFM_RULES_H

#include "base/host.h"
#include "constraint/family.h"
#include "constraint/term/terms.h"

/* For a term that is asked afresh. Less lets slow terms take longer, for better answers. */
#define JUDGING_STEPS 16

/*
 * Counts the values of a set's members. That gives the set one more load: the number of distinct
 * values, or else the members by which values are over their limit.
 */
typedef struct Tally
{
	bool counts_distinct;
	const bool *selected;      /* the elements that it sees, or NULL for all */
	Buckets codes;             /* as for count_per_term; a negative one is none */
	Wide limit;                /* INT_MAX for none */
	const Wide *limit_by_part; /* or NULL */
	const int *group_of;       /* by part, or NULL: the parts of one group count as one */
	int first_code;            /* the codes of all tallies are numbered in one row */
} Tally;

/* Load 0 is the number of vertices. */
typedef struct Rules
{
	int nelements;
	int nloads;
	Knapsack *loads;
	Wide *totals; /* by load; no limit is above its total */
	Wide *limits; /* by load */
	Tally *tallies;
	int ntallies;
	int ncodes;
	Family *tallied; /* or NULL: their terms, to judge a set afresh */
	Family *rest;    /* or NULL. It may hold loads again, where theirs are not exact. */
	bool reversible; /* `rest` can give up members, so a move costs only the size of what moves */
	int nparts;      /* that some terms have limits for; all else here is for the loosest */
	const Term **eligibility; /* the terms of `rest` that say which vertex may enter which part */
	int neligibility;
	bool needs_elements; /* levels must know what is in each vertex */
} Rules;

/* With no tallies. `condition` may be NULL. Its terms then serve no other family. */
extern Rules rules_create(const Condition *condition, int nelements);

/* The same with tallies, where terms may have a limit for each of `nparts`. */
extern Rules rules_for_parts(const Condition *condition, int nelements, int nparts);

/* One that loads and tallies may be added to. It borrows the terms and the amounts. */
extern Rules rules_copy(const Rules *rules);
extern void rules_free_copy(Rules *copy);

/* Adds a load, and returns its number. */
extern int rules_add_load(Rules *rules, Knapsack load);
extern void rules_add_tally(Rules *rules, Tally tally);

static inline const int *
tally_codes(const Tally *tally, int element, int *count)
{
	const int *first = tally->codes.first;
	const int *codes = tally->codes.items + (first != NULL ? first[element] : element);
	bool is_seen = tally->selected == NULL || tally->selected[element];

	*count = !is_seen ? 0 : first != NULL ? first[element + 1] - first[element] : *codes >= 0;
	return codes;
}

static inline bool
limits_distinct_values(const Tally *tally)
{
	return tally->counts_distinct && tally->limit < INT_MAX;
}

/* The part `nparts` has the loosest. */
static inline int
tally_limit(const Tally *tally, int part)
{
	Wide limit = tally->limit_by_part != NULL ? tally->limit_by_part[part] : tally->limit;

	return (int) GREATER(LESSER(limit, INT_MAX), 0);
}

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

/* What it counts to judge a set afresh. The question itself may be a query. */
static inline int64_t
steps_to_judge(const Family *family, int64_t count)
{
	return JUDGING_STEPS + count * (family->condition->costly ? JUDGING_STEPS : 1);
}

/* Whether a set of distinct elements is feasible. No Bins may hold them meanwhile. */
extern bool rules_admit(const Rules *rules, const int *members, int count);

/* The same for one of the parts. */
extern bool rules_admit_in(const Rules *rules, int part, const int *members, int count);

/* No split has fewer parts, since some load would not fit. Each element must be feasible. */
extern int rules_least_parts(const Rules *rules);

#endif
