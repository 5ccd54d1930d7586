/* An objective as the paper's algorithms see it: a value oracle and a pendant-pair finder. */
#ifndef SSFM_OBJECTIVE_H
#define SSFM_OBJECTIVE_H

#include "base/container/set_list.h"
#include "base/container/sort.h"
#include "constraint/family.h"

/* A partition of the elements into two or more blocks. */
typedef struct Blocks
{
	int count;
	const int *block_of;
	Buckets members;
} Blocks;

/* No set that separates `last` from `previous` has a smaller value than `last` alone. */
typedef struct PendantPair
{
	int previous;
	int last;
} PendantPair;

typedef struct Objective Objective;

struct Objective
{
	int nelements;      /* those past the family's own elements are never in an answer */
	bool exact;         /* equal values are equal to the bit */
	double noise_floor; /* otherwise values smaller than this are judged at its size */
	bool is_derived;    /* it calls another objective, and those are the calls that count */

	/* f(S), for a set that is neither empty nor everything. */
	Value (*value)(Objective *objective, const int *members, int count);

	/* Rizzi's d(A, B), for objectives that have one. */
	Value (*between)(Objective *objective, const int *a, int a_count, const int *b, int b_count);

	/* The end of an ordering that starts with block 0. `values` holds f of each block. */
	PendantPair (*pendant_pair)(Objective *objective, const Blocks *blocks, const Value *values);
};

/* Finders for any symmetric crossing-submodular `value`, and for any Rizzi `between`. */
extern PendantPair queyranne_pendant_pair(Objective *objective, const Blocks *blocks,
                                          const Value *values);
extern PendantPair rizzi_pendant_pair(Objective *objective, const Blocks *blocks,
                                      const Value *values);

static inline void
objective_count_call(const Objective *objective)
{
	host_counters.oracle_calls += !objective->is_derived;
}

/* The oracles, counted. */
extern Value objective_value(Objective *objective, const int *members, int count);
extern Value objective_between(Objective *objective, const int *a, int a_count, const int *b,
                               int b_count);

/* f(S) as d(S, V - S); fits `value`. */
extern Value value_from_between(Objective *objective, const int *members, int count);

/* Writes the elements below `nelements` that are not members, and returns their number. */
extern int complement_of(const int *members, int count, int nelements, int *complement);

/* Negative, zero or positive. Zero is a tie, within the objective's tolerance. */
extern int objective_compare(const Objective *objective, Value left, Value right);

/* The paper's FindMinimals, or with `only_one` its FindOptimal. O(n^3) oracle calls. */
extern SetList reference_minimize(Objective *objective, Family *family, bool only_one);

#endif
