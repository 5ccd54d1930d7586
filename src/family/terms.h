/*
 * The kinds of constraint. Arrays are by element, and are borrowed. A "code" is a
 * small non-negative number that stands for a value: equal values, equal codes.
 * Limits are at least 0.
 */
#ifndef SSFM_TERMS_H
#define SSFM_TERMS_H

#include "core/condition.h"
#include "core/sort.h"
#include "number/decimal_list.h"

/* The amounts total at most *limit, which may change between solves. NULL amounts are all 1. */
extern Term *sum_term(const Wide *amounts, const Wide *limit);

/* The same for decimals of any span. */
typedef struct TotalLimit
{
	Term base;  /* the term for amounts that span too many digits to be whole units */
	Term *term; /* the one to use: that, or a sum_term */
	const DecimalList *amounts;
	Decimal limit;
	bool strict;
	int exponent;
	Wide units; /* the limit, in units of 10^exponent */
} TotalLimit;

/* It starts with all the amounts together as its limit. An empty list is all ones. */
extern TotalLimit *total_limit_create(const DecimalList *amounts, int nelements);

/* Between solves only. Returns false if not even a total of 0 is allowed. */
extern bool total_limit_set(TotalLimit *total, const Decimal *limit, bool strict);

typedef struct Knapsack
{
	const Wide *amounts; /* NULL if all are 1 */
	Wide limit;
	bool exact; /* otherwise a set that fits may still be infeasible */
} Knapsack;

/* Returns false if the term is neither of those. */
extern bool sum_term_describe(const Term *term, int nelements, Knapsack *knapsack);

/* The largest of `high` less the least of `low` is at most `limit`. */
extern Term *spread_term(const Wide *high, const Wide *low, int nelements, Wide limit);

/*
 * Turns decimals of any span into `high` and `low` for a spread_term with a limit of 0,
 * by ranking them.
 */
extern void spread_ranks(const DecimalList *highs, const DecimalList *lows, const Decimal *limit,
                         bool strict, Wide **high, Wide **low);

/* What an element has in `high`, or negated in `low`, when it takes no part there. */
#define SPREAD_ABSENT (-WIDE_LIMIT)

/*
 * At most `limit` codes occur. With `quorum`, by code, a code counts only once
 * that many members have it.
 */
extern Term *distinct_term(const int *codes, const int *quorum, int limit);

/* No code occurs in more than `limit` members. With no `first`, element i has items[i] alone. */
extern Term *count_per_term(Buckets codes, int limit);

/* The members, as links between their two codes, close no cycle. */
extern Term *acyclic_term(const int *from, const int *to);

/* The members' rows of `vectors` are linearly independent over the rationals. */
extern Term *linear_term(const DecimalList *vectors, int dimension);

#endif
