/* The answers that take one flow. */
#include "base/host.h"
#include "exact/flow/answers.h"

ValuedSets
flow_separate(const FlowInput *input, Chosen members, Chosen others)
{
	ValuedSets found = {0};
	Piece whole;
	Flow *flow = flow_create(input, &whole);
	Piece free = flow_take_all_but(flow, &whole, others.vertices, others.count);
	Piece given = flow_take(flow, &free, members.vertices, members.count);
	Piece added = flow_take_cheapest(flow, &free, NO_PRICE);
	int size = flow_vertices(flow, 0, added.end, NULL);

	if (size > 0)
		flow_vertices(flow, 0, added.end,
		              valued_sets_append(&found, size,
		                                 (SetNumbers){decimal_add(&given.value, &added.value)}));
	flow_destroy(flow);
	return found;
}

static void
negate_all(DecimalList *numbers)
{
	DecimalList negated = decimal_list_with_room(numbers->count);

	for (size_t i = 0; i < numbers->count; i++)
	{
		Decimal number = decimal_negated(decimal_list_get(numbers, i));

		host_tick_at(i);
		decimal_list_append(&negated, &number);
	}
	decimal_list_free(numbers);
	*numbers = negated;
}

/* A demand is a negative cost. The rows are large, so they wait until the network is freed. */
ValuedSets
flow_shortfalls(Weighted *edges, DecimalList *demands)
{
	const DecimalList *costs = demands;
	DecimalList values;
	Piece whole;

	negate_all(demands);

	Flow *flow = flow_create(&(FlowInput){edges, true, costs}, &whole);
	Piece short_of_supply = flow_take_cheapest(flow, &whole, NO_PRICE);
	Buckets pieces = flow_connected_pieces(flow, &short_of_supply, &values);
	ValuedSets found = {.capacity = values.count, .list.capacity = values.count};

	flow_destroy(flow);
	found.numbers = NEW_ARRAY(SetNumbers, values.count);
	found.list.sets = NEW_ARRAY(Set, values.count);
	for (size_t piece = 0; piece < values.count; piece++)
	{
		const int *members = pieces.items + pieces.first[piece];
		int size = pieces.first[piece + 1] - pieces.first[piece];
		Decimal value = decimal_list_get(&values, piece);
		Decimal cost = decimal_list_sum(costs, members, size);
		SetNumbers numbers = {decimal_subtract(&value, &cost), decimal_negated(value)};

		memcpy(valued_sets_append(&found, size, numbers), members, size * sizeof(int));
	}
	buckets_free(&pieces);
	decimal_list_free(&values);
	decimal_list_free(demands);
	return found;
}

/* An edge adds its weight to each side's value, unless it reaches outside and so is cut already. */
static Weighted
without_outside(const Weighted *edges)
{
	const Network *all = &edges->network;
	Weighted inner = {
		{all->nvertices, .pins = NEW_ARRAY(int, network_first_pin(all, all->nedges)),
	     .first_pin = all->first_pin != NULL ? NEW_ZEROED(int, all->nedges + 1) : NULL}};
	Network *kept = &inner.network;

	for (int edge = 0; edge < all->nedges; edge++)
	{
		int size = network_first_pin(all, edge + 1) - network_first_pin(all, edge);
		int first = network_first_pin(kept, kept->nedges);
		int end = first;
		Decimal weight = true_weight(edges, edge);

		host_tick(size);
		for (int at = network_first_pin(all, edge); at < network_first_pin(all, edge + 1); at++)
			if (all->pins[at] < all->nvertices)
				kept->pins[end++] = all->pins[at];
		if (end - first < 2)
			continue;
		weight = end - first == size ? decimal_add(&weight, &weight) : weight;
		decimal_list_append(&inner.weights, &weight);
		kept->nedges++;
		if (kept->first_pin != NULL)
			kept->first_pin[kept->nedges] = end;
	}
	return inner;
}

int *
flow_split_between(const Weighted *edges, const int *terminals)
{
	Weighted inner = without_outside(edges);
	ValuedSets side = flow_separate(&(FlowInput){&inner, true}, (Chosen){&terminals[0], 1},
	                                (Chosen){&terminals[1], 1});
	int *part = NEW_ZEROED(int, edges->network.nvertices);

	for (size_t i = 0; i < side.list.nmembers; i++)
		part[side.list.members[i]] = 1;
	valued_sets_free(&side);
	return part;
}
