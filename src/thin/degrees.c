/* A vertex that is feasible alone is a candidate, so no answer is worth more than its degree. */
#include "thin/degrees.h"

#define PREFETCH_DISTANCE 16

/* Thinning keeps the bound's weight for each vertex, which is then half of all. */
#define DWARFING_RATIO 4

static void
clear_sums(Degrees *degrees, size_t first)
{
	degrees->sums = host_resize(degrees->sums, degrees->capacity, sizeof(Sum));
	for (size_t v = first; v < degrees->capacity; v++)
	{
		host_tick(1);
		degrees->sums[v] = (Sum){0};
	}
}

void
degrees_cover(Degrees *degrees, int count)
{
	size_t capacity = degrees->capacity;

	RESERVE(degrees->wholes, degrees->capacity, count);
	if (degrees->sums != NULL && degrees->capacity > capacity)
		clear_sums(degrees, capacity);
	for (; degrees->count < count; degrees->count++)
	{
		host_tick_at(degrees->count);
		degrees->wholes[degrees->count] = 0;
	}
}

void
degrees_add(Degrees *degrees, int vertex, const Decimal *weight)
{
	if (weight->exponent == 0 && weight->mantissa < WEIGHT_LIMIT - degrees->wholes[vertex])
	{
		degrees->wholes[vertex] += (int64_t) weight->mantissa;
		return;
	}
	if (degrees->sums == NULL)
		clear_sums(degrees, 0);
	sum_add(&degrees->sums[vertex], weight);
}

void
degrees_add_edges(Degrees *degrees, const Weighted *edges)
{
	const int *pins = edges->network.pins;
	const DecimalList *weights = &edges->weights;
	size_t npins = 2 * (size_t) edges->network.nedges;
	int count = degrees->count;

	for (size_t pin = 0; pin < npins; pin++)
	{
		int vertex = pins[pin];
		int ahead = LESSER(pins[LESSER(pin + PREFETCH_DISTANCE, npins - 1)], count);
		int64_t whole = weights->count > 0 ? weights->mantissas[pin / 2] : 1;

		host_tick_at(pin);
		__builtin_prefetch(degrees->sums != NULL ? (void *) &degrees->sums[ahead]
		                                         : &degrees->wholes[ahead]);
		if (vertex >= count)
			continue;
		if (weights->exponents == NULL && whole < WEIGHT_LIMIT - degrees->wholes[vertex])
			degrees->wholes[vertex] += whole;
		else
		{
			Decimal weight = true_weight(edges, (int) (pin / 2));

			host_tick(2);
			degrees_add(degrees, vertex, &weight);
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
		Sum sum = degrees->sums != NULL ? degrees->sums[v] : (Sum){0};

		host_tick(2);
		sum_add(&sum, &(Decimal){degrees->wholes[v]});

		Decimal degree = sum_finish(&sum);

		decimal_list_append(&list, &degree);
	}
	host_free(degrees->wholes);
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
