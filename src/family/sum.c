/* Knapsack limits. Filtered counts, `every`, `max` and `min` are sums of ones too. */
#include "core/host.h"
#include "family/terms.h"

typedef struct SumTerm
{
	Term base;
	const Wide *amounts;
	const Wide *limit;
} SumTerm;

static bool
sum_add(Term *term, void *state, int element)
{
	const SumTerm *sum = (const SumTerm *) term;
	Wide *total = state;

	*total += sum->amounts != NULL ? sum->amounts[element] : 1;
	return *total <= *sum->limit;
}

static const TermOps sum_ops = {.state_size = sizeof(Wide), .add = sum_add};

Term *
sum_term(const Wide *amounts, const Wide *limit)
{
	SumTerm term = {{.ops = &sum_ops}, amounts, limit};

	return host_copy(&term, 1, sizeof(term));
}
