/* Chooses the narrowest numbers that a network allows, and keeps its pieces' totals. */
#include "exact/flow/flow.h"

#include "base/container/union_find.h"
#include "exact/flow/kinds.h"

/* No excess, and no pair of residuals, passes twice the weights and costs times the budget. */
static Flow *
create_in_fitting_numbers(const FlowInput *input, FlowLinks *links)
{
	const double room = 0.99;
	const DecimalList *weights = &input->edges->weights;
	Units units = {decimal_list_exponent(weights)};
	double reach = 0;

	if (input->costs != NULL)
	{
		int cost_exponent = decimal_list_exponent(input->costs);

		units.exponent = LESSER(units.exponent, cost_exponent);
		reach = decimal_list_rough_units(input->costs, NULL, links->nvertices, units.exponent);
	}
	reach += decimal_list_rough_units(weights, links->edge_of_link, links->network.nedges,
	                                  units.exponent);
	if (input->amounts != NULL)
	{
		units.amount_exponent = decimal_list_exponent(input->amounts);
		reach = (1 + reach) * (1 + decimal_list_rough_units(input->amounts, NULL, links->nvertices,
		                                                    units.amount_exponent));
	}
	if (reach < room * (double) WEIGHT_LIMIT)
		return unit_flow_create(input, links, units);
	if (reach < room * (double) WIDE_LIMIT)
		return unit_flow_create_wide(input, links, units);
	return long_flow_create(input, links);
}

static Piece
piece_between(const Flow *flow, int begin, int end, Wide scale)
{
	Piece piece = {begin, end, flow->ops->total_cost(flow, flow->order + begin, end - begin),
	               .scale = scale};
	Sum budget = {0};

	if (flow->amounts == NULL || flow->amounts->count == 0)
		budget.part.mantissa = flow_vertices(flow, begin, end, NULL);
	for (int at = begin; flow->amounts != NULL && flow->amounts->count > 0 && at < end; at++)
	{
		int node = flow->order[at];
		Decimal amount =
			node < flow->nvertices ? decimal_list_get(flow->amounts, node) : (Decimal){0};

		host_tick(2);
		sum_add(&budget, &amount);
	}
	piece.budget = sum_finish(&budget);
	return piece;
}

Flow *
flow_create(const FlowInput *input, Piece *whole)
{
	FlowLinks links = {input->edges->network, input->edges->network.nvertices};

	if (links.network.first_pin != NULL)
		links.network = network_lawler(&input->edges->network, &links.edge_of_link);

	Flow *flow = create_in_fitting_numbers(input, &links);

	flow->nvertices = links.nvertices;
	flow->nnodes = links.network.nvertices;
	flow->amounts = input->amounts;
	if (links.edge_of_link != NULL)
		network_free(&links.network);
	host_free(links.edge_of_link);
	flow->order = identity_array(flow->nnodes);
	*whole = piece_between(flow, 0, flow->nnodes, 0);
	return flow;
}

void
flow_destroy(Flow *flow)
{
	flow->ops->destroy(flow);
	host_free(flow->order);
	host_free(flow);
}

/* Only the smaller side is added up, and the other is what remains. */
static Piece
take_front(Flow *flow, Piece *piece, int count)
{
	int middle = piece->begin + count;
	bool front_is_smaller = count < piece->end - middle;

	flow->ops->sever(flow, piece, middle);

	Piece smaller = front_is_smaller ? piece_between(flow, piece->begin, middle, piece->scale)
	                                 : piece_between(flow, middle, piece->end, piece->scale);
	Piece larger = {front_is_smaller ? middle : piece->begin,
	                front_is_smaller ? piece->end : middle,
	                decimal_subtract(&piece->value, &smaller.value),
	                decimal_subtract(&piece->budget, &smaller.budget), piece->scale};

	*piece = front_is_smaller ? larger : smaller;
	return front_is_smaller ? smaller : larger;
}

Piece
flow_take_cheapest(Flow *flow, Piece *piece, Price price)
{
	return take_front(flow, piece, flow->ops->solve(flow, piece, &price));
}

/* Sorts the chosen nodes to one end of the piece, keeping the order of the others. */
static Piece
take_chosen(Flow *flow, Piece *piece, const int *chosen, int count, bool to_front)
{
	bool *is_chosen = NEW_ZEROED(bool, flow->nnodes);
	int step = to_front ? -1 : 1;
	int *from = flow->order + (to_front ? piece->end - 1 : piece->begin);
	int *to = from;

	for (int i = 0; i < count; i++)
		is_chosen[chosen[i]] = true;
	for (int i = 0; i < piece->end - piece->begin; i++)
	{
		int node = from[(ptrdiff_t) i * step];

		host_tick_at(i);
		if (!is_chosen[node])
		{
			*to = node;
			to += step;
		}
	}
	if (count > 0)
		memcpy(flow->order + (to_front ? piece->begin : piece->end - count), chosen,
		       count * sizeof(int));
	host_free(is_chosen);
	return take_front(flow, piece, to_front ? count : piece->end - piece->begin - count);
}

Piece
flow_take(Flow *flow, Piece *piece, const int *chosen, int count)
{
	return take_chosen(flow, piece, chosen, count, true);
}

Piece
flow_take_all_but(Flow *flow, Piece *piece, const int *chosen, int count)
{
	return take_chosen(flow, piece, chosen, count, false);
}

Buckets
flow_connected_pieces(Flow *flow, const Piece *piece, DecimalList *values)
{
	int *ends = flow->ops->group(flow, piece);
	int count = 0;

	while (piece->begin + (count > 0 ? ends[count - 1] : 0) < piece->end)
		count++;

	Buckets pieces = {NEW_ZEROED(int, count + 1), NEW_ARRAY(int, piece->end - piece->begin)};

	*values = decimal_list_with_room(count);
	for (int i = 0, begin = piece->begin; i < count; begin = piece->begin + ends[i++])
	{
		int end = piece->begin + ends[i];
		Decimal value = flow->ops->total_cost(flow, flow->order + begin, end - begin);

		host_tick(4);
		decimal_list_append(values, &value);
		pieces.first[i + 1] =
			pieces.first[i] + flow_vertices(flow, begin, end, pieces.items + pieces.first[i]);
	}
	host_free(ends);
	return pieces;
}

int
flow_vertices(const Flow *flow, int begin, int end, int *vertices)
{
	int count = 0;

	if (vertices == NULL && flow->nnodes == flow->nvertices)
		return end - begin;
	for (int at = begin; at < end; at++)
	{
		host_tick_at(at);
		if (flow->order[at] >= flow->nvertices)
			continue;
		if (vertices != NULL)
			vertices[count] = flow->order[at];
		count++;
	}
	return count;
}
