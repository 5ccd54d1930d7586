/* Collects edges into compact arrays. */
#include "pg/server.h"

#include "pg/input/edge_list.h"

static inline int
count_pins(const EdgeList *list)
{
	return network_first_pin(&list->weighted.network, list->weighted.network.nedges);
}

static inline int *
reserve_pins(EdgeList *list, int count)
{
	if (count_pins(list) + (size_t) count > Min(list->pin_capacity, NETWORK_MAX_PINS))
		edge_list_make_way(list);

	int used = count_pins(list);

	if (count > NETWORK_MAX_PINS - used)
		reject_edge_count();
	RESERVE(list->weighted.network.pins, list->pin_capacity, used + count);
	return list->weighted.network.pins + used;
}

static bool
is_cut(const EdgeList *list, const int *pins, int count)
{
	int inside = 0;

	for (int i = 0; i < count; i++)
		inside += pins[i] < list->nmembers;
	return inside > 0 && inside < count;
}

/* The weights stay empty while each is NULL. */
static inline void
add_weight(EdgeList *list, const Decimal *weight)
{
	if (weight == NULL && list->weighted.weights.count == 0)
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

	if (count < 2 || (list->cut_only && !is_cut(list, pins, count)))
		return;
	if (list->cut_only)
	{
		RESERVE(list->labels, list->label_capacity, network->nedges + 1);
		list->labels[network->nedges] = label;
	}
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
	int nkept = 0;

	/* Old marks matter no more, so a larger array may start afresh. */
	if ((size_t) list->ids->count > list->nmarked || list->nhyperedges == INT_MAX)
	{
		host_free(list->latest_edge);
		list->nmarked = Max((size_t) list->ids->count, 2 * list->nmarked);
		list->latest_edge = NEW_ZEROED(int, list->nmarked);
		list->nhyperedges = 0;
	}
	list->nhyperedges++;
	host_tick(count);
	for (int i = 0; i < count; i++)
	{
		if (list->latest_edge[pins[i]] != list->nhyperedges)
			kept[nkept++] = pins[i];
		list->latest_edge[pins[i]] = list->nhyperedges;
	}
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
	host_free(list->latest_edge);
	list->latest_edge = NULL;
	list->nmarked = 0;
}
