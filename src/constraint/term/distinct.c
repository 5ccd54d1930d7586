/* Limits on the number of distinct values. */
#include "base/store/parcel.h"
#include "constraint/term/code_map.h"
#include "constraint/term/terms.h"

typedef struct DistinctTerm
{
	Term base;
	const int *codes;
	const int *quorum;
} DistinctTerm;

typedef struct DistinctState
{
	CodeMap members_with;
	int ncodes;
} DistinctState;

static inline bool
count_member(const DistinctTerm *distinct, DistinctState *state, int element, int step)
{
	int code = distinct->codes[element];
	int *count = code_map_at(&state->members_with, code);

	*count += step;
	if (*count + (step < 0) == (distinct->quorum != NULL ? distinct->quorum[code] : 1))
		state->ncodes += step;
	return state->ncodes <= distinct->base.limit;
}

static bool
distinct_add(Term *term, void *state, int element)
{
	return count_member((const DistinctTerm *) term, state, element, 1);
}

static bool
distinct_remove(Term *term, void *state, int element)
{
	return count_member((const DistinctTerm *) term, state, element, -1);
}

static void
distinct_carry(Term *term, Parcel *parcel, int nelements)
{
	DistinctTerm *distinct = (DistinctTerm *) term;

	/* No split has a quorum. */
	parcel->is_refused |= distinct->quorum != NULL;
	CARRY_ARRAY(parcel, distinct->codes, nelements);
}

static const TermOps distinct_ops = {.state_size = sizeof(DistinctState),
                                     .add = distinct_add,
                                     .release = code_map_release,
                                     .remove = distinct_remove,
                                     .allows_overlap = true,
                                     .carry = distinct_carry,
                                     .size = sizeof(DistinctTerm)};

Term *
distinct_term(const int *codes, const int *quorum, int limit)
{
	DistinctTerm term = {{.ops = &distinct_ops, .limit = limit}, codes, quorum};

	return host_copy(&term, 1, sizeof(term));
}

const int *
distinct_codes(const Term *term)
{
	return term->ops == &distinct_ops ? ((const DistinctTerm *) term)->codes : NULL;
}
