/*
 * One search that serves many paths: small drains all over, or many thin arcs side by side.
 *
 * Vertices that wide arcs join form a cluster, inside which any flow can be routed. The clusters
 * form a tree, whose links are all the arcs from a cluster to its child. One pass up the tree finds
 * what it can carry, one pass down sends that, and a last one balances each cluster along its own
 * tree.
 *
 * Where the latest path ended in a wide drain, what reaches that by wide arcs is the basin. Any
 * arc into it counts as a drain. Behind an earlier source, arcs are wide in that direction alone.
 */
#include "exact/sweep/paths.h"

#define BASIN (-2) /* in place of a cluster */

typedef struct Cluster
{
	int first; /* of its steps, which follow each other in the tree */
	int end;
	int parent;
	Weight link; /* the capacity from its parent; then what it will still take */
	Weight flow; /* what it and its children can drain; then what has arrived */
} Cluster;

typedef struct Flood
{
	Paths *flow;
	Weight least; /* thinner arcs are left out */
	Weight wide;
	Weight amount; /* no more than any wide arc of the tree can take */
	int64_t size_limit;
	int size;
	Cluster basin;
	Cluster *clusters;
	int nclusters;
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

	effort_spend(&flood->flow->effort, is_leaf ? 1 : 1 + count);
	return is_leaf ? node->first : node[1].first;
}

static inline void
add_step(Flood *flood, FlowStep step)
{
	flood->flow->nodes[step.vertex].mark = flood->flow->mark;
	flood->flow->flooded[step.vertex] = (FloodNode){.cluster = flood->nclusters};
	flood->flow->tree[flood->size++] = step;
}

static void
add_basin(Flood *flood)
{
	Paths *flow = flood->flow;
	int end = flow->latest_end;

	if (flow->nodes[end].mark >= flow->mark || flow->nodes[end].drain < flood->wide)
		return;
	flood->amount = LESSER(flood->amount, flow->nodes[end].drain);
	flood->basin.first = flood->size;
	add_step(flood, (FlowStep){end, -1});
	for (int step = flood->basin.first; step < flood->size; step++)
	{
		int head = flow->tree[step].vertex;
		int last = flood->size < flood->size_limit ? end_of_arcs(flood, head) : 0;

		flow->flooded[head].cluster = BASIN;
		for (int a = flow->nodes[head].first; a < last; a++)
		{
			const FlowArc *arc = &flow->arcs[a];

			if (flow->nodes[arc->head].mark >= flow->mark ||
			    flow->arcs[arc->twin].residual < flood->wide)
				continue;
			flood->amount = LESSER(flood->amount, flow->arcs[arc->twin].residual);
			add_step(flood, (FlowStep){arc->head, step, a});
		}
	}
	flood->basin.end = flood->size;
	flood->size_limit += flood->size - flood->basin.first;
}

static inline bool
enters_basin(const Flood *flood, const FlowArc *arc)
{
	const Paths *flow = flood->flow;

	return flow->nodes[arc->head].mark == flow->mark && flow->flooded[arc->head].cluster == BASIN;
}

