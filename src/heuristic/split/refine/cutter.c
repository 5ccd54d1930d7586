/*
 * A series of ever dearer and ever more even minimum cuts, after Hamann and Strasser's FlowCutter.
 *
 * After a flow, each side holds the nodes that it must, and the others are free. If no share of the
 * free ones meets the limits, the side that is short takes them all, and is settled for good. Then
 * a few more nodes are pierced, which ties them to it, and the flow goes on.
 *
 * Invariant: no arc with spare capacity leaves the first side, or enters the second.
 */
#include "heuristic/split/refine/cutter.h"

#include <math.h>

#define FREE 2

typedef struct Cutter
{
	Corridor *corridor;
	const Partition *partition;
	Residual *network;
	char *side; /* by node: 0, 1 or FREE */
	int *open;  /* the nodes that are not settled */
	int nopen;
	int64_t size;             /* of those, with their arcs */
	double *shortage;         /* by side and load: what it must still take */
	double *settled_shortage; /* the same, by the settled nodes alone */
	int next[2];              /* the nodes before the first, and after the second, are settled */
	Weight slack;             /* what the flow may still rise by */
} Cutter;

static inline const double *
amounts_of(const Cutter *cutter, int node)
{
	return partition_amounts(cutter->partition, cutter->corridor->vertices[node]);
}

static inline void
add_to_side(Cutter *cutter, int node, int side)
{
	int nloads = cutter->partition->level->nloads;

	cutter->side[node] = (char) side;
	for (int load = 0; node < cutter->corridor->count && load < nloads; load++)
		cutter->shortage[side * nloads + load] -= amounts_of(cutter, node)[load];
}

/* In mean elements. It is positive if the side cannot do with what it has. */
static double
need_of(const Cutter *cutter, int side)
{
	int nloads = cutter->partition->level->nloads;
	double need = -INFINITY;

	for (int load = 0; load < nloads; load++)
		need = GREATER(need, cutter->shortage[side * nloads + load] *
		                         cutter->partition->model->scale[load]);
	return need;
}

/* Gives the side a free node, and all that must then follow. */
static void
spread(Cutter *cutter, int start, int side)
{
	const Residual *network = cutter->network;
	int *queue = network->next;
	int count = 0;

	add_to_side(cutter, queue[count++] = start, side);
	for (int at = 0; at < count; at++)
	{
		const ResidualNode *node = &network->nodes[queue[at]];

		host_tick(1 + node[1].first - node->first);
		for (const ResidualArc *arc = network->arcs + node->first;
		     arc < network->arcs + node[1].first; arc++)
			if (cutter->side[arc->head] == FREE &&
			    (side == 0 ? arc->spare > 0 : arc->twin_has_spare))
				add_to_side(cutter, queue[count++] = arc->head, side);
	}
}

static Wide
total_excess(const Cutter *cutter)
{
	Wide total = 0;

	for (int i = 0; i < cutter->nopen; i++)
		total += GREATER(cutter->network->nodes[cutter->open[i]].excess, 0);
	return total;
}

/* Returns false if the cut is now dearer than the one there is. */
static bool
run_flow(Cutter *cutter)
{
	Wide before = total_excess(cutter);
	int nreaching = residual_settle(cutter->network, cutter->open, cutter->nopen);

	level_spend(cutter->partition->level, FLOW_PASSES * cutter->size);
	cutter->slack -= (Weight) (before - total_excess(cutter));
	if (cutter->slack < 0)
		return false;
	for (int i = 0; i < cutter->nopen; i++)
		cutter->side[cutter->open[i]] = FREE;
	for (int i = 0; i < nreaching; i++)
		add_to_side(cutter, cutter->open[i], 1);
	for (int i = nreaching; i < cutter->nopen; i++)
		if (cutter->network->nodes[cutter->open[i]].excess > 0 &&
		    cutter->side[cutter->open[i]] == FREE)
			spread(cutter, cutter->open[i], 0);
	return true;
}

/* The side that needs more takes the next free node from its own end, until none is left. */
static void
share_out(Cutter *cutter)
{
	for (int at[2] = {cutter->next[0], cutter->next[1]}; at[0] <= at[1];)
	{
		int side = need_of(cutter, 1) > need_of(cutter, 0);

		while (at[0] <= at[1] && cutter->side[at[side]] != FREE)
			at[side] += 1 - 2 * side;
		if (at[0] <= at[1])
			spread(cutter, at[side], side);
	}
}

