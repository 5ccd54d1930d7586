/*
 * Flows in whole units. A price p / b becomes whole when its piece's capacities and costs are
 * multiplied by b. No capacity is stored: an arc and its twin always add up to their link's.
 */
#include "base/host.h"
#include "exact/flow/kinds.h"

typedef struct UnitFlow
{
	Flow base;
	Residual net;
	Units units;
	Weight *costs; /* by node, with the severed links in them */
} UnitFlow;

/* The capacity from `tail` along the arc, before scaling. */
static inline Weight
capacity_of(const Residual *net, int tail, int head, Weight both_ways, Weight scale)
{
	if (!residual_runs(net, tail, head))
		return 0;
	if (residual_runs(net, head, tail))
		both_ways /= 2;
	return scale == 1 ? both_ways : both_ways / scale;
}

static void
reset_arcs(Residual *net, int v, Weight old_scale, Weight scale)
{
	host_tick(1 + net->nodes[v + 1].first - net->nodes[v].first);
	for (int a = net->nodes[v].first; a < net->nodes[v + 1].first; a++)
	{
		ResidualArc *arc = &net->arcs[a];

		if (arc->head < v || (arc->spare == 0 && !arc->twin_has_spare))
			continue;

		ResidualArc *twin = &net->arcs[arc->twin];
		bool forward = residual_runs(net, v, arc->head);
		bool backward = residual_runs(net, arc->head, v);
		Weight capacity = (arc->spare + twin->spare) / (old_scale << (forward && backward)) * scale;

		arc->spare = forward ? capacity : 0;
		twin->spare = backward ? capacity : 0;
		arc->twin_has_spare = backward;
		twin->twin_has_spare = forward;
	}
}

static int
unit_solve(Flow *base, Piece *piece, const Price *price)
{
	UnitFlow *flow = (UnitFlow *) base;
	Wide scale = 1;
	Wide unit_price = 0;

	if (price->value.mantissa != 0)
	{
		decimal_to_units(&price->value, flow->units.exponent, &unit_price);
		decimal_to_units(&price->budget, flow->units.amount_exponent, &scale);
	}
	for (int at = piece->begin; at < piece->end; at++)
	{
		int v = base->order[at];
		Weight excess = flow->costs[v] * (Weight) scale;

		host_tick_at(at);
		if (unit_price != 0 && v < base->nvertices)
			excess += (Weight) unit_price * units_at(base->amounts, v, flow->units.amount_exponent);
		flow->net.nodes[v].excess = excess;
		if (scale != 1 || piece->scale != 0)
			reset_arcs(&flow->net, v, (Weight) GREATER(piece->scale, 1), (Weight) scale);
	}
	piece->scale = scale;
	return residual_settle(&flow->net, base->order + piece->begin, piece->end - piece->begin);
}

/* Reads the arcs of the smaller side only, which a negative label marks meanwhile. */
static void
unit_sever(Flow *base, const Piece *piece, int middle)
{
	UnitFlow *flow = (UnitFlow *) base;
	Residual *net = &flow->net;
	bool from_front = middle - piece->begin < piece->end - middle;
	int begin = from_front ? piece->begin : middle;
	int end = from_front ? middle : piece->end;

	for (int at = begin; at < end; at++)
		net->label[base->order[at]] = -1;
	for (int at = begin; at < end; at++)
	{
		int v = base->order[at];

		host_tick(1 + net->nodes[v + 1].first - net->nodes[v].first);
		for (int a = net->nodes[v].first; a < net->nodes[v + 1].first; a++)
		{
			ResidualArc *arc = &net->arcs[a];

			if (net->label[arc->head] < 0)
				continue;

			ResidualArc *twin = &net->arcs[arc->twin];
			int front = from_front ? v : arc->head;
			int back = from_front ? arc->head : v;
			Weight inward = capacity_of(net, back, front, arc->spare + twin->spare,
			                            (Weight) GREATER(piece->scale, 1));

			flow->costs[front] += inward;
			flow->costs[back] -= inward;
			arc->spare = twin->spare = 0;
			arc->twin_has_spare = twin->twin_has_spare = false;
		}
	}
	for (int at = begin; at < end; at++)
		net->label[base->order[at]] = 0;
}

static int *
unit_group(Flow *base, const Piece *piece)
{
	return residual_group(&((UnitFlow *) base)->net, base->order + piece->begin,
	                      piece->end - piece->begin);
}

static Decimal
unit_total_cost(const Flow *base, const int *nodes, int count)
{
	const UnitFlow *flow = (const UnitFlow *) base;
	Weight total = 0;

	for (int i = 0; i < count; i++)
	{
		host_tick_at(i);
		total += flow->costs[nodes[i]];
	}
	return (Decimal){total, flow->units.exponent};
}

static void
unit_destroy(Flow *base)
{
	UnitFlow *flow = (UnitFlow *) base;

	residual_destroy(&flow->net);
	host_free(flow->costs);
}

static const FlowOps unit_ops = {unit_solve, unit_sever, unit_group, unit_total_cost, unit_destroy};

Flow *
unit_flow_create(const FlowInput *input, FlowLinks *links, Units units)
{
	int n = links->network.nvertices;
	UnitFlow flow = {.base.ops = &unit_ops,
	                 .net = residual_create(links, &input->edges->weights, units.exponent),
	                 .units = units};

	if (input->consume)
	{
		network_free(&input->edges->network);
		decimal_list_free(&input->edges->weights);
	}
	flow.costs = NEW_ARRAY(Weight, n);
	for (int v = 0; v < n; v++)
	{
		host_tick_at(v);
		flow.costs[v] = flow.net.nodes[v].excess;
		if (input->costs != NULL && v < links->nvertices)
			flow.costs[v] += units_at(input->costs, v, units.exponent);
	}
	return host_copy(&flow, 1, sizeof(flow));
}
