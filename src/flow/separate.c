/* The answers that take one flow. */
#include "core/union_find.h"
#include "flow/answers.h"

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

ValuedSets
flow_shortfalls(Weighted *edges, const DecimalList *demands)
{
	ValuedSets pieces = {0};
	DecimalList costs = {0};

	for (size_t v = 0; v < demands->count; v++)
	{
		Decimal cost = decimal_negated(decimal_list_get(demands, v));

		host_tick_at(v);
		decimal_list_append(&costs, &cost);
	}

	ValuedSets found = flow_separate(&(FlowInput){edges, false, &costs}, (Chosen){0}, (Chosen){0});

	decimal_list_free(&costs);
	if (found.list.count == 0)
		return pieces;

	SetList connected = connected_pieces(edges, found.list.members, found.list.sets[0].size);
	Boundary boundary = boundary_create(&edges->network);

	for (int piece = 0; piece < connected.count; piece++)
	{
		const int *members = set_members(&connected, piece);
		int size = connected.sets[piece].size;
		Decimal value = true_cut_value(edges, &boundary, members, size);
		Decimal demand = decimal_list_sum(demands, members, size);

		memcpy(valued_sets_append(&pieces, size,
		                          (SetNumbers){value, decimal_subtract(&demand, &value)}),
		       members, size * sizeof(int));
	}
	boundary_destroy(&boundary);
	set_list_free(&connected);
	return pieces;
}
