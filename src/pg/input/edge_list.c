/* Appends edges to compact arrays. Each row that is read passes through here. */
#include "pg/server.h"

#include "pg/input/edge_list.h"

void
reject_edge_count(void)
{
	host_fail("the input has more than 500 million edges, or a billion pins");
}

void
edge_list_clear(EdgeList *list)
{
	list->weighted.network.nedges = 0;
	list->weighted.weights.count = list->weighted.weights.nlarge = 0;
}

int64
edge_list_bytes(const EdgeList *list)
{
	const DecimalList *weights = &list->weighted.weights;

	return (int64) ((list->pin_capacity + list->edge_capacity) * sizeof(int) +
	                weights->capacity *
	                    (sizeof(int64) + (weights->exponents != NULL ? sizeof(int16) : 0)) +
	                weights->large_capacity * sizeof(Decimal));
}

void
edge_list_free_arrays(EdgeList *list)
{
	int *first_pin = list->weighted.network.first_pin;

	list->had_decimals |= list->weighted.weights.exponents != NULL;
	list->weighted.network.first_pin = NULL;
	weighted_free(&list->weighted);
	list->pin_capacity = 0;
	if (first_pin == NULL)
		return;
	list->edge_capacity = 1;
	list->weighted.network.first_pin = host_resize(first_pin, 1, sizeof(int));
}

/* Before the full arrays grow: empties them instead, if the overflow takes their edges. */
static void
make_way(EdgeList *list)
{
	bool are_small = overflow_has_begun(&list->overflow);

	if (!overflow_take(&list->overflow, &list->weighted, edge_list_bytes(list), list->pin_capacity))
		return;
	if (are_small)
		edge_list_clear(list);
	else
		edge_list_free_arrays(list);
}

static inline int
count_pins(const EdgeList *list)
{
	return network_first_pin(&list->weighted.network, list->weighted.network.nedges);
}

static inline int *
reserve_pins(EdgeList *list, int count)
{
	if (count_pins(list) + (size_t) count > Min(list->pin_capacity, NETWORK_MAX_PINS))
		make_way(list);

	int used = count_pins(list);

	if (count > NETWORK_MAX_PINS - used)
		reject_edge_count();
	RESERVE(list->weighted.network.pins, list->pin_capacity, used + count);
	return list->weighted.network.pins + used;
}

/* The weights stay empty while each is 1. */
static inline void
add_weight(EdgeList *list, const Decimal *weight)
{
	if (list->weighted.weights.count == 0 &&
	    (weight == NULL || (weight->mantissa == 1 && weight->exponent == 0)))
		return;
	while (list->weighted.weights.count < (size_t) list->weighted.network.nedges)
	{
		host_tick(1);
		decimal_list_append(&list->weighted.weights, &(Decimal){.mantissa = 1});
	}
	decimal_list_append(&list->weighted.weights,
	                    weight != NULL ? weight : &(Decimal){.mantissa = 1});
}

/* Makes an edge of the pins that have been written after the last one. */
static inline void
close_edge(EdgeList *list, const int *pins, int count, const Decimal *weight, int label)
{
	Network *network = &list->weighted.network;

	if (count < 2 ||
	    (list->cut != NULL && !cut_filter_keeps(list->cut, pins, count, network->nedges, label)))
		return;
	add_weight(list, weight);
	if (network->first_pin != NULL)
	{
		RESERVE(network->first_pin, list->edge_capacity, network->nedges + 2);
		network->first_pin[network->nedges + 1] = network->first_pin[network->nedges] + count;
	}
	network->nedges++;
}

void
edge_list_add(EdgeList *list, int source, int target, const Decimal *weight, int label)
{
	int *pins = reserve_pins(list, 2);

	pins[0] = source;
	pins[1] = target;
	close_edge(list, pins, source == target ? 1 : 2, weight, label);
}

void
edge_list_add_many(EdgeList *list, const int *pins, int count, const Decimal *weights)
{
	int *kept = reserve_pins(list, 2 * count);

	for (int i = 0; i < count; i++, pins += 2)
	{
		if (pins[0] == pins[1])
			continue;
		*kept++ = pins[0];
		*kept++ = pins[1];
		add_weight(list, weights != NULL ? &weights[i] : NULL);
		list->weighted.network.nedges++;
	}
}

void
edge_list_start_hypergraph(EdgeList *list)
{
	RESERVE(list->weighted.network.first_pin, list->edge_capacity, 1);
	list->weighted.network.first_pin[0] = 0;
}

void
edge_list_add_hyperedge(EdgeList *list, const int *pins, int count, const Decimal *weight,
                        int label)
{
	int *kept = reserve_pins(list, count);
	int nkept = copy_distinct_pins(&list->marks, list->ids->count, pins, count, kept);

	list->npairs += (int64) nkept * (nkept - 1) / 2;
	close_edge(list, kept, nkept, weight, label);
}

void
edge_list_add_cost(EdgeList *list, int vertex, const Decimal *cost)
{
	if (cost->mantissa != 0)
		edge_list_add(list, vertex, OUTSIDE_PIN, cost, NO_LABEL);
}

void
edge_list_finish(EdgeList *list, int nvertices)
{
	Network *network = &list->weighted.network;
	DecimalList *weights = &list->weighted.weights;

	network->nvertices = nvertices;
	list->pin_capacity = network_first_pin(network, network->nedges);
	network->pins = host_resize(network->pins, list->pin_capacity, sizeof(int));
	if (weights->count > 0)
		decimal_list_set_room(weights, weights->count);
	list->ids->capacity = list->ids->count;
	list->ids->keys = host_resize(list->ids->keys, list->ids->count, sizeof(int64));
	pin_marks_free(&list->marks);
}
