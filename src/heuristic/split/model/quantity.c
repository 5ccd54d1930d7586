/* In exact decimals, and apart from all that the search keeps. */
#include "heuristic/split/model/quantity.h"

#include "base/container/pair_counts.h"
#include "base/number/rounding.h"
#include "base/number/typical.h"

static void
add_up_amounts(const Quantity *quantity, const int *part, const int *holder, int n, Sum *sums)
{
	for (int element = 0; element < n; element++)
	{
		host_tick(2);
		if (holder[element] < 0)
			continue;

		Decimal amount = quantity->pairs != NULL
		                     ? pair_amount(quantity->pairs, element, part[element])
		                     : decimal_list_get_or_one(quantity->amounts, element);

		sum_add(&sums[holder[element]], &amount);
	}
}

static void
add_crowding(Sum *sum, Decimal count, const Decimal *allowed)
{
	Decimal negated = decimal_negated(*allowed);

	if (decimals_compare(&count, allowed) <= 0)
		return;
	sum_add(sum, &count);
	sum_add(sum, &negated);
}

static void
add_up_codes(const Quantity *quantity, const int *holder, int n, Sum *sums)
{
	PairCounts counts = pair_counts_create(n);

	for (int element = 0; element < n; element++)
	{
		host_tick(4);
		if (holder[element] >= 0 && quantity->codes[element] >= 0)
			pair_counts_add(&counts, quantity->codes[element], holder[element], 1);
	}
	for (const PairCount *slot = counts.slots; slot <= counts.slots + counts.mask; slot++)
	{
		host_tick(1);
		if (slot->count > 0 && quantity->kind == QUANTITY_DISTINCT)
			sum_add(&sums[slot->second], &(Decimal){1});
		else if (slot->count > 0)
			add_crowding(
				&sums[slot->second], (Decimal){slot->count},
				bound_at(&quantity->allowed, first_part_of(&quantity->groups, slot->second)));
	}
	host_free(counts.slots);
}

static int
count_codes(const Quantity *quantity, const int *holder, int n)
{
	bool *is_held = NEW_ZEROED(bool, quantity->ncodes);
	int count = 0;

	for (int element = 0; element < n; element++)
	{
		host_tick_at(element);
		if (holder[element] < 0 || quantity->codes[element] < 0)
			continue;
		count += !is_held[quantity->codes[element]];
		is_held[quantity->codes[element]] = true;
	}
	host_free(is_held);
	return count;
}

/* Turns the holders' volumes into that. */
static void
weigh_volumes(const Quantity *quantity, const EdgeStream *edges, const int *holder, int count,
              Decimal *amounts)
{
	Decimal *values = part_values(edges, holder, count);
	Decimal total = decimal_list_sum(quantity->amounts, NULL, edges->nvertices);

	for (int i = 0; i < count; i++)
	{
		Decimal inner = decimal_subtract(&amounts[i], &values[i]);
		Decimal expected = decimal_negated(decimal_multiply(&amounts[i], &quantity->resolution));
		Sum share = {0};

		host_tick(8);
		sum_add_product(&share, &inner, &total);
		sum_add_product(&share, &expected, &amounts[i]);
		decimal_free(&inner);
		decimal_free(&expected);
		decimal_free(&values[i]);
		decimal_free(&amounts[i]);
		amounts[i] = sum_finish(&share);
	}
	decimal_free(&total);
	host_free(values);
}

static Decimal *
amounts_by_holder(const Quantity *quantity, const EdgeStream *edges, const int *part,
                  const int *holder, int count)
{
	if (quantity->kind == QUANTITY_VALUE)
		return part_values(edges, holder, count);
	if (quantity->kind == QUANTITY_SCATTER)
		return scatter_by_holder(quantity->points, holder, edges->nvertices, count);

	Decimal *amounts = NEW_ZEROED(Decimal, count);
	Sum *sums = NEW_ZEROED(Sum, count);

	if (quantity->kind == QUANTITY_TOTAL || quantity->kind == QUANTITY_MODULARITY)
		add_up_amounts(quantity, part, holder, edges->nvertices, sums);
	else if (quantity->kind != QUANTITY_CROSSING)
		add_up_codes(quantity, holder, edges->nvertices, sums);
	for (int i = 0; i < count; i++)
	{
		host_tick(1);
		amounts[i] = quantity->kind == QUANTITY_CROSSING && i == 0
		                 ? crossing_weight(edges, holder, count, quantity->metric)
		                 : sum_finish(&sums[i]);
	}
	if (quantity->kind == QUANTITY_MODULARITY)
		weigh_volumes(quantity, edges, holder, count, amounts);
	host_free(sums);
	return amounts;
}

Holdings
holdings_of(const Quantity *quantity, const EdgeStream *edges, const int *part, int nparts)
{
	int count = count_holders(quantity, nparts);
	Holdings holdings = {count, .sizes = NEW_ZEROED(int, count)};
	int *holder = NEW_ARRAY(int, edges->nvertices);

	for (int element = 0; element < edges->nvertices; element++)
	{
		bool is_placed = part[element] >= 0 && part[element] < nparts;

		host_tick_at(element);
		holder[element] = is_placed ? holder_of(quantity, part[element]) : -1;
		if (is_placed)
			holdings.sizes[holder[element]]++;
	}
	holdings.amounts = amounts_by_holder(quantity, edges, part, holder, count);
	if (quantity->kind == QUANTITY_DISTINCT)
		holdings.ncodes = count_codes(quantity, holder, edges->nvertices);
	host_free(holder);
	return holdings;
}

