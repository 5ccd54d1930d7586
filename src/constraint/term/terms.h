/*
 * The kinds of constraint. Arrays are by element, and are borrowed. A "code" is a
 * small non-negative number that stands for a value: equal values, equal codes.
 * Limits are at least 0.
 */
#ifndef SSFM_TERMS_H
#define SSFM_TERMS_H

#include "base/container/sort.h"
#include "base/number/bound.h"
#include "base/number/decimal_list.h"
#include "base/number/pair_amounts.h"
#include "constraint/condition.h"

/* The amounts total at most *limit, which may change between solves. NULL amounts are all 1. */
extern Term *sum_term(const Wide *amounts, const Wide *limit);

/* The same for decimals of any span. */
typedef struct TotalLimit
{
	Term base;  /* the term for amounts that span too many digits to be whole units */
	Term *term; /* the one to use: that, or a sum_term */
	const DecimalList *amounts;
	Decimal limit;
	Bound bound;  /* that limit, or one for each part */
	int exponent; /* the terms' limits are in units of 10 to this power */
} TotalLimit;

/* It starts with all the amounts together as its limit. An empty list is all ones. */
extern TotalLimit *total_limit_create(const DecimalList *amounts, int nelements);

/* Between solves only. Returns false if not even a total of 0 is allowed. */
extern bool total_limit_set(TotalLimit *total, const Decimal *limit, bool strict);

/* In place of that, once: a limit for each part. */
extern void total_limit_by_part(TotalLimit *total, const Bound *bound);

/* The same for amounts of at least 0 that depend on the part. For the loosest part it holds. */
extern Term *pair_sum_term(const PairAmounts *pairs, const Bound *most, int nparts);

typedef struct Knapsack
{
	const Wide *amounts; /* NULL if all are 1 */
	Wide limit;
	bool exact;                /* otherwise a set that fits may still be infeasible */
	const Wide *limit_by_part; /* or NULL; `limit` is then the loosest */
} Knapsack;

/* Returns false if the term is neither of those. One with parts must be aimed at the loosest. */
extern bool sum_term_describe(const Term *term, int nelements, int nparts, Knapsack *knapsack);

/* The largest of `high` less the least of `low` is at most `limit`. */
extern Term *spread_term(const Wide *high, const Wide *low, int nelements, Wide limit);

/* The same for two lists, high and low, of any span. `ranks` gets what it has in their place. */
extern Term *spread_of_decimals(const DecimalList *numbers, const Bound *bound, Wide **ranks);

/* What an element has in `high`, or negated in `low`, when it takes no part there. */
#define SPREAD_ABSENT (-WIDE_LIMIT)

/*
 * At most `limit` codes occur. With `quorum`, by code, a code counts only once
 * that many members have it.
 */
extern Term *distinct_term(const int *codes, const int *quorum, int limit);

/* No code occurs in more than `limit` members. With no `first`, element i has items[i] alone. */
extern Term *count_per_term(Buckets codes, int limit);

/*
 * Each member may enter the part that the term's limit names. With a table, class c may enter part
 * p if allowed[c * nparts + p]. Without one, it may where the limit is at least c. NULL classes are
 * 0.
 */
extern Term *eligibility_term(const int *class_of, const bool *allowed, int nparts);

extern bool is_eligibility_term(const Term *term);
extern bool is_eligible(const Term *term, int element, int part);

/* By element, if the term has a table; else NULL. */
extern const int *eligibility_classes(const Term *term);

/* For a search that packs: each gives NULL for a term of another kind. */
extern const int *distinct_codes(const Term *term);
extern const Wide *spread_lows(const Term *term);
extern const Buckets *count_per_codes(const Term *term);

/* The members, as links between their two codes, close no cycle. */
extern Term *acyclic_term(const int *from, const int *to);

/* The members' rows of `vectors` are linearly independent over the rationals. */
extern Term *linear_term(const DecimalList *vectors, int dimension);

#endif
