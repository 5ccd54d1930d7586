/* Partition matroids, and with several codes a member and a limit of 1, matchings. */
#include "base/store/parcel.h"
#include "constraint/term/code_map.h"
#include "constraint/term/terms.h"

typedef struct CountPerTerm
{
	Term base;
	Buckets codes;
} CountPerTerm;

typedef struct CountPerState
{
	CodeMap members_with;
	int ncrowded; /* codes that too many members have */
} CountPerState;

static inline bool
count_member(const CountPerTerm *per, CountPerState *state, int element, int step)
{
	int begin = per->codes.first != NULL ? per->codes.first[element] : element;
	int end = per->codes.first != NULL ? per->codes.first[element + 1] : element + 1;

	for (int at = begin; at < end; at++)
	{
		int *count = code_map_at(&state->members_with, per->codes.items[at]);

		host_tick(1);
		*count += step;
		if (*count - (step > 0) == per->base.limit)
			state->ncrowded += step;
	}
	return state->ncrowded == 0;
}

static bool
count_per_add(Term *term, void *state, int element)
{
	return count_member((const CountPerTerm *) term, state, element, 1);
}

static bool
count_per_remove(Term *term, void *state, int element)
{
	return count_member((const CountPerTerm *) term, state, element, -1);
}

static void
count_per_carry(Term *term, Parcel *parcel, int nelements)
{
	carry_buckets(parcel, &((CountPerTerm *) term)->codes, nelements);
}

static const TermOps count_per_ops = {.state_size = sizeof(CountPerState),
                                      .add = count_per_add,
                                      .release = code_map_release,
                                      .remove = count_per_remove,
                                      .allows_overlap = true,
                                      .carry = count_per_carry,
                                      .size = sizeof(CountPerTerm)};

Term *
count_per_term(Buckets codes, int limit)
{
	CountPerTerm term = {{.ops = &count_per_ops, .limit = limit}, codes};

	return host_copy(&term, 1, sizeof(term));
}

const Buckets *
count_per_codes(const Term *term)
{
	return term->ops == &count_per_ops ? &((const CountPerTerm *) term)->codes : NULL;
}