void
holdings_free(Holdings *holdings)
{
	for (int i = 0; i < holdings->count; i++)
	{
		host_tick_at(i);
		decimal_free(&holdings->amounts[i]);
	}
	host_free(holdings->amounts);
	host_free(holdings->sizes);
}

/* The least and the greatest amount that the element has in any part. */
static void
find_range(const Quantity *quantity, int element, int nparts, Decimal *range)
{
	const PairAmounts *pairs = quantity->pairs;

	range[0] = range[1] = pairs != NULL ? pair_amount_in_class(pairs, element, 0, false)
	                                    : decimal_list_get_or_one(quantity->amounts, element);
	if (pairs == NULL)
		return;

	int start = pairs->start != NULL ? pairs->start[element] : -1;

	for (int class = 1; class < pairs->nclasses + (start >= 0 && start < nparts); class ++)
	{
		Decimal amount = class < pairs->nclasses
		                     ? pair_amount_in_class(pairs, element, class, false)
		                     : pair_amount(pairs, element, start);

		host_tick(4);
		range[0] = decimals_compare(&amount, &range[0]) < 0 ? amount : range[0];
		range[1] = decimals_compare(&amount, &range[1]) > 0 ? amount : range[1];
	}
}

static Extent
extent_of_total(const Quantity *quantity, int n, int nparts)
{
	Extent extent = {.has_most = true};
	Sum sums[2] = {0};

	for (int element = 0; element < n; element++)
	{
		Decimal range[2];

		host_tick(4);
		find_range(quantity, element, nparts, range);
		sum_add(&sums[0], &range[0]);
		sum_add(&sums[1], &range[1]);
		extent.has_signs |= range[0].mantissa < 0;
		extent.largest =
			decimals_compare(&range[0], &extent.largest) > 0 ? range[0] : extent.largest;
	}
	extent.least = sum_finish(&sums[0]);
	extent.most = sum_finish(&sums[1]);
	return extent;
}

int
deciding_magnitude(const Quantity *quantity, int n, int nparts, int sign)
{
	const PairAmounts *pairs = quantity->pairs;
	Typical *smallest = NEW_ZEROED(Typical, 1);
	int magnitude = INT_MIN;

	for (int element = 0; element < n; element++)
	{
		Decimal range[2];
		double least = INFINITY;

		find_range(quantity, element, nparts, range);
		if (range[sign < 0].mantissa != 0)
			magnitude = GREATER(magnitude, decimal_magnitude(&range[sign < 0]));
		for (int class = 0; class < pairs->nclasses; class ++)
		{
			Decimal amount = pair_amount_in_class(pairs, element, class, false);

			host_tick(4);
			least = amount.mantissa != 0 ? fmin(least, fabs(decimal_to_real(amount))) : least;
		}
		typical_add(smallest, least);
	}
	if (smallest->count > 0)
		magnitude = GREATER(magnitude, (int) ceil(log10(typical_value(smallest))));
	host_free(smallest);
	return magnitude;
}

/* The holders together allow each code so many members. */
static Decimal
allowed_in_all(const Quantity *quantity, int n, int nparts)
{
	Decimal all = {n};
	Sum sum = {0};

	for (int holder = 0; holder < count_holders(quantity, nparts); holder++)
	{
		const Decimal *allowed =
			bound_at(&quantity->allowed, first_part_of(&quantity->groups, holder));

		host_tick(4);
		if (allowed->mantissa > 0)
			sum_add(&sum, decimals_compare(allowed, &all) < 0 ? allowed : &all);
	}
	return sum_finish(&sum);
}

static Extent
extent_of_codes(const Quantity *quantity, int n, int nparts)
{
	bool is_distinct = quantity->kind == QUANTITY_DISTINCT;
	Decimal allowed = is_distinct ? (Decimal){0} : allowed_in_all(quantity, n, nparts);
	int *counts = NEW_ZEROED(int, quantity->ncodes);
	Sum least = {0};
	Wide most = 0;

	for (int element = 0; element < n; element++)
	{
		host_tick_at(element);
		if (quantity->codes[element] >= 0)
			counts[quantity->codes[element]]++;
	}
	for (int code = 0; code < quantity->ncodes; code++)
	{
		host_tick(4);
		add_crowding(&least, (Decimal){is_distinct ? counts[code] > 0 : counts[code]}, &allowed);
		most += LESSER(counts[code], count_holders(quantity, nparts));
	}
	host_free(counts);
	return (Extent){sum_finish(&least), {most}, is_distinct};
}

Extent
extent_of(const Quantity *quantity, int n, int nparts)
{
	if (quantity->kind == QUANTITY_TOTAL)
		return extent_of_total(quantity, n, nparts);
	return quantity->codes != NULL ? extent_of_codes(quantity, n, nparts) : (Extent){0};
}
