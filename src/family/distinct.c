/* Limits on the number of distinct values. */
#include "core/host.h"
#include "family/code_map.h"
#include "family/terms.h"

typedef struct DistinctTerm
{
	Term base;
	const int *codes;
	const int *quorum;
	int limit;
} DistinctTerm;

typedef struct DistinctState
{
	CodeMap members_with;
	int ncodes;
} DistinctState;

static bool
distinct_add(Term *term, void *opaque, int element)
{
	const DistinctTerm *distinct = (const DistinctTerm *) term;
	DistinctState *state = opaque;
	int code = distinct->codes[element];

	if (++*code_map_at(&state->members_with, code) ==
	    (distinct->quorum != NULL ? distinct->quorum[code] : 1))
		state->ncodes++;
	return state->ncodes <= distinct->limit;
}

static const TermOps distinct_ops = {
	.state_size = sizeof(DistinctState), .add = distinct_add, .release = code_map_release};

Term *
distinct_term(const int *codes, const int *quorum, int limit)
{
	DistinctTerm term = {{.ops = &distinct_ops}, codes, quorum, limit};

	return host_copy(&term, 1, sizeof(term));
}
