/* Fixes the sides that uncuttable arcs decide, has a flow decide the rest, and lists the cut. */
#include "flow/bottleneck.h"

#include "core/union_find.h"
#include "flow/arcs.h"

#define NO_NODE (-1)

static bool
lists_uncuttable(const DecimalList *list)
{
	int64_t signs = 0;

	for (size_t i = 0; list != NULL && i < list->count; i++)
	{
		host_tick_at(i);
		signs |= list->mantissas[i];
	}
	return signs < 0;
}

/* The uncuttable arcs, by the node at one end. Both arrays are NULL if there are none. */
static Buckets
uncuttable_arcs(const Arcs *arcs, int end)
{
	int *node_of = NULL;
	Buckets found = {0};

	for (int arc = arcs->has_uncuttable_edges ? 0 : 2 * arcs->nedges; arc < arcs->count; arc++)
	{
		host_tick_at(arc);
		if (capacity_sign(arc_capacity(arcs, arc)) >= 0)
			continue;
		if (node_of == NULL)
			node_of = filled_array(arcs->count, NO_NODE);
		node_of[arc] = arc_end(arcs, arc, end);
	}
	if (node_of != NULL)
		found = buckets_by_label(node_of, arcs->count, arcs->nnodes);
	host_free(node_of);
	return found;
}

/*
 * Gives the sources' side (end 0) or the sinks' (end 1) to all that uncuttable arcs tie to it.
 * Returns a node of the other side that it meets, or NO_NODE. `came_from` leads back from there.
 */
static int
spread_side(Arcs *arcs, int end, int *came_from)
{
	Chosen terminals = end == 0 ? arcs->input.sources : arcs->input.sinks;
	char side = end == 0 ? SIDE_SOURCES : SIDE_SINKS;
	Buckets ties = uncuttable_arcs(arcs, end);
	int *queue = NEW_ARRAY(int, arcs->nnodes);
	int nqueued = 0;
	int met = NO_NODE;

	for (; nqueued < terminals.count; nqueued++)
	{
		host_tick_at(nqueued);
		queue[nqueued] = (terminals.vertices[nqueued] << arcs->shift) + end * arcs->shift;
		came_from[queue[nqueued]] = NO_NODE;
	}
	for (int at = 0; ties.first != NULL && at < nqueued && met == NO_NODE; at++)
		for (int i = ties.first[queue[at]]; i < ties.first[queue[at] + 1]; i++)
		{
			int node = arc_end(arcs, ties.items[i], 1 - end);

			host_tick(1);
			if (arcs->side[node] == side)
				continue;
			came_from[node] = queue[at];
			if (arcs->side[node] != SIDE_OPEN)
				met = node;
			else
				arcs->side[queue[nqueued++] = node] = side;
		}
	buckets_free(&ties);
	host_free(queue);
	return met;
}

/* `came_from` leads from the node to a sink, by the arcs' own direction. */
static Bottleneck
uncuttable_path(const Arcs *arcs, int node, const int *came_from)
{
	Bottleneck found = {.path = NEW_ARRAY(int, arcs->input.nvertices)};

	for (; node != NO_NODE; node = came_from[node])
	{
		host_tick(1);
		if (found.path_length == 0 || found.path[found.path_length - 1] != node >> arcs->shift)
			found.path[found.path_length++] = node >> arcs->shift;
	}
	return found;
}

static void
settle_in_fitting_numbers(Arcs *arcs)
{
	const Directed *input = &arcs->input;
	const DecimalList *lists[] = {&input->edges->weights, input->backward, input->passage};
	int last = 0;
	int top = 1;
	double total = 0;

	for (int i = 0; i < 3; i++)
	{
		int exponent = lists[i] != NULL ? decimal_list_exponent(lists[i]) : 0;

		last = LESSER(last, exponent);
	}
	for (int i = 0; i < 3; i++)
		if (lists[i] != NULL)
			total += decimal_list_rough_units(
				lists[i], NULL, i < 2 ? (size_t) arcs->nedges : lists[i]->count, last);
	if (total < (double) WIDE_LIMIT / 8)
	{
		(total < (double) WEIGHT_LIMIT / 8 ? settle_sides : settle_sides_wide)(arcs, (Slice){last},
		                                                                       last);
		return;
	}
	for (int i = 0; i < 3; i++)
	{
		int magnitude = lists[i] != NULL ? decimal_list_magnitude(lists[i], INT_MAX) : 0;

		top = GREATER(top, magnitude);
	}

	int width = WIDE_DIGITS - 2 - 2 * decimal_magnitude(&(Decimal){(Wide) arcs->count + 1});

	settle_sides_wide(arcs, (Slice){top - width, width}, last);
}

static Bottleneck
leaving_arcs(const Arcs *given)
{
	const Arcs arcs[] = {*given}; /* no store can change it, so it stays in registers */
	Bottleneck found = {0};
	size_t room = 0;

	for (int arc = 0; arc < arcs->count; arc++)
	{
		int tail = arc_end(arcs, arc, 0);
		int head = arc_end(arcs, arc, 1);

		host_tick_at(arc);
		if (arcs->side[tail] != SIDE_SOURCES || arcs->side[head] == SIDE_SOURCES)
			continue;

		Capacity capacity = arc_capacity(arcs, arc);

		ASSERT(capacity_sign(capacity) >= 0);
		if (capacity_sign(capacity) <= 0)
			continue;
		RESERVE(found.arcs, room, found.narcs + 1);
		found.arcs[found.narcs++] =
			(CutArc){arc / 2 < arcs->nedges ? arc / 2 : NO_EDGE, tail >> arcs->shift,
		             head >> arcs->shift, decimal_list_get_or_one(capacity.list, capacity.index)};
	}
	return found;
}

static Arcs
arcs_of(const Directed *input)
{
	int shift = input->passage != NULL;
	Arcs arcs = {*input,
	             input->edges->network.pins,
	             input->edges->network.nedges,
	             shift,
	             input->nvertices << shift,
	             2 * input->edges->network.nedges + shift * input->nvertices};

	arcs.has_uncuttable_edges =
		lists_uncuttable(&input->edges->weights) || lists_uncuttable(input->backward);
	arcs.side = NEW_ZEROED(char, arcs.nnodes);
	for (int end = 0; end < 2; end++)
	{
		Chosen terminals = end == 0 ? input->sources : input->sinks;

		arcs.lone[end] = terminals.count == 1 ? terminals.vertices[0] : -1;
		for (int i = 0; i < terminals.count; i++)
		{
			host_tick_at(i);
			arcs.side[(terminals.vertices[i] << shift) + end * shift] =
				end == 0 ? SIDE_SOURCES : SIDE_SINKS;
		}
	}
	return arcs;
}

Bottleneck
find_bottleneck(const Directed *input)
{
	if (input->nvertices > NETWORK_MAX_PINS)
		host_fail("the input has more than a billion vertices");

	Arcs arcs = arcs_of(input);
	int *came_from = NEW_ARRAY(int, arcs.nnodes);
	int source = spread_side(&arcs, 1, came_from);
	Bottleneck found = {0};

	if (source != NO_NODE)
		found = uncuttable_path(&arcs, source, came_from);
	else
		spread_side(&arcs, 0, came_from);
	host_free(came_from);
	if (source == NO_NODE)
	{
		settle_in_fitting_numbers(&arcs);
		found = leaving_arcs(&arcs);
	}
	host_free(arcs.side);
	return found;
}
