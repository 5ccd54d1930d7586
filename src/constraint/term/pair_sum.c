/* A limit on a sum whose amounts depend on the part. It is asked afresh, in exact decimals. */
#include "base/host.h"
#include "constraint/term/terms.h"

typedef struct PairSumTerm
{
	Term base;
	const PairAmounts *pairs;
	Bound most;
	int nparts;
} PairSumTerm;

static bool
pair_sum_confirm(Term *term, const void *state, const int *members, int count)
{
	const PairSumTerm *self = (const PairSumTerm *) term;
	Sum sum = {0};

	if (term->part >= self->nparts)
		return true;
	for (int i = 0; i < count; i++)
	{
		Decimal amount = pair_amount(self->pairs, members[i], term->part);

		host_tick(2);
		sum_add(&sum, &amount);
	}

	Decimal total = sum_finish(&sum);
	bool holds = is_within_most(&self->most, term->part, &total);

	decimal_free(&total);
	return holds;
}

static const TermOps pair_sum_ops = {.confirm = pair_sum_confirm};

Term *
pair_sum_term(const PairAmounts *pairs, const Bound *most, int nparts)
{
	PairSumTerm term = {
		{&pair_sum_ops, .limit_by_part = NEW_ZEROED(Wide, (size_t) nparts + 1), .part = nparts},
		pairs,
		*most,
		nparts};

	return host_copy(&term, 1, sizeof(term));
}
