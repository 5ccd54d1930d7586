/* A fixed number of parts, each with its own limits, in the whole units of the rules' loads. */
#ifndef SSFM_PART_TABLE_H
#define SSFM_PART_TABLE_H

#include "heuristic/split/model/request.h"

/* The width of a range that has no lower end. */
#define UNBOUNDED (2 * WIDE_LIMIT)

/* How a constraint on a total stands to a load. */
typedef struct Tally
{
	int load;
	int exponent; /* a unit is 10 to this power */
	int error;    /* a total in units is too low by less than this, or else exact */
	bool is_rounded;
} Tally;

/* Adds the constraints' loads to the request's rules. Returns their tallies, by constraint. */
extern Tally *tally_constraints(const SplitRequest *request);

typedef struct PartTable
{
	const Rules *rules;
	int count;
	Wide *upper;     /* part by part: the limit on each load */
	Wide *width;     /* the same: that less the lower limit. NULL if there is none at all. */
	bool *is_signed; /* by load */
	double *scale;   /* by load: one over what a part has on average, with signs ignored */
	const PartConstraint **distinct_counts;
	int ndistinct_counts;
	int *least_distinct; /* part by part */
	const int *start;    /* as in the request */
	const Rules *moving; /* the same */
	bool is_tight_table; /* some load leaves the parts almost nothing to spare */
	bool is_rounded;     /* so its limits may refuse a split that is feasible */
	bool are_alike;      /* nothing tells one part from another */
	uint64_t *kind;      /* by part: a hash of its limits */
} PartTable;

/* Parts that the rules treat alike. */
extern PartTable part_table_plain(const Rules *rules, int count);

/* Where a constraint's units are rounded, it is made stricter. */
extern PartTable part_table_create(const SplitRequest *request, const Tally *tallies, int count);

extern void part_table_destroy(PartTable *table);

static inline Wide
part_upper(const PartTable *table, int part, int load)
{
	return table->upper[(size_t) part * table->rules->nloads + load];
}

/* For a load that is not signed. */
static inline Wide
part_lower(const PartTable *table, int part, int load)
{
	size_t at = (size_t) part * table->rules->nloads + load;

	return table->width != NULL ? GREATER(table->upper[at] - table->width[at], 0) : 0;
}

/* Judged by one of the vertex's elements, so only "false" is final. */
static inline bool
part_may_take(const PartTable *table, int part, const Level *level, int vertex)
{
	for (int i = 0; i < table->rules->neligibility; i++)
		if (!is_eligible(table->rules->eligibility[i],
		                 level->elements.items[level->elements.first[vertex]], part))
			return false;
	return true;
}

#endif
