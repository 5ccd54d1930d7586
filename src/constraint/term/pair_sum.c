/* A limit on a sum whose amounts depend on the part. It is asked afresh, in exact decimals. */
#include "base/store/parcel.h"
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

static void
pair_sum_carry(Term *term, Parcel *parcel, int nelements)
{
	PairSumTerm *self = (PairSumTerm *) term;

	if (CARRY_RECORDS(parcel, self->pairs, 1))
		carry_pair_amounts(parcel, self->pairs, nelements, self->nparts);
	carry_bound(parcel, &self->most);
}

static const TermOps pair_sum_ops = {
	.confirm = pair_sum_confirm, .carry = pair_sum_carry, .size = sizeof(PairSumTerm)};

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
