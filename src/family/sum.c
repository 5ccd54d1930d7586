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

static const TermOps sum_ops = {
	.state_size = sizeof(Wide), .add = knapsack_add, .remove = knapsack_remove};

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
	return rough->units <= total->units;
}

/* Only a set whose total agrees with the limit to some 28 digits is summed exactly. */
static bool
rough_confirm(Term *term, const void *state, const int *members, int count)
{
	const TotalLimit *total = (const TotalLimit *) term;
	const RoughTotal *rough = state;

	if (rough->units + rough->nrounded < total->units)
		return true;

	Decimal sum = decimal_list_sum(total->amounts, members, count);
	int order = decimals_compare(&sum, &total->limit);

	decimal_free(&sum);
	return order < !total->strict;
}

static const TermOps rough_ops = {sizeof(RoughTotal), rough_add, rough_confirm};

TotalLimit *
total_limit_create(const DecimalList *amounts, int nelements)
{
	TotalLimit *total = NEW_ARRAY(TotalLimit, 1);
	int exponent = decimal_list_exponent(amounts);
	const Wide *units = amounts->count > 0 ? decimal_list_units(amounts, exponent) : NULL;
	Decimal all = decimal_list_sum(amounts, NULL, nelements);

	*total =
		(TotalLimit){.base.ops = &rough_ops,
	                 .term = units != NULL || amounts->count == 0 ? sum_term(units, &total->units)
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
	total->strict = strict;
	if (rough && limit->mantissa != 0)
		total->exponent = decimal_magnitude(limit) - WIDE_DIGITS;
	if (decimal_to_units(limit, total->exponent, &total->units) && strict && !rough)
		total->units--;
	return limit->mantissa > 0 || (limit->mantissa == 0 && !strict);
}

/* Rough amounts are rounded down further, so that any number of them can be added up. */
bool
sum_term_describe(const Term *term, int nelements, Knapsack *knapsack)
{
	const int spare_bits = 32;

	if (term->ops == &sum_ops && term->selected == NULL)
	{
		const SumTerm *sum = (const SumTerm *) term;

		*knapsack = (Knapsack){sum->amounts, *sum->limit, true};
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
	*knapsack = (Knapsack){amounts, total->units >> spare_bits, false};
	return true;
}
