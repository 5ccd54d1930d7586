/*
 * Decides nodes by searches from the terminals, which cost far less than a residual network.
 *
 * What uncuttable arcs tie to a terminal is on its side. What no source reaches is on the sinks'.
 * What reaches no sink can join the sources: no arc into it is in a minimum cut, and none leaves
 * it.
 */
#include "base/container/union_find.h"
#include "exact/flow/arcs.h"

#define NO_ARC (-1)

/* A search that passes this share of the arcs is given up, since it would rule out too few. */
#define SEARCH_SHARE 32
#define LEAST_SEARCH 16

/* Along the arcs from the sources (end 0), or against them from the sinks (end 1). */
typedef struct Search
{
	Arcs *arcs;
	int end;
	int *first; /* by node: a list of the arcs that have it at that end */
	int *next;  /* by arc */
	int *queue;
	int nqueued;
} Search;

static inline char
side_of(int end)
{
	return end == 0 ? SIDE_SOURCES : SIDE_SINKS;
}

static inline int
terminal_node(const Arcs *arcs, int end, int index)
{
	return (arcs->terminals[end].vertices[index] << arcs->shift) + end * arcs->shift;
}

/* Lists take one pass, where arrays would take two. */
static Search
start_search(Arcs *arcs, int end)
{
	int *first = filled_array(arcs->nnodes, NO_ARC);
	int *queue = NEW_ARRAY(int, arcs->nnodes);
	int *next = NEW_ARRAY(int, arcs->count);

	for (int g = arcs->ngroups - 1; g >= 0; g--)
	{
		const ArcGroup group = arcs->groups[g];

		for (int i = group.count - 1; i >= 0; i--)
		{
			int node = arc_end(&group, i, end);

			host_tick_at(i);
			next[group.first + i] = first[node];
			first[node] = group.first + i;
		}
	}
	for (int i = 0; i < arcs->terminals[end].count; i++)
	{
		host_tick_at(i);
		queue[i] = terminal_node(arcs, end, i);
	}
	return (Search){arcs, end, first, next, queue, arcs->terminals[end].count};
}

/* Returns the arc's sign. */
static inline int
follow(const Search *search, int arc, int *node)
{
	const ArcGroup *group = search->arcs->groups;

	while (arc >= group->first + group->count)
		group++;
	host_tick(4);
	*node = arc_end(group, arc - group->first, 1 - search->end);
	return arc_sign(group, arc - group->first);
}

static bool
may_have_uncuttable(const Arcs *arcs)
{
	bool found = false;

	for (const ArcGroup *group = arcs->groups; group < arcs->groups + arcs->ngroups; group++)
		found |= group->bits < 0 ||
		         (group->pins == NULL && (group->capacities.count < (size_t) group->count ||
		                                  group->lone[0] >= 0 || group->lone[1] >= 0));
	return found;
}

/* Spreads the side over uncuttable arcs. Returns a node of the other that it meets, or NO_NODE. */
static int
spread_side(Search *search, int *came_from)
{
	char *side = search->arcs->side;

	for (int at = 0; at < search->nqueued; at++)
	{
		host_tick_at(at);
		for (int arc = search->first[search->queue[at]]; arc != NO_ARC; arc = search->next[arc])
		{
			int node;

			if (follow(search, arc, &node) >= 0 || side[node] == side_of(search->end))
				continue;
			came_from[node] = search->queue[at];
			if (side[node] != SIDE_OPEN)
				return node;
			side[search->queue[search->nqueued++] = node] = side_of(search->end);
		}
	}
	return NO_NODE;
}

/* Marks the open nodes that the side reaches. Returns false if it gives up. */
static bool
reach_all(Search *search)
{
	char *side = search->arcs->side;
	int steps = LEAST_SEARCH + search->arcs->count / SEARCH_SHARE;

	for (int at = 0; at < search->nqueued; at++)
	{
		host_tick_at(at);
		for (int arc = search->first[search->queue[at]]; arc != NO_ARC; arc = search->next[arc])
		{
			int node;

			if (--steps < search->nqueued - at)
				return false;
			if (follow(search, arc, &node) != 0 && side[node] == SIDE_OPEN)
				side[search->queue[search->nqueued++] = node] = SIDE_REACHED;
		}
	}
	return true;
}

static void
rule_out_unreached(Search *search)
{
	char *side = search->arcs->side;
	char other = side_of(1 - search->end);
	int ntied = search->nqueued;
	int nnodes = reach_all(search) ? search->arcs->nnodes : 0;

	for (int node = 0; node < nnodes; node++)
	{
		host_tick_at(node);
		if (side[node] == SIDE_OPEN)
			side[node] = other;
	}
	for (int at = ntied; at < search->nqueued; at++)
	{
		host_tick_at(at);
		side[search->queue[at]] = SIDE_OPEN;
	}
}

int
fix_sides(Arcs *arcs, int *came_from)
{
	int met = NO_NODE;

	for (int end = 0; end < 2; end++)
		for (int i = 0; i < arcs->terminals[end].count; i++)
		{
			host_tick_at(i);
			arcs->side[terminal_node(arcs, end, i)] = side_of(end);
			came_from[terminal_node(arcs, end, i)] = NO_NODE;
		}
	for (int end = 1; end >= 0 && met == NO_NODE; end--)
	{
		Search search = start_search(arcs, end);

		if (may_have_uncuttable(arcs))
			met = spread_side(&search, came_from);
		if (met == NO_NODE)
			rule_out_unreached(&search);
		host_free(search.first);
		host_free(search.next);
		host_free(search.queue);
	}
	return met;
}
