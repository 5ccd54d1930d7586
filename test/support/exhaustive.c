/* Answers by trying every set. */
#include <math.h>

#include "support/samples.h"

/* The tables hold integers, or bits of information. */
#define CLOSE 1e-9

int
compare_numbers(int left, int right, void *context)
{
	return left - right;
}

int
mask_members(Mask mask, int *members)
{
	int count = 0;

	for (; mask != 0; mask &= mask - 1)
		members[count++] = __builtin_ctz(mask);
	return count;
}

Mask
mask_of(const int *members, int count)
{
	Mask mask = 0;

	for (int i = 0; i < count; i++)
	{
		CHECK((mask >> members[i] & 1) == 0);
		mask |= 1u << members[i];
	}
	return mask;
}

Mask
mask_of_set(const SetList *list, int set)
{
	return mask_of(set_members(list, set), list->sets[set].size);
}

static Mask
pins_of(const Network *network, int edge)
{
	Mask pins = 0;

	for (int at = network_first_pin(network, edge); at < network_first_pin(network, edge + 1); at++)
		pins |= 1u << LESSER(network->pins[at], network->nvertices);
	return pins;
}

Decimal *
true_cut_table(const Weighted *edges)
{
	Decimal *table = NEW_ARRAY(Decimal, 1u << edges->network.nvertices);

	for (Mask mask = 0; mask < 1u << edges->network.nvertices; mask++)
	{
		Sum sum = {0};

		for (int edge = 0; edge < edges->network.nedges; edge++)
		{
			Mask pins = pins_of(&edges->network, edge);
			Decimal weight = true_weight(edges, edge);

			if ((pins & mask) != 0 && (pins & ~mask) != 0)
				sum_add(&sum, &weight);
		}
		table[mask] = sum_finish(&sum);
	}
	return table;
}

Decimal *
total_table(const DecimalList *amounts)
{
	Decimal *table = NEW_ZEROED(Decimal, 1u << amounts->count);

	for (Mask mask = 1; mask < 1u << amounts->count; mask++)
	{
		Decimal amount = decimal_list_get(amounts, __builtin_ctz(mask));

		table[mask] = decimal_add(&table[mask & (mask - 1)], &amount);
	}
	return table;
}

double *
cut_table(const Network *network)
{
	int n = network->nvertices;
	double *table = NEW_ZEROED(double, 1u << n);

	for (int edge = 0; edge < network->nedges; edge++)
	{
		Mask pins = pins_of(network, edge);

		for (Mask mask = 0; mask < 1u << n; mask++)
			if ((pins & mask) != 0 && (pins & ~mask) != 0)
				table[mask] += (double) network_weight(network, edge);
	}
	return table;
}

void
check_minimizers(const SetList *answers, int n, const double *values, const bool *feasible,
                 bool only_one)
{
	bool *holds_optimum = NEW_ZEROED(bool, 1u << n);
	bool *minimal = NEW_ZEROED(bool, 1u << n);
	double least = INFINITY;
	int count = 0;

	for (Mask mask = 1; mask < 1u << n; mask++)
		if (feasible[mask])
			least = fmin(least, values[mask]);
	for (Mask mask = 1; mask < 1u << n; mask++)
	{
		for (Mask rest = mask; rest != 0; rest &= rest - 1)
			holds_optimum[mask] |= holds_optimum[mask & ~(rest & -rest)];
		minimal[mask] = feasible[mask] && values[mask] <= least + CLOSE && !holds_optimum[mask];
		holds_optimum[mask] |= minimal[mask];
		count += minimal[mask];
	}
	CHECK(answers->count == (only_one ? LESSER(count, 1) : count));
	for (int i = 0; i < answers->count; i++)
	{
		Mask mask = mask_of(set_members(answers, i), answers->sets[i].size);

		CHECK(minimal[mask]);
		CHECK(fabs((double) answers->sets[i].value.whole + answers->sets[i].value.real - least) <=
		      CLOSE);
		minimal[mask] = false;
	}
	host_free(holds_optimum);
	host_free(minimal);
}

static uint64_t
fingerprint(const SetList *list)
{
	uint64_t sum = 0;

	for (int i = 0; i < list->count; i++)
	{
		uint64_t set = (uint64_t) list->sets[i].value.whole;

		for (int at = 0; at < list->sets[i].size; at++)
			set += random_mix(set_members(list, i)[at] + 1);
		sum += random_mix(set);
	}
	return sum;
}

void
check_same_sets(const SetList *left, const SetList *right)
{
	CHECK(left->count == right->count);
	CHECK(fingerprint(left) == fingerprint(right));
}
