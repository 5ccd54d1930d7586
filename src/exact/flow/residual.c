/* Builds a residual network, in two passes over the links. */
#include "exact/flow/residual.h"

#include "base/host.h"

#define PREFETCH_DISTANCE 16

static void
count_arcs(Residual *residual, const Network *network)
{
	int n = network->nvertices;
	int *ends = residual->next;
	const int *pins = network->pins;

	for (int link = 0; link < network->nedges; link++, pins += 2)
	{
		host_tick_at(link);
		if (GREATER(pins[0], pins[1]) < n)
		{
			ends[pins[0]]++;
			ends[pins[1]]++;
		}
	}
	residual->arcs = NEW_ZEROED(ResidualArc, counts_to_ends(ends, n));
}

PREFETCHER void
prefetch_link(const Residual *residual, const Network *network, int link)
{
	if (link < 2 * PREFETCH_DISTANCE)
		return;
	for (int end = 0; end < 2; end++)
	{
		int far = network->pins[2 * (link - 2 * PREFETCH_DISTANCE) + end];
		int near = network->pins[2 * (link - PREFETCH_DISTANCE) + end];

		__builtin_prefetch(&residual->next[LESSER(far, network->nvertices)]);
		__builtin_prefetch(&residual->arcs[residual->next[LESSER(near, network->nvertices)]] - 1,
		                   1);
	}
}

Residual
residual_create(const FlowLinks *links, const DecimalList *weights, int exponent)
{
	const Network *network = &links->network;
	int n = network->nvertices;
	Residual residual = {.nvertices = links->nvertices,
	                     .nodes = NEW_ZEROED(ResidualNode, n + 1),
	                     .next = NEW_ZEROED(int, n + 1)};
	int *ends = residual.next;

	count_arcs(&residual, network);
	for (int link = network->nedges - 1; link >= 0; link--)
	{
		int edge = link_edge(links, link);
		Weight weight = weights != NULL ? units_at(weights, edge, exponent) : edge + 1;
		int a = network->pins[2 * (size_t) link];
		int b = network->pins[2 * (size_t) link + 1];

		host_tick_at(link);
		prefetch_link(&residual, network, link);
		if (GREATER(a, b) >= n)
		{
			residual.nodes[LESSER(LESSER(a, b), n)].excess += weight;
			continue;
		}

		Weight forward = residual_runs(&residual, a, b) ? weight : 0;
		Weight backward = residual_runs(&residual, b, a) ? weight : 0;
		int from_a = --ends[a];
		int from_b = --ends[b];

		residual.arcs[from_a] = (ResidualArc){forward, b, from_b, backward > 0};
		residual.arcs[from_b] = (ResidualArc){backward, a, from_a, forward > 0};
	}
	for (int v = 0; v <= n; v++)
	{
		host_tick_at(v);
		residual.nodes[v].first = ends[v];
	}
	residual.label = NEW_ZEROED(int, n);
	return residual;
}

int *
residual_group(Residual *residual, int *nodes, int count)
{
	int *ends = NEW_ARRAY(int, count);
	int *queue = residual->next;
	int *seen = residual->label;
	int nqueued = 0;

	for (int i = 0; i < count; i++)
		seen[nodes[i]] = false;
	for (int i = 0, at = 0, ngroups = 0; i < count; i++)
	{
		host_tick_at(i);
		if (seen[nodes[i]])
			continue;
		seen[queue[nqueued++] = nodes[i]] = true;
		for (; at < nqueued; at++)
		{
			const ResidualNode *node = &residual->nodes[queue[at]];

			host_tick(1 + node[1].first - node->first);
			for (const ResidualArc *arc = residual->arcs + node->first;
			     arc < residual->arcs + node[1].first; arc++)
				if ((arc->spare > 0 || residual->arcs[arc->twin].spare > 0) && !seen[arc->head])
					seen[queue[nqueued++] = arc->head] = true;
		}
		ends[ngroups++] = nqueued;
	}
	memcpy(nodes, queue, count * sizeof(int));
	return ends;
}

void
residual_destroy(Residual *residual)
{
	host_free(residual->nodes);
	host_free(residual->arcs);
	host_free(residual->label);
	host_free(residual->next);
}