static void
add_cluster(Flood *flood, int vertex, int parent)
{
	Paths *flow = flood->flow;
	Cluster cluster = {.first = flood->size, .parent = parent};

	add_step(flood, (FlowStep){vertex, -1});
	for (int step = cluster.first; step < flood->size; step++)
	{
		int tail = flow->tree[step].vertex;
		int end = flood->size < flood->size_limit ? end_of_arcs(flood, tail) : 0;

		add_up_to(&cluster.flow, flow->nodes[tail].drain, flood->amount);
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
	cluster.end = flood->size;
	RESERVE(flood->clusters, flood->capacity, flood->nclusters + 1);
	flood->clusters[flood->nclusters++] = cluster;
}

/* The cluster that the arc leads down to, or NULL. */
static inline Cluster *
child_over(const Flood *flood, int cluster, const FlowArc *arc)
{
	const Paths *flow = flood->flow;

	if (arc->residual < flood->least || flow->nodes[arc->head].mark != flow->mark ||
	    enters_basin(flood, arc))
		return NULL;

	Cluster *child = &flood->clusters[flow->flooded[arc->head].cluster];

	return child->parent == cluster ? child : NULL;
}

/* Until it has seen twice the drain that it needs. */
static void
grow_clusters(Flood *flood, int source)
{
	Paths *flow = flood->flow;
	Weight unseen = flood->amount;

	add_cluster(flood, source, -1);
	add_basin(flood);
	for (int cluster = 0;
	     cluster < flood->nclusters && flood->size < flood->size_limit && unseen > 0; cluster++)
	{
		for (int step = flood->clusters[cluster].first; step < flood->clusters[cluster].end; step++)
		{
			int tail = flow->tree[step].vertex;

			for (int a = flow->nodes[tail].first, end = end_of_arcs(flood, tail); a < end; a++)
			{
				const FlowArc *arc = &flow->arcs[a];

				if (arc->residual >= flood->least && flow->nodes[arc->head].mark < flow->mark)
					add_cluster(flood, arc->head, cluster);

				Cluster *child = child_over(flood, cluster, arc);

				if (child != NULL)
					add_up_to(&child->link, arc->residual, flood->amount);
				else if (enters_basin(flood, arc))
					add_up_to(&flood->clusters[cluster].flow, arc->residual, flood->amount);
			}
		}
		unseen -= flood->clusters[cluster].flow / 2;
	}
}

static inline void
send_over(Paths *flow, int tail, FlowArc *arc, Weight amount)
{
	paths_shift(flow, (int) (arc - flow->arcs), amount);
	flow->flooded[tail].excess -= amount;
	flow->flooded[arc->head].excess += amount;
}

/* Moves the excesses of its vertices to the first of them. */
static void
balance(Paths *flow, const Cluster *cluster)
{
	for (const FlowStep *step = flow->tree + cluster->end - 1; step > flow->tree + cluster->first;
	     step--)
		send_over(flow, flow->tree[step->parent].vertex, &flow->arcs[step->arc],
		          -flow->flooded[step->vertex].excess);
}

/* What has arrived goes to its drains and children, and is then balanced over its wide arcs. */
static void
drain_cluster(Flood *flood, int cluster)
{
	Paths *flow = flood->flow;
	int first = flood->clusters[cluster].first;
	int last = flood->clusters[cluster].end - 1;
	Weight left = flood->clusters[cluster].flow;

	for (int step = first; step <= last && left > 0; step++)
	{
		int tail = flow->tree[step].vertex;
		Weight drained = LESSER(left, flow->nodes[tail].drain);

		flow->nodes[tail].drain -= drained;
		paths_note(flow, ~tail, drained);
		flow->flooded[tail].excess -= drained;
		left -= drained;
		for (int a = flow->nodes[tail].first, end = end_of_arcs(flood, tail); a < end && left > 0;
		     a++)
		{
			Cluster *child = child_over(flood, cluster, &flow->arcs[a]);
			Weight room = child != NULL                         ? child->link
			              : enters_basin(flood, &flow->arcs[a]) ? left
			                                                    : 0;
			Weight amount = LESSER(LESSER(left, room), flow->arcs[a].residual);

			if (amount == 0)
				continue;
			send_over(flow, tail, &flow->arcs[a], amount);
			if (child != NULL)
			{
				child->link -= amount;
				child->flow += amount;
			}
			left -= amount;
		}
	}
	effort_spend(&flow->effort, 1 + last - first);
	if (flood->clusters[cluster].flow > 0)
		balance(flow, &flood->clusters[cluster]);
}

Weight
flood_from(Paths *flow, int source, Weight amount, Weight least, Weight wide, int64_t size_limit)
{
	Flood flood = {flow, least, wide, amount, size_limit};

	if (flow->flooded == NULL)
		flow->flooded = NEW_ARRAY(FloodNode, flow->n);
	grow_clusters(&flood, source);
	for (Cluster *cluster = flood.clusters + flood.nclusters - 1; cluster > flood.clusters;
	     cluster--)
	{
		effort_spend(&flow->effort, 1);
		cluster->link = LESSER(cluster->link, cluster->flow);
		cluster->flow = 0;
		add_up_to(&flood.clusters[cluster->parent].flow, cluster->link, flood.amount);
	}
	amount = flood.clusters[0].flow = LESSER(flood.clusters[0].flow, flood.amount);
	for (int cluster = 0; cluster < flood.nclusters && amount > 0; cluster++)
		drain_cluster(&flood, cluster);
	if (flood.basin.end > 0)
	{
		effort_spend(&flow->effort, flood.basin.end - flood.basin.first);
		balance(flow, &flood.basin);
		flow->nodes[flow->latest_end].drain -= flow->flooded[flow->latest_end].excess;
		paths_note(flow, ~flow->latest_end, flow->flooded[flow->latest_end].excess);
	}
	host_free(flood.clusters);
	return amount;
}
