/*
 * The residual network of a directed problem. Flow runs from the sinks against the arcs, so the
 * nodes that can still reach a deficit are the smallest side of the sources. Arcs from the sources
 * and to the sinks are only deficits and excesses. Long numbers go by slices, as in long_flow.c.
 */
#include "core/host.h"
#include "flow/arcs.h"
#include "flow/residual.h"

/* More than all the finite capacities together. */
#define AMPLE (WEIGHT_LIMIT / 4)

/* Unless vertices are split, one link serves both ways of an edge. */
static inline bool
is_link(const Arcs *arcs, int arc, int tail, int head)
{
	return (arcs->side[tail] | arcs->side[head]) == SIDE_OPEN &&
	       (arcs->shift == 0 || capacity_sign(arc_capacity(arcs, arc)) != 0);
}

static Residual
lay_out(const Arcs *given)
{
	const Arcs arcs[] = {*given}; /* no store can change it, so it stays in registers */
	int n = arcs->nnodes;
	Residual net = {n, NEW_ZEROED(ResidualNode, n + 1), .next = NEW_ZEROED(int, n + 1)};
	int64_t total = 0;

	for (int arc = 0; arc < arcs->count; arc += 2 - arcs->shift)
	{
		int tail = arc_end(arcs, arc, 0);
		int head = arc_end(arcs, arc, 1);

		host_tick_at(arc / 2);
		if (!is_link(arcs, arc, tail, head))
			continue;
		net.next[tail]++;
		net.next[head]++;
	}
	for (int node = 0; node <= n; total += net.next[node++])
	{
		host_tick_at(node);
		if (total > INT_MAX)
			host_fail("the input has more than a billion arcs");
		net.nodes[node].first = (int) total;
	}
	net.arcs = NEW_ZEROED(ResidualArc, total);
	net.label = NEW_ZEROED(int, n);
	return net;
}

static inline __attribute__((always_inline)) Weight
with_capacity(Weight spare, const Arcs *arcs, int arc, Slice slice)
{
	Capacity capacity = arc_capacity(arcs, arc);
	int sign = capacity_sign(capacity);

	if (sign <= 0)
		return sign < 0 ? AMPLE : spare;
	if (slice.width == 0)
		return spare + units_at(capacity.list, capacity.index, slice.exponent);

	Decimal number = decimal_list_get_or_one(capacity.list, capacity.index);

	return spare + (Weight) decimal_digits(&number, slice.exponent, slice.width);
}

static inline void
add_end(Residual *net, const Arcs *arcs, int arc, Slice slice)
{
	int tail = arc_end(arcs, arc, 0);
	int head = arc_end(arcs, arc, 1);

	if (arcs->side[tail] == SIDE_SOURCES && arcs->side[head] == SIDE_OPEN)
		net->nodes[head].excess -= with_capacity(0, arcs, arc, slice);
	else if (arcs->side[tail] == SIDE_OPEN && arcs->side[head] == SIDE_SINKS)
		net->nodes[tail].excess += with_capacity(0, arcs, arc, slice);
}

static void
add_capacities(Residual *net, const Arcs *given, Slice slice)
{
	const Arcs arcs[] = {*given};

	for (int node = 0; node < arcs->nnodes; node++)
	{
		host_tick_at(node);
		net->next[node] = net->nodes[node].first;
	}
	for (int arc = 0; arc < arcs->count; arc += 2 - arcs->shift)
	{
		int tail = arc_end(arcs, arc, 0);
		int head = arc_end(arcs, arc, 1);

		host_tick_at(arc / 2);
		if (!is_link(arcs, arc, tail, head))
		{
			for (int way = 0; way < 2 - arcs->shift; way++)
				add_end(net, arcs, arc + way, slice);
			continue;
		}

		int from_head = net->next[head]++;
		int from_tail = net->next[tail]++;
		Weight against = slice.width > 0 ? net->arcs[from_head].spare : 0;
		Weight along = slice.width > 0 ? net->arcs[from_tail].spare : 0;

		against = with_capacity(against, arcs, arc, slice);
		along = arcs->shift == 0 ? with_capacity(along, arcs, arc + 1, slice) : along;
		net->arcs[from_head] = (ResidualArc){against, tail, from_tail, along > 0};
		net->arcs[from_tail] = (ResidualArc){along, head, from_head, against > 0};
	}
}

static void
make_room_for_slice(Residual *net, const Arcs *arcs, int width)
{
	for (ResidualNode *node = net->nodes; node < net->nodes + arcs->nnodes; node++)
	{
		host_tick(1 + node[1].first - node->first);
		node->excess = make_room_for_digits(node->excess, arcs->count, width);
		for (int a = node->first; a < node[1].first; a++)
			net->arcs[a].spare = make_room_for_digits(net->arcs[a].spare, arcs->count, width);
	}
}

void
PER_WIDTH(settle_sides)(Arcs *arcs, Slice first, int last)
{
	Residual net = lay_out(arcs);
	int *open = NEW_ARRAY(int, arcs->nnodes);
	int nopen = 0;
	int nfront;

	for (int node = 0; node < arcs->nnodes; node++)
	{
		host_tick_at(node);
		if (arcs->side[node] == SIDE_OPEN)
			open[nopen++] = node;
	}
	for (Slice slice = first;; slice.exponent -= slice.width)
	{
		add_capacities(&net, arcs, slice);
		nfront = residual_settle(&net, open, nopen);
		if (slice.exponent <= last)
			break;
		make_room_for_slice(&net, arcs, slice.width);
	}
	for (int i = 0; i < nfront; i++)
	{
		host_tick_at(i);
		arcs->side[open[i]] = SIDE_SOURCES;
	}
	residual_destroy(&net);
	host_free(open);
}
