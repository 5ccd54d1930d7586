/* A vertex that is feasible alone is a candidate, so no answer is worth more than its degree. */
#include "thin/degrees.h"

#define PREFETCH_DISTANCE 8

/* Thinning keeps the bound's weight for each vertex, which is then half of all. */
#define DWARFING_RATIO 4

void
degrees_cover(Degrees *degrees, int count)
{
	RESERVE(degrees->sums, degrees->capacity, count);
	for (; degrees->count < count; degrees->count++)
	{
		host_tick(1);
		degrees->sums[degrees->count] = (Sum){0};
	}
}

/* sum_add, with the usual case inline. */
static inline void
add_to_degree(Sum *degree, const Decimal *weight)
{
	if (degree->part.exponent == weight->exponent && weight->longer == NULL &&
	    degree->part.mantissa + weight->mantissa < WIDE_LIMIT)
		degree->part.mantissa += weight->mantissa;
	else
		sum_add(degree, weight);
}

void
degrees_add_edges(Degrees *degrees, const Weighted *edges)
{
	const int *pins = edges->network.pins;

	for (int edge = 0; edge < edges->network.nedges; edge++, pins += 2)
	{
		Decimal weight = true_weight(edges, edge);

		host_tick(4);
		for (int end = 0; end < 2; end++)
		{
			if (edge + PREFETCH_DISTANCE < edges->network.nedges)
				__builtin_prefetch(
					&degrees->sums[LESSER(pins[2 * PREFETCH_DISTANCE + end], degrees->count)]);
			if (pins[end] < degrees->count)
				add_to_degree(&degrees->sums[pins[end]], &weight);
		}
	}
}

DecimalList
degrees_finish(Degrees *degrees, int count)
{
	DecimalList list = decimal_list_with_room(count);

	degrees_cover(degrees, count);
	for (int v = 0; v < count; v++)
	{
		Decimal degree = sum_finish(&degrees->sums[v]);

		host_tick(2);
		decimal_list_append(&list, &degree);
	}
	host_free(degrees->sums);
	*degrees = (Degrees){0};
	return list;
}

bool
least_feasible_degree(const DecimalList *degrees, Family *family, Decimal *least)
{
	bool found = false;

	for (int v = 0; v < (int) degrees->count; v++)
	{
		Decimal degree = decimal_list_get(degrees, v);
		VertexGroup alone = group_of(v);

		host_tick(2);
		if ((!found || decimals_compare(&degree, least) < 0) && family_admits(family, &alone))
		{
			*least = degree;
			found = true;
		}
	}
	return found;
}

bool
degrees_dwarf(const DecimalList *degrees, const Decimal *bound)
{
	Decimal high = decimal_multiply(bound, &(Decimal){DWARFING_RATIO});
	size_t count = 0;

	for (size_t v = 0; v < degrees->count; v++)
	{
		Decimal degree = decimal_list_get(degrees, v);

		host_tick(2);
		count += decimals_compare(&degree, &high) >= 0;
	}
	decimal_free(&high);
	return count >= degrees->count / 2;
}
