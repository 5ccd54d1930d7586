/* Knapsack limits. Filtered counts, `every`, `max` and `min` are sums of ones too. */
#include "base/store/parcel.h"
#include "constraint/term/terms.h"

typedef struct SumTerm
{
	Term base;
	const Wide *amounts;
	const Wide *limit;
} SumTerm;

static bool
knapsack_add(Term *term, void *state, int element)
{
	const SumTerm *sum = (const SumTerm *) term;
	Wide *total = state;

	*total += sum->amounts != NULL ? sum->amounts[element] : 1;
	return *total <= *sum->limit;
}

static bool
knapsack_remove(Term *term, void *state, int element)
{
	const SumTerm *sum = (const SumTerm *) term;
	Wide *total = state;

	*total -= sum->amounts != NULL ? sum->amounts[element] : 1;
	return *total <= *sum->limit;
}

static void
knapsack_carry(Term *term, Parcel *parcel, int nelements)
{
	SumTerm *sum = (SumTerm *) term;

	CARRY_ARRAY(parcel, sum->amounts, nelements);
	if (term->limit_by_part != NULL)
		sum->limit = &term->limit;
	else
		CARRY_ARRAY(parcel, sum->limit, 1);
}

static const TermOps sum_ops = {.state_size = sizeof(Wide),
                                .add = knapsack_add,
                                .remove = knapsack_remove,
                                .allows_overlap = true,
                                .carry = knapsack_carry,
                                .size = sizeof(SumTerm)};

Term *
sum_term(const Wide *amounts, const Wide *limit)
{
	SumTerm term = {{.ops = &sum_ops}, amounts, limit};

	return host_copy(&term, 1, sizeof(term));
}

/* The members' amounts, each rounded down, and how many lost something to that. */
typedef struct RoughTotal
{
	Wide units;
	int nrounded;
} RoughTotal;

static bool
rough_add(Term *term, void *state, int element)
{
	const TotalLimit *total = (const TotalLimit *) term;
	Decimal amount = decimal_list_get(total->amounts, element);
	RoughTotal *rough = state;
	Wide units;

	rough->nrounded += !decimal_to_units(&amount, total->exponent, &units);
	rough->units += units;
	return rough->units <= total->base.limit;
}

/* Only a set whose total agrees with the limit to some 28 digits is summed exactly. */
static bool
rough_confirm(Term *term, const void *state, const int *members, int count)
{
	const TotalLimit *total = (const TotalLimit *) term;
	const RoughTotal *rough = state;

	if (rough->units + rough->nrounded < total->base.limit)
		return true;

	Decimal sum = decimal_list_sum(total->amounts, members, count);
	bool holds = is_within_most(&total->bound, term->part, &sum);

	decimal_free(&sum);
	return holds;
}

static void
rough_carry(Term *term, Parcel *parcel, int nelements)
{
	TotalLimit *total = (TotalLimit *) term;

	total->term = term;
	if (CARRY_RECORDS(parcel, total->amounts, 1))
		carry_decimal_list(parcel, total->amounts);
	carry_decimal(parcel, &total->limit);
	carry_bound(parcel, &total->bound);
}

static const TermOps rough_ops = {sizeof(RoughTotal), rough_add, rough_confirm,
                                  .carry = rough_carry, .size = sizeof(TotalLimit)};

TotalLimit *
total_limit_create(const DecimalList *amounts, int nelements)
{
	TotalLimit *total = NEW_ARRAY(TotalLimit, 1);
	int exponent = decimal_list_exponent(amounts);
	const Wide *units = amounts->count > 0 ? decimal_list_units(amounts, exponent) : NULL;
	Decimal all = decimal_list_sum(amounts, NULL, nelements);

	*total = (TotalLimit){.base.ops = &rough_ops,
	                      .term = units != NULL || amounts->count == 0
	                                  ? sum_term(units, &total->base.limit)
	                                  : &total->base,
	                      .amounts = amounts,
	                      .exponent = exponent};
	total_limit_set(total, &all, false);
	return total;
}

bool
total_limit_set(TotalLimit *total, const Decimal *limit, bool strict)
{
	bool rough = total->term == &total->base;

	total->limit = *limit;
	total->bound = (Bound){&total->limit, 0, strict};
	if (rough && limit->mantissa != 0)
		total->exponent = decimal_magnitude(limit) - WIDE_DIGITS;
	if (decimal_to_units(limit, total->exponent, &total->base.limit) && strict && !rough)
		total->base.limit--;
	return limit->mantissa > 0 || (limit->mantissa == 0 && !strict);
}

/* No limit need be above the total, which the unit was chosen for. */
void
total_limit_by_part(TotalLimit *total, const Bound *bound)
{
	Wide *limits = NEW_ARRAY(Wide, bound->nparts + 1);
	bool rough = total->term == &total->base;
	const Decimal *loosest = bound_at(bound, bound->nparts);

	if (decimals_compare(loosest, &total->limit) < 0)
		total_limit_set(total, loosest, false);
	for (int part = 0; part <= bound->nparts; part++)
	{
		host_tick(4);
		limits[part] = bound_most(&(Bound){bound->values, bound->nparts, bound->strict && !rough},
		                          part, total->exponent);
	}
	total->bound = *bound;
	total->term->limit_by_part = limits;
	total->term->limit = limits[bound->nparts];
	if (!rough)
		((SumTerm *) total->term)->limit = &total->term->limit;
}

/* Rough amounts are rounded down further, so that any number of them can be added up. */
bool
sum_term_describe(const Term *term, int nelements, int nparts, Knapsack *knapsack)
{
	const int spare_bits = 32;

	if (term->ops == &sum_ops && term->selected == NULL)
	{
		const SumTerm *sum = (const SumTerm *) term;

		*knapsack = (Knapsack){sum->amounts, *sum->limit, true, term->limit_by_part};
		return true;
	}
	if (term->ops != &rough_ops)
		return false;

	const TotalLimit *total = (const TotalLimit *) term;
	Wide *amounts = NEW_ARRAY(Wide, nelements);

	for (int element = 0; element < nelements; element++)
	{
		Decimal amount = decimal_list_get(total->amounts, element);

		host_tick(8);
		decimal_to_units(&amount, total->exponent, &amounts[element]);
		amounts[element] >>= spare_bits;
	}

	Wide *limits = term->limit_by_part != NULL ? NEW_ARRAY(Wide, nparts + 1) : NULL;

	for (int part = 0; limits != NULL && part <= nparts; part++)
		limits[part] = term->limit_by_part[part] >> spare_bits;
	*knapsack = (Knapsack){amounts, total->base.limit >> spare_bits, false, limits};
	return true;
}
