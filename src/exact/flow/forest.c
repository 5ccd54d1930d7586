/*
 * Labels lead only to the nearest deficit, so flow creeps through a long row of small ones. This
 * moves excesses and deficits alike towards the roots of a forest, where they cancel. On a tree
 * that is the whole solution.
 */
#include "exact/flow/forest.h"

#include "base/host.h"

static inline Weight
width_of(const Residual *net, const ResidualArc *arc)
{
	return arc->spare + net->arcs[arc->twin].spare;
}

/* Adds the node, and then a path from it that always takes the widest arc to a new node. */
static int
extend_forest(Residual *net, int *queue, int nqueued, int v, int to_parent)
{
	for (;;)
	{
		ResidualNode *node = &net->nodes[v];
		const ResidualArc *widest = NULL;
		Weight most = 0;

		net->label[queue[nqueued++] = v] = 0;
		node->current = to_parent;
		host_tick(1 + node[1].first - node->first);
		for (const ResidualArc *arc = net->arcs + node->first; arc < net->arcs + node[1].first;
		     arc++)
			if (net->label[arc->head] == UNSEEN && width_of(net, arc) > most)
				most = width_of(net, widest = arc);
		if (widest == NULL)
			return nqueued;
		v = widest->head;
		to_parent = (int) widest->twin;
	}
}

/* Lists parents first, and leaves in `current` each node's arc to its parent, or -1. */
static void
span_forest(Residual *net, const int *nodes, int count, int *queue)
{
	int nqueued = 0;

	for (int i = 0; i < count; i++)
		net->label[nodes[i]] = UNSEEN;
	for (int i = 0, at = 0; i < count; i++)
	{
		if (net->label[nodes[i]] == UNSEEN)
			nqueued = extend_forest(net, queue, nqueued, nodes[i], -1);
		for (; at < nqueued; at++)
		{
			const ResidualNode *node = &net->nodes[queue[at]];

			host_tick(1 + node[1].first - node->first);
			for (const ResidualArc *arc = net->arcs + node->first; arc < net->arcs + node[1].first;
			     arc++)
				if (net->label[arc->head] == UNSEEN && width_of(net, arc) > 0)
					nqueued = extend_forest(net, queue, nqueued, arc->head, (int) arc->twin);
		}
	}
}

void
cancel_along_forest(Residual *net, const int *nodes, int count)
{
	span_forest(net, nodes, count, net->next);
	for (int at = count - 1; at >= 0; at--)
	{
		ResidualNode *node = &net->nodes[net->next[at]];

		host_tick(1);
		if (node->current < 0)
			continue;

		ResidualArc *arc = &net->arcs[node->current];
		Weight amount = GREATER(LESSER(node->excess, arc->spare), -net->arcs[arc->twin].spare);

		shift_spare(net, arc, amount);
		node->excess -= amount;
		net->nodes[arc->head].excess += amount;
	}
}