/* What is on the side stays there. The other open nodes are on none again. */
static void
settle_side(Cutter *cutter, int side)
{
	size_t nloads = cutter->partition->level->nloads;
	int count = 0;

	memcpy(cutter->shortage + !side * nloads, cutter->settled_shortage + !side * nloads,
	       nloads * sizeof(double));
	memcpy(cutter->settled_shortage + side * nloads, cutter->shortage + side * nloads,
	       nloads * sizeof(double));
	for (int i = 0; i < cutter->nopen; i++)
	{
		int node = cutter->open[i];
		const ResidualNode *own = &cutter->network->nodes[node];

		cutter->network->label[node] = cutter->side[node] == side ? LABEL_CUT_OFF : 0;
		if (cutter->side[node] == side)
			cutter->size -= 1 + own[1].first - own->first;
		else
			cutter->open[count++] = node;
	}
	cutter->nopen = count;
}

/* Gives the node more excess, or deficit, than its arcs can carry. */
static void
pierce(Cutter *cutter, int node, int side)
{
	const Residual *network = cutter->network;
	ResidualNode *own = &network->nodes[node];
	int sign = 1 - 2 * side;
	Weight amount = 1;

	for (const ResidualArc *arc = network->arcs + own->first; arc < network->arcs + own[1].first;
	     arc++)
		amount += side == 0 ? arc->spare : network->arcs[arc->twin].spare;
	cutter->slack -= GREATER(-sign * own->excess, 0);
	own->excess = sign * GREATER(LESSER(amount, cutter->slack + 1), sign * own->excess);
}

/* From the side's own end, so much of what it needs. Returns false if no node is left. */
static bool
pierce_some(Cutter *cutter, int side, double share)
{
	double wanted = share * need_of(cutter, side);
	int count = 0;

	for (int *at = &cutter->next[side];
	     cutter->next[0] <= cutter->next[1] && (count == 0 || wanted > 0) && cutter->slack >= 0;
	     *at += 1 - 2 * side)
		if (cutter->network->label[*at] != LABEL_CUT_OFF)
		{
			pierce(cutter, *at, side);
			wanted -= model_bulk(cutter->partition->model, cutter->partition->level,
			                     cutter->corridor->vertices[*at]);
			count++;
		}
	return count > 0 && cutter->slack >= 0;
}

static Cutter
cutter_create(Corridor *corridor)
{
	const Partition *partition = corridor->partition;
	int nloads = partition->level->nloads;
	int n = corridor->nnodes;
	Cutter cutter = {corridor,
	                 partition,
	                 &corridor->network,
	                 NEW_ARRAY(char, n),
	                 identity_array(n),
	                 n,
	                 n + corridor->network.nodes[n].first,
	                 NEW_ZEROED(double, 4 * (size_t) nloads),
	                 .next = {0, corridor->count - 1},
	                 corridor->cut};

	cutter.settled_shortage = cutter.shortage + 2 * (size_t) nloads;
	for (int node = 0; node < corridor->count; node++)
		for (int load = 0; load < nloads; load++)
			cutter.shortage[(node >= corridor->nfirst) * nloads + load] +=
				amounts_of(&cutter, node)[load];
	for (int side = 0; side < 2; side++)
		for (int load = 0; load < nloads; load++)
			cutter.shortage[side * nloads + load] -=
				GREATER(LESSER(partition_rooms(partition, corridor->parts[side])[load].down,
			                   partition_rooms(partition, corridor->parts[!side])[load].up),
			            0);
	memcpy(cutter.settled_shortage, cutter.shortage, 2 * (size_t) nloads * sizeof(double));
	return cutter;
}

int
find_balanced_cut(Corridor *corridor, Budget budget, Move *moves)
{
	Cutter cutter = cutter_create(corridor);
	bool is_found = false;
	int count = 0;
	double share = FIRST_PIERCING;

	while (!is_spent(cutter.partition, budget) && run_flow(&cutter))
	{
		share_out(&cutter);

		int side = need_of(&cutter, 1) > need_of(&cutter, 0);

		if ((is_found = need_of(&cutter, side) <= 0))
			break;
		settle_side(&cutter, side);
		if (!pierce_some(&cutter, side, share))
			break;
		share = LESSER(share * PIERCING_GROWTH, 1);
	}
	for (int i = 0; is_found && i < corridor->count; i++)
	{
		/* From the border inward, which keeps connected parts so on the way. */
		int node = i < corridor->nfirst ? corridor->nfirst - 1 - i : i;
		int side = node < corridor->nfirst;

		host_tick_at(i);
		if (cutter.side[node] == side)
			moves[count++] = (Move){corridor->vertices[node], corridor->parts[side]};
	}
	host_free(cutter.side);
	host_free(cutter.open);
	host_free(cutter.shortage);
	return count;
}
