/*
 * Finds candidates for the extreme sets from the inside out, for as long as single edges decide.
 *
 * A merged vertex needs a neighbour if, with its weight on the sink, their edge has half its value
 * or as much as a subset of it: then no larger extreme set holds it without that neighbour. Two
 * that need each other merge. One that is infeasible, or needs the sink, joins the sink. Each
 * change is followed up on the spot, so a nest of any depth takes one pass.
 */
#include "base/graph/contract.h"
#include "exact/extreme/candidates.h"

/* Only a vertex with so few arcs looks at them, which keeps each step short. */
#define FEW_ARCS 4
#define MANY (-1)

typedef struct Pile
{
	VertexGroup group;
	Weight value;
	Weight least;   /* of the merged vertices that it was made from, and itself */
	Weight to_sink; /* may lag behind */
	int narcs;
	Arc arcs[FEW_ARCS]; /* their heads may since have merged */
} Pile;

typedef struct Cascade
{
	Family *family;
	int sink;
	Pile *piles;
	int *parent; /* union-find; the sink is a root */
	int *stack;
	size_t depth;
	size_t capacity;
	Candidates *candidates;
	int nsunk; /* elements, which are written to the order as they go */
} Cascade;

static void
add_arc(Cascade *cascade, int vertex, Arc arc)
{
	Pile *pile = &cascade->piles[vertex];
	int head = find_root(cascade->parent, arc.head);
	int at = 0;

	if (head == cascade->sink)
		pile->to_sink += arc.weight;
	if (head == cascade->sink || head == vertex || pile->narcs == MANY)
		return;
	while (at < pile->narcs && pile->arcs[at].head != head)
		at++;
	if (at < pile->narcs)
		pile->arcs[at].weight += arc.weight;
	else if (at < FEW_ARCS)
		pile->arcs[pile->narcs++] = (Arc){arc.weight, head};
	else
		pile->narcs = MANY;
}

static void
refresh_arcs(Cascade *cascade, int vertex)
{
	Pile *pile = &cascade->piles[vertex];
	int narcs = pile->narcs;

	pile->narcs = LESSER(narcs, 0);
	for (int i = 0; i < narcs; i++)
		add_arc(cascade, vertex, pile->arcs[i]);
}

static void
revisit_neighbours(Cascade *cascade, const Pile *pile)
{
	RESERVE(cascade->stack, cascade->capacity, cascade->depth + FEW_ARCS);
	for (int i = 0; i < pile->narcs; i++)
		cascade->stack[cascade->depth++] = pile->arcs[i].head;
}

static bool
needs(const Pile *pile, Weight weight)
{
	return weight + pile->to_sink >= LESSER(half_of(pile->value), pile->least);
}

/*
 * Into the head, which the arc ties to it by all their weight. A span starts as its first
 * element.
 */
static void
merge_piles(Cascade *cascade, int vertex, Arc arc)
{
	Pile *into = &cascade->piles[arc.head];
	Pile *from = &cascade->piles[vertex];

	cascade->parent[vertex] = arc.head;
	group_merge(cascade->family, &into->group, &from->group);
	into->value += from->value - 2 * arc.weight;
	into->least = LESSER(LESSER(into->least, from->least), into->value);
	into->to_sink += from->to_sink;
	refresh_arcs(cascade, arc.head);
	for (int i = 0; i < from->narcs; i++)
		add_arc(cascade, arc.head, from->arcs[i]);
	candidates_add(cascade->candidates, (Span){into->value, into->group.first, into->group.size});
	revisit_neighbours(cascade, from);
}

static void
visit(Cascade *cascade, int vertex)
{
	Pile *pile = &cascade->piles[vertex];

	host_tick(FEW_ARCS);
	refresh_arcs(cascade, vertex);
	if (needs(pile, 0) ||
	    (pile->group.size > 1 && !family_may_admit(cascade->family, &pile->group)))
	{
		cascade->parent[vertex] = cascade->sink;
		group_members(cascade->family, &pile->group, cascade->candidates->order + cascade->nsunk);
		group_forget(cascade->family, &pile->group);
		cascade->nsunk += pile->group.size;
		revisit_neighbours(cascade, pile);
		return;
	}
	for (int i = 0; i < pile->narcs; i++)
		if (needs(pile, pile->arcs[i].weight) &&
		    needs(&cascade->piles[pile->arcs[i].head], pile->arcs[i].weight))
		{
			merge_piles(cascade, vertex, pile->arcs[i]);
			return;
		}
}

static void
start_piles(Cascade *cascade, const Graph *graph)
{
	for (int v = 0; v < cascade->sink; v++)
	{
		Weight value = graph->degree[v];

		host_tick(FEW_ARCS);
		cascade->piles[v] = (Pile){group_of(v), value, value, graph->to_sink[v]};
		for (int a = graph->first[v]; a < graph->first[v + 1] && cascade->piles[v].narcs != MANY;
		     a++)
			add_arc(cascade, v, graph->arcs[a]);
	}
}

/* Numbers the piles that are left, and writes their elements after those of the sink. */
static Graph *
contract_piles(Cascade *cascade, const Graph *graph, Buckets *contents)
{
	int *label = label_classes(cascade->parent, cascade->sink, -1);
	int count = 0;

	*contents = (Buckets){NEW_ARRAY(int, cascade->sink + 1), cascade->candidates->order};
	contents->first[0] = cascade->nsunk;
	for (int v = 0; v < cascade->sink; v++)
	{
		VertexGroup *group = &cascade->piles[v].group;

		host_tick(1);
		if (cascade->parent[v] != v)
			continue;
		group_members(cascade->family, group, contents->items + contents->first[count]);
		group_forget(cascade->family, group);
		contents->first[count + 1] = contents->first[count] + group->size;
		count++;
	}
	host_free(cascade->piles);

	Graph *rest = graph_contract(graph, label, count);

	host_free(label);
	return rest;
}

Graph *
cascade_candidates(const Graph *graph, Family *family, Candidates *candidates, Buckets *contents)
{
	int n = graph->n;
	Cascade cascade = {family, n, NEW_ARRAY(Pile, n), identity_array(n + 1),
	                   .candidates = candidates};

	start_piles(&cascade, graph);
	for (int next = 0; next < n || cascade.depth > 0;)
	{
		int vertex =
			find_root(cascade.parent, cascade.depth > 0 ? cascade.stack[--cascade.depth] : next++);

		if (vertex != cascade.sink)
			visit(&cascade, vertex);
	}

	Graph *rest = contract_piles(&cascade, graph, contents);

	host_free(cascade.parent);
	host_free(cascade.stack);
	return rest;
}
