/* What an edge list does when its edges outgrow memory. */
#include "pg/server.h"

#include "utils/guc.h"

#include "pg/input/edge_list.h"
#include "pg/runtime/run.h"
#include "pg/runtime/settings.h"

/* A larger array grows in place, and a smaller one may be copied. */
#define MOST_COPIED_BYTES ((int64) 16 << 20)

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

int64
edge_list_allowance(const EdgeList *list)
{
	return list->had_decimals || list->weighted.weights.exponents != NULL ? DECIMAL_EDGE_ALLOWANCE
	                                                                      : EDGE_ALLOWANCE;
}

/*
 * A list that can spill leaves half of the memory to the ids and the thinner. But where the file
 * may be refused, it is the last resort.
 */
static bool
may_grow(const EdgeList *list)
{
	int64 bytes = edge_list_bytes(list);
	int64 needed = 2 * (int64) host_growth(bytes / 2) + Min(bytes / 2, MOST_COPIED_BYTES);

	if (list->overflow == OVERFLOW_SPILL &&
	    (temp_file_limit < 0 || temp_file_limit >= memory_limit_kb))
		needed += bytes;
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

/* After the first time the arrays stay small. */
void
edge_list_make_way(EdgeList *list)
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

void
edge_list_replay(EdgeList *list, EdgeVisitor visit, void *context)
{
	spill_replay(&list->spill, visit, context);
	visit(context, &list->weighted);
}

/* It has room, and weights if any batch has. */
static void
append_edges(void *opaque, const Weighted *edges)
{
	Weighted *all = opaque;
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
	edge_list_replay(list, append_edges, &all);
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
