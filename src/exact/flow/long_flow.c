/* Flows on decimals that fit no machine word. Each price is solved afresh, in slices. */
#define WIDE_WEIGHTS

#include "base/host.h"
#include "exact/flow/kinds.h"
#include "exact/flow/slices.h"

#define NO_EDGE (-1)

typedef struct LongFlow
{
	Flow base;
	Residual net;
	const Weighted *edges;
	int *edge_of_arc; /* NO_EDGE for an arc with no capacity of its own */
	Decimal *costs;   /* by node, with the severed links in them; they own their digits */
} LongFlow;

/* A piece's numbers at one price: for each of `nodes` in turn, its excess and then its arcs. */
typedef struct Priced
{
	int *nodes;
	int nnodes;
	Decimal *numbers;
	size_t capacity;
	Span span;
} Priced;

static void
add_number(Priced *priced, Decimal number)
{
	Span *span = &priced->span;

	host_tick(8);
	RESERVE(priced->numbers, priced->capacity, span->count + 1);
	priced->numbers[span->count++] = number;
	if (number.mantissa == 0)
		return;
	span->top = GREATER(span->top, decimal_magnitude(&number));
	span->last = LESSER(span->last, decimal_last_place(&number));
}

static Decimal
priced_cost(const LongFlow *flow, int node, const Price *price)
{
	bool pays = price->value.mantissa != 0 && node < flow->base.nvertices;
	Decimal amount = pays ? decimal_list_get_or_one(flow->base.amounts, node) : (Decimal){0};
	Decimal parts[] = {decimal_multiply(&flow->costs[node], &price->budget),
	                   decimal_multiply(&amount, &price->value)};
	Decimal total = decimal_add(&parts[0], &parts[1]);

	decimal_free(&parts[0]);
	decimal_free(&parts[1]);
	return total;
}

/* Also clears the piece's flow. */
static Priced
price_piece(LongFlow *flow, const int *nodes, int count, const Price *price)
{
	Priced priced = {host_copy(nodes, count, sizeof(int)), count, .span = {INT_MIN, INT_MAX}};

	for (int i = 0; i < count; i++)
	{
		ResidualNode *node = &flow->net.nodes[nodes[i]];

		node->excess = 0;
		add_number(&priced, priced_cost(flow, nodes[i], price));
		for (int a = node->first; a < node[1].first; a++)
		{
			int edge = flow->edge_of_arc[a];
			Decimal weight = edge != NO_EDGE ? true_weight(flow->edges, edge) : (Decimal){0};

			flow->net.arcs[a].spare = 0;
			add_number(&priced, decimal_multiply(&weight, &price->budget));
		}
	}
	return priced;
}

static void
add_priced(Residual *net, const void *numbers, Slice slice)
{
	const Priced *priced = numbers;
	const Decimal *number = priced->numbers;

	for (int i = 0; i < priced->nnodes; i++)
	{
		ResidualNode *node = &net->nodes[priced->nodes[i]];

		host_tick((int64_t) slice.width * (1 + node[1].first - node->first));
		node->excess += decimal_digits(number++, slice.exponent, slice.width);
		for (ResidualArc *arc = net->arcs + node->first; arc < net->arcs + node[1].first; arc++)
		{
			arc->spare += decimal_digits(number++, slice.exponent, slice.width);
			net->arcs[arc->twin].twin_has_spare = arc->spare > 0;
		}
	}
}

static int
long_solve(Flow *base, Piece *piece, const Price *price)
{
	LongFlow *flow = (LongFlow *) base;
	int *nodes = base->order + piece->begin;
	Priced priced = price_piece(flow, nodes, piece->end - piece->begin, price);
	int nfront =
		settle_in_slices(&flow->net, nodes, priced.nnodes, priced.span, add_priced, &priced);

	for (int64_t i = 0; i < priced.span.count; i++)
	{
		host_tick_at(i);
		decimal_free(&priced.numbers[i]);
	}
	host_free(priced.numbers);
	host_free(priced.nodes);
	return nfront;
}

static void
add_cost(LongFlow *flow, int node, Decimal more)
{
	Decimal total = decimal_add(&flow->costs[node], &more);

	host_tick(8);
	decimal_free(&flow->costs[node]);
	flow->costs[node] = total;
}

static void
long_sever(Flow *base, const Piece *piece, int middle)
{
	LongFlow *flow = (LongFlow *) base;
	Residual *net = &flow->net;

	for (int at = piece->begin; at < piece->end; at++)
		net->label[base->order[at]] = at >= middle;
	for (int at = middle; at < piece->end; at++)
	{
		int v = base->order[at];

		host_tick(1 + net->nodes[v + 1].first - net->nodes[v].first);
		for (int a = net->nodes[v].first; a < net->nodes[v + 1].first; a++)
		{
			ResidualArc *arc = &net->arcs[a];

			if (net->label[arc->head] != 0)
				continue;
			if (flow->edge_of_arc[a] != NO_EDGE)
			{
				Decimal inward = true_weight(flow->edges, flow->edge_of_arc[a]);

				add_cost(flow, arc->head, inward);
				add_cost(flow, v, decimal_negated(inward));
			}
			flow->edge_of_arc[a] = flow->edge_of_arc[arc->twin] = NO_EDGE;
			arc->spare = net->arcs[arc->twin].spare = 0;
		}
	}
}

static int *
long_group(Flow *base, const Piece *piece)
{
	return residual_group(&((LongFlow *) base)->net, base->order + piece->begin,
	                      piece->end - piece->begin);
}

static Decimal
long_total_cost(const Flow *base, const int *nodes, int count)
{
	Sum sum = {0};

	for (int i = 0; i < count; i++)
	{
		host_tick(2);
		sum_add(&sum, &((const LongFlow *) base)->costs[nodes[i]]);
	}
	return sum_finish(&sum);
}

static void
long_destroy(Flow *base)
{
	LongFlow *flow = (LongFlow *) base;

	for (int node = 0; node < base->nnodes; node++)
	{
		host_tick_at(node);
		decimal_free(&flow->costs[node]);
	}
	residual_destroy(&flow->net);
	host_free(flow->edge_of_arc);
	host_free(flow->costs);
}

static const FlowOps long_ops = {long_solve, long_sever, long_group, long_total_cost, long_destroy};

Flow *
long_flow_create(const FlowInput *input, const FlowLinks *links)
{
	int n = links->network.nvertices;
	LongFlow flow = {.base.ops = &long_ops,
	                 .net = residual_create(links, NULL, 0),
	                 .edges = input->edges,
	                 .costs = NEW_ZEROED(Decimal, n)};

	flow.edge_of_arc = NEW_ARRAY(int, flow.net.nodes[n].first);
	for (int a = 0; a < flow.net.nodes[n].first; a++)
	{
		host_tick_at(a);
		flow.edge_of_arc[a] = (int) flow.net.arcs[a].spare - 1;
	}
	for (int v = 0; input->costs != NULL && v < links->nvertices; v++)
		add_cost(&flow, v, decimal_list_get(input->costs, v));
	for (int link = 0; link < links->network.nedges; link++)
	{
		const int *ends = links->network.pins + 2 * (size_t) link;

		host_tick_at(link);
		if (GREATER(ends[0], ends[1]) >= n && LESSER(ends[0], ends[1]) < n)
			add_cost(&flow, LESSER(ends[0], ends[1]),
			         true_weight(input->edges, link_edge(links, link)));
	}
	return host_copy(&flow, 1, sizeof(flow));
}
