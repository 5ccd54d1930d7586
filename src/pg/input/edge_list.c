/* Collects edges into compact arrays, and drops or spills them when they outgrow memory. */
#include "pg/server.h"

#include "utils/guc.h"

#include "pg/input/edge_list.h"
#include "pg/runtime/run.h"
#include "pg/runtime/settings.h"

/* A larger array grows in place, and a smaller one may be copied. */
#define MOST_COPIED_BYTES ((int64) 16 << 20)

static void reject_edge_count(void) __attribute__((noreturn));

static void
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

int64
edge_list_allowance(const EdgeList *list)
{
	return list->had_decimals || list->weighted.weights.exponents != NULL ? DECIMAL_EDGE_ALLOWANCE
	                                                                      : EDGE_ALLOWANCE;
}

/*
 * A list that can spill leaves most of the memory to the vertices and the solver. But where the
 * file may be refused, it is the last resort.
 */
static bool
may_grow(const EdgeList *list)
{
	int64 bytes = edge_list_bytes(list);
	int64 needed = 2 * (int64) host_growth(bytes / 2) + Min(bytes / 2, MOST_COPIED_BYTES);

	if (list->overflow == OVERFLOW_SPILL &&
	    (temp_file_limit < 0 || temp_file_limit >= memory_limit_kb))
		needed += bytes * (list->spills_early ? 2 : 1);
	return needed <= run_room() && list->pin_capacity < NETWORK_MAX_PINS;
}

static void
free_arrays(EdgeList *list)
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

/*
 * Before the full arrays grow: empties them instead, if memory is short and `overflow` allows.
 * After the first time the arrays stay small.
 */
static void
make_way(EdgeList *list)
{
	const Network *network = &list->weighted.network;
	bool spills = list->overflow == OVERFLOW_SPILL;
	bool has_overflowed = spills ? list->spill.nedges > 0 : list->ndropped_pins > 0;
	int npins = network_first_pin(network, network->nedges);

	if (list->overflow == OVERFLOW_FAIL || npins < 2 * SPILL_CHUNK_EDGES ||
	    (!has_overflowed && may_grow(list)))
		return;
	if (spills)
		spill_write(&list->spill, &list->weighted);
	else
		list->ndropped_pins += npins;
	list->nelsewhere += network->nedges;
	if (has_overflowed)
		edge_list_clear(list);
	else
		free_arrays(list);
}

static const Weighted *
read_batch(void *source, int64_t index)
{
	EdgeList *list = source;

	if (index < list->spill.chunks.nblocks)
		return spill_read(&list->spill, index);
	return index == list->spill.chunks.nblocks ? &list->weighted : NULL;
}

EdgeStream
edge_list_stream(EdgeList *list)
{
	return (EdgeStream){list->weighted.network.nvertices, edge_list_stored(list),
	                    list->spill.nedges == 0 ? &list->weighted : NULL, read_batch, list};
}

void
edge_list_spill(EdgeList *list, bool in_memory)
{
	if (list->spill.nedges == 0)
		list->spill.chunks.in_memory = in_memory;
	spill_write(&list->spill, &list->weighted);
	free_arrays(list);
}

/* It has room, and weights if any batch has. */
static void
append_edges(Weighted *all, const Weighted *edges)
{
	const int *pins = edges->network.pins;

	for (int edge = 0; edge < edges->network.nedges; edge++, pins += 2)
	{
		Decimal weight = true_weight(edges, edge);

		host_tick(1);
		network_add_edge(&all->network, pins[0], pins[1], 0);
		if (all->weights.mantissas != NULL)
			decimal_list_append(&all->weights, &weight);
	}
}

void
edge_list_gather(EdgeList *list)
{
	int64 count = edge_list_stored(list);

	if (list->spill.nedges == 0)
		return;
	if (2 * count * (int64) sizeof(int) > run_room())
		run_out_of_memory();
	if (2 * count > NETWORK_MAX_PINS)
		reject_edge_count();

	Weighted all = {{list->weighted.network.nvertices, .pins = NEW_ARRAY(int, 2 * count)}};

	if (list->spill.has_weights || list->weighted.weights.count > 0)
		all.weights = decimal_list_with_room(count);
	for (int64 batch = 0; batch <= list->spill.chunks.nblocks; batch++)
		append_edges(&all, read_batch(list, batch));
	edge_list_drop_edges(list);
	list->weighted = all;
	list->pin_capacity = 2 * count;
}

void
edge_list_drop_edges(EdgeList *list)
{
	spill_close(&list->spill);
	free_arrays(list);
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
