/*
 * One search that serves many paths: small drains all over, or many thin arcs side by side.
 *
 * Vertices that wide arcs join form a lump, inside which any flow can be routed. The lumps form a
 * tree, whose links are all the arcs from a lump to its child. One pass up the tree finds what it
 * can carry, one pass down sends that, and a last one balances each lump along its own tree.
 */
#include "cut/paths.h"

/* An arc is wide if it can take this share of the amount, both ways. */
#define WIDE_RATIO 4

typedef struct Lump
{
	int first; /* of its steps, which follow each other in the tree */
	int parent;
	Weight link; /* the capacity from its parent; then what it will still take */
	Weight flow; /* what it and its children can drain; then what has arrived */
} Lump;

typedef struct Flood
{
	Paths *flow;
	Weight least; /* thinner arcs are left out */
	Weight wide;
	Weight amount; /* no more than any wide arc of the tree can take */
	int64_t size_limit;
	int size;
	Lump *lumps; /* and one more, for where the last ends */
	int nlumps;
	size_t capacity;
} Flood;

static inline void
add_up_to(Weight *total, Weight more, Weight most)
{
	*total += LESSER(more, GREATER(most - *total, 0));
}

/* A hub stays a leaf, unless the search is as large. */
static inline int
end_of_arcs(const Flood *flood, int vertex)
{
	const FlowNode *node = &flood->flow->nodes[vertex];
	int count = node[1].first - node->first;
	bool is_leaf = count > flood->flow->hub_arcs && count > flood->size_limit;

	host_tick(is_leaf ? 1 : 1 + count);
	return is_leaf ? node->first : node[1].first;
}

static inline void
add_step(Flood *flood, FlowStep step)
{
	flood->flow->nodes[step.vertex].mark = flood->flow->mark;
	flood->flow->soaked[step.vertex] = (Soaked){.lump = flood->nlumps};
	flood->flow->tree[flood->size++] = step;
}

static void
add_lump(Flood *flood, int vertex, int parent)
{
	Paths *flow = flood->flow;
	Lump lump = {flood->size, parent};

	add_step(flood, (FlowStep){vertex, -1});
	for (int step = lump.first; step < flood->size; step++)
	{
		int tail = flow->tree[step].vertex;
		int end = flood->size < flood->size_limit ? end_of_arcs(flood, tail) : 0;

		add_up_to(&lump.flow, flow->nodes[tail].drain, flood->amount);
		for (int a = flow->nodes[tail].first; a < end; a++)
		{
			const FlowArc *arc = &flow->arcs[a];

			if (arc->residual < flood->wide || flow->nodes[arc->head].mark >= flow->mark ||
			    flow->arcs[arc->twin].residual < flood->wide)
				continue;
			flood->amount =
				LESSER(flood->amount, LESSER(arc->residual, flow->arcs[arc->twin].residual));
			add_step(flood, (FlowStep){arc->head, step, a});
		}
	}
	RESERVE(flood->lumps, flood->capacity, flood->nlumps + 2);
	flood->lumps[flood->nlumps++] = lump;
	flood->lumps[flood->nlumps] = (Lump){flood->size};
}

/* The lump that the arc leads down to, or NULL. */
static inline Lump *
child_over(const Flood *flood, int lump, const FlowArc *arc)
{
	const Paths *flow = flood->flow;

	if (arc->residual < flood->least || flow->nodes[arc->head].mark != flow->mark)
		return NULL;

	Lump *child = &flood->lumps[flow->soaked[arc->head].lump];

	return child->parent == lump ? child : NULL;
}

/* Until it has seen twice the drain that it needs. */
static void
grow_lumps(Flood *flood, int source)
{
	Paths *flow = flood->flow;
	Weight unseen = flood->amount;

	add_lump(flood, source, -1);
	for (int lump = 0; lump < flood->nlumps && flood->size < flood->size_limit && unseen > 0;
	     lump++)
	{
		unseen -= flood->lumps[lump].flow / 2;
		for (int step = flood->lumps[lump].first; step < flood->lumps[lump + 1].first; step++)
		{
			int tail = flow->tree[step].vertex;

			for (int a = flow->nodes[tail].first, end = end_of_arcs(flood, tail); a < end; a++)
			{
				const FlowArc *arc = &flow->arcs[a];

				if (arc->residual >= flood->least && flow->nodes[arc->head].mark < flow->mark)
					add_lump(flood, arc->head, lump);

				Lump *child = child_over(flood, lump, arc);

				if (child != NULL)
					add_up_to(&child->link, arc->residual, flood->amount);
			}
		}
	}
}

static inline void
send_over(Paths *flow, int tail, FlowArc *arc, Weight amount)
{
	arc->residual -= amount;
	flow->arcs[arc->twin].residual += amount;
	flow->soaked[tail].excess -= amount;
	flow->soaked[arc->head].excess += amount;
}

/* What has arrived goes to its drains and children, and is then balanced over its wide arcs. */
static void
drain_lump(Flood *flood, int lump)
{
	Paths *flow = flood->flow;
	int first = flood->lumps[lump].first;
	int last = flood->lumps[lump + 1].first - 1;
	Weight left = flood->lumps[lump].flow;

	for (int step = first; step <= last && left > 0; step++)
	{
		int tail = flow->tree[step].vertex;
		Weight drained = LESSER(left, flow->nodes[tail].drain);

		flow->nodes[tail].drain -= drained;
		flow->soaked[tail].excess -= drained;
		left -= drained;
		for (int a = flow->nodes[tail].first, end = end_of_arcs(flood, tail); a < end && left > 0;
		     a++)
		{
			Lump *child = child_over(flood, lump, &flow->arcs[a]);
			Weight amount =
				child != NULL ? LESSER(LESSER(left, child->link), flow->arcs[a].residual) : 0;

			if (amount == 0)
				continue;
			send_over(flow, tail, &flow->arcs[a], amount);
			child->link -= amount;
			child->flow += amount;
			left -= amount;
		}
	}
	host_tick(1 + last - first);
	for (const FlowStep *step = flow->tree + last;
	     flood->lumps[lump].flow > 0 && step > flow->tree + first; step--)
		send_over(flow, flow->tree[step->parent].vertex, &flow->arcs[step->arc],
		          -flow->soaked[step->vertex].excess);
}

Weight
flood_from(Paths *flow, int source, Weight amount, Weight least, int64_t size_limit)
{
	Flood flood = {flow, least, GREATER(amount / WIDE_RATIO, 1), amount, size_limit};

	if (flow->soaked == NULL)
		flow->soaked = NEW_ARRAY(Soaked, flow->n);
	grow_lumps(&flood, source);
	for (Lump *lump = flood.lumps + flood.nlumps - 1; lump > flood.lumps; lump--)
	{
		host_tick(1);
		lump->link = LESSER(lump->link, lump->flow);
		lump->flow = 0;
		add_up_to(&flood.lumps[lump->parent].flow, lump->link, flood.amount);
	}
	amount = flood.lumps[0].flow = LESSER(flood.lumps[0].flow, flood.amount);
	for (int lump = 0; lump < flood.nlumps && amount > 0; lump++)
		drain_lump(&flood, lump);
	host_free(flood.lumps);
	return amount;
}
