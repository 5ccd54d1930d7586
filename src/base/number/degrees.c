/* Integers add up in 64 bits while they can, and all else in exact sums. */
#include "base/number/degrees.h"

#include "base/host.h"

#define PREFETCH_DISTANCE 16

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

DecimalList
true_degrees(const EdgeStream *stream)
{
	Degrees degrees = {0};

	degrees_cover(&degrees, stream->nvertices);
	for (EdgeCursor at = stream_start(stream); stream_next(&at);)
	{
		const Network *network = &at.edges->network;
		const int *pin = network->pins + network_first_pin(network, at.edge);
		const int *end = network->pins + network_first_pin(network, at.edge + 1);
		Decimal weight = true_weight(at.edges, at.edge);

		host_tick(end - pin);
		for (; pin < end && end[-1] != OUTSIDE_PIN; pin++)
			if (*pin < stream->nvertices)
				degrees_add(&degrees, *pin, &weight);
	}
	return degrees_finish(&degrees, stream->nvertices);
}
