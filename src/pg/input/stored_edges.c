/* The spilled chunks come first, and the arrays are the last batch. */
#include "pg/server.h"

#include "pg/input/stored_edges.h"
#include "pg/runtime/run.h"

static const Weighted *
read_batch(void *source, int64_t index)
{
	EdgeList *list = source;

	if (index < list->overflow.spill.chunks.nblocks)
		return spill_read(&list->overflow.spill, index);
	return index == list->overflow.spill.chunks.nblocks ? &list->weighted : NULL;
}

EdgeStream
edge_list_stream(EdgeList *list)
{
	return (EdgeStream){list->weighted.network.nvertices, edge_list_stored(list),
	                    list->overflow.spill.nedges == 0 ? &list->weighted : NULL, read_batch,
	                    list};
}

void
edge_list_spill(EdgeList *list, bool in_memory)
{
	if (list->overflow.spill.nedges == 0)
		list->overflow.spill.chunks.in_memory = in_memory;
	spill_write(&list->overflow.spill, &list->weighted);
	edge_list_free_arrays(list);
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

	if (list->overflow.spill.nedges == 0)
		return;
	if (2 * count * (int64) sizeof(int) > run_room())
		run_out_of_memory();
	if (2 * count > NETWORK_MAX_PINS)
		reject_edge_count();

	Weighted all = {{list->weighted.network.nvertices, .pins = NEW_ARRAY(int, 2 * count)}};

	if (list->overflow.spill.has_weights || list->weighted.weights.count > 0)
		all.weights = decimal_list_with_room(count);
	for (int64 batch = 0; batch <= list->overflow.spill.chunks.nblocks; batch++)
		append_edges(&all, read_batch(list, batch));
	edge_list_drop_edges(list);
	list->weighted = all;
	list->pin_capacity = 2 * count;
}

void
edge_list_drop_edges(EdgeList *list)
{
	spill_close(&list->overflow.spill);
	edge_list_free_arrays(list);
}
