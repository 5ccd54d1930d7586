/*
 * Merges by the cycles among edges of a third of the threshold or more. Three of those reach it, so
 * the ends of one merge unless it is in a light cut of one or two.
 *
 * Each edge outside a spanning forest adds a random label, without carry, all round its cycle. A
 * cycle crosses a cut an even number of times. So a bridge has label 0, and two edges that form a
 * cut have the same label (Pritchard and Thurimella). Chance can only add to those, and so lose a
 * merge. This takes a few passes, where orderings would take many rounds and flows many searches.
 */
#include "exact/cut/cycles.h"

#include "base/container/random.h"

#define SAMPLE_SIZE 32
#define PREFETCH_DISTANCE 4

/* With more heavy arcs than this for each vertex, an ordering does as well. */
#define MAX_MEAN_ARCS 4

typedef struct Link
{
	Weight weight;
	int later; /* its ends, in the order of the search */
	int earlier;
} Link;

typedef struct Links
{
	Link *links; /* by later end; the first of each is in the forest */
	int count;
	Weight lightest;
} Links;

/* Most vertices need `nshares` arcs of a share each. Light arcs do not matter. */
static bool
is_promising(const Graph *graph, Weight share, int nshares)
{
	int nheavy = 0;

	if (graph->n == 0 || graph->first[graph->n] < 2 * (int64_t) graph->n)
		return false;
	for (int i = 0; i < SAMPLE_SIZE; i++)
	{
		int v = (int) (random_mix(i) % graph->n);

		host_tick(1 + graph_arc_count(graph, v));
		for (int a = graph->first[v]; a < graph->first[v + 1]; a++)
			nheavy += graph->arcs[a].weight >= share;
		if (nheavy > MAX_MEAN_ARCS * SAMPLE_SIZE)
			return false;
	}
	return nheavy >= nshares * (SAMPLE_SIZE - SAMPLE_SIZE / 8);
}

/* Breadth first, so each vertex but the first of its component has a link to an earlier one. */
static Links
list_links(const Graph *graph, Weight least)
{
	enum
	{
		UNSEEN,
		QUEUED,
		SCANNED
	};
	Links found = {NEW_ARRAY(Link, graph->first[graph->n] / 2 + 1), 0, WEIGHT_MAX};
	uint8_t *state = NEW_ZEROED(uint8_t, graph->n);
	int *queue = NEW_ARRAY(int, graph->n + 1);

	for (int at = 0, nqueued = 0, root = 0; at < graph->n; at++)
	{
		while (at == nqueued && state[root] != UNSEEN)
			host_tick_at(root++);
		if (at == nqueued)
			queue[nqueued++] = root;
		if (at + 2 * PREFETCH_DISTANCE < nqueued)
		{
			__builtin_prefetch(&graph->first[queue[at + 2 * PREFETCH_DISTANCE]]);
			__builtin_prefetch(&graph->arcs[graph->first[queue[at + PREFETCH_DISTANCE]]]);
		}

		int v = queue[at];

		host_tick(1 + graph_arc_count(graph, v));
		state[v] = SCANNED;
		for (int a = graph->first[v]; a < graph->first[v + 1]; a++)
		{
			Arc arc = graph->arcs[a];
			int seen = state[arc.head];

			if (arc.weight < least)
				continue;
			found.lightest = LESSER(found.lightest, arc.weight);
			found.links[found.count] = (Link){arc.weight, v, arc.head};
			found.count += seen == SCANNED;
			queue[nqueued] = arc.head;
			nqueued += seen == UNSEEN;
			state[arc.head] = GREATER(seen, QUEUED);
		}
	}
	host_free(state);
	host_free(queue);
	return found;
}

/*
 * The label of a link, once all later ones have theirs. `leaving` holds by vertex the sum of the
 * labels met so far that leave its subtree.
 */
static inline uint64_t
label_link(const Links *found, int at, uint64_t *leaving)
{
	const Link *link = &found->links[at];
	bool is_in_forest = at == 0 || link[-1].later != link->later;
	uint64_t label = is_in_forest ? leaving[link->later] : random_mix(at + 1);

	host_tick_at(at);
	leaving[link->later] ^= label;
	leaving[link->earlier] ^= label;
	return label;
}

/* Where any two links reach the threshold. */
static void
merge_all_but_bridges(const Links *found, uint64_t *leaving, Search *search)
{
	for (int at = found->count - 1; at >= 0; at--)
		if (label_link(found, at, leaving) != 0 || found->links[at].weight >= search->threshold)
			search_merge(search, found->links[at].later, found->links[at].earlier);
}

/* A link's partner in a cut weighs no less than the lightest with its label. */
static void
merge_all_but_light_cuts(const Links *found, uint64_t *leaving, Search *search)
{
	Keyed *labels = NEW_ARRAY(Keyed, found->count);
	int nties = 0;

	for (int at = found->count - 1; at >= 0; at--)
		labels[at] = (Keyed){label_link(found, at, leaving), at};
	sort_keyed(labels, found->count);
	for (int start = 0, end = 0; start < found->count; start = end)
	{
		Weight partner = labels[start].key == 0 ? 0 : WEIGHT_LIMIT;

		for (; end < found->count && labels[end].key == labels[start].key; end++)
		{
			host_tick_at(end);
			partner = LESSER(partner, found->links[labels[end].item].weight);
		}
		for (int at = start; at < end; at++)
		{
			const Link *link = &found->links[labels[at].item];

			host_tick_at(at);
			if ((end - start == 1 && partner > 0) || link->weight + partner >= search->threshold)
				search_merge(search, link->earlier, link->later);
			else
				nties += link->weight + partner == search->bound;
		}
	}
	search->held_by_ties = search_may_drop_ties(search) && nties > search->sink / 2;
	host_free(labels);
}

void
merge_cycles(const Graph *graph, Search *search, int nshares)
{
	Weight share = search->threshold / nshares + (search->threshold % nshares > 0);

	ASSERT(nshares <= 3);
	if (!is_promising(graph, share, nshares))
		return;

	Links found = list_links(graph, share);
	uint64_t *leaving = NEW_ZEROED(uint64_t, graph->n);

	host_tick(graph->n);
	if (found.lightest >= half_of(search->threshold))
		merge_all_but_bridges(&found, leaving, search);
	else
		merge_all_but_light_cuts(&found, leaving, search);
	host_free(leaving);
	host_free(found.links);
}
