/*
 * A breadth-first walk from the members that takes only each node's heaviest few new
 * neighbours. A hyperedge is a node of its own, linked to its pins. Ties go by id
 * order, so that the picture does not depend on the order of the rows.
 */
#include "draw/sketch.h"

#include "base/container/union_find.h"

#define MAX_NEW_NEIGHBOURS 8
#define MAX_OUTSIDE_NODES 200

/* One neighbour of the node in hand. */
typedef struct Neighbour
{
	int node;
	Decimal weight;
} Neighbour;

typedef struct Walk
{
	Weighted *edges;
	int nvertices;
	Buckets incidence;
	int *rank; /* by node: its place in id order */
	int *node_of_rank;
	int *drawn_as; /* by node: its index in the sketch plus one, or 0 */
	Sketch sketch;
} Walk;

static int
compare_hyperedges(int left, int right, void *context)
{
	const Walk *walk = context;
	const Network *network = &walk->edges->network;
	int left_size = network->first_pin[left + 1] - network->first_pin[left];
	int order = left_size - (network->first_pin[right + 1] - network->first_pin[right]);

	for (int i = 0; i < left_size && order == 0; i++)
		order = walk->rank[network->pins[network->first_pin[left] + i]] -
		        walk->rank[network->pins[network->first_pin[right] + i]];
	return order != 0 ? order : true_weights_compare(walk->edges, left, right);
}

static void
rank_nodes(Walk *walk, const int *by_id, int nnodes)
{
	Network *network = &walk->edges->network;
	int n = walk->nvertices;
	int *hyperedges = identity_array(nnodes - n);

	walk->node_of_rank = identity_array(nnodes);
	memcpy(walk->node_of_rank, by_id, n * sizeof(int));
	for (int rank = 0; rank < n; rank++)
	{
		host_tick_at(rank);
		walk->rank[walk->node_of_rank[rank]] = rank;
	}
	for (int edge = 0; edge < nnodes - n; edge++)
		sort_items(network->pins + network->first_pin[edge],
		           network->first_pin[edge + 1] - network->first_pin[edge], least_key_first,
		           walk->rank);
	sort_items(hyperedges, nnodes - n, compare_hyperedges, walk);
	for (int rank = n; rank < nnodes; rank++)
	{
		host_tick_at(rank);
		walk->node_of_rank[rank] = n + hyperedges[rank - n];
		walk->rank[walk->node_of_rank[rank]] = rank;
	}
}

/* The node's edges, each keyed by the rank of the node at its other end, sorted. */
static Keyed *
find_ties(const Walk *walk, int node, int *count)
{
	const Network *network = &walk->edges->network;
	bool is_vertex = node < walk->nvertices;
	const int *first =
		is_vertex ? walk->incidence.first + node : network->first_pin + (node - walk->nvertices);
	Keyed *ties = NEW_ARRAY(Keyed, *count = first[1] - first[0]);

	for (int i = 0; i < *count; i++)
	{
		int edge = is_vertex ? walk->incidence.items[first[0] + i] : node - walk->nvertices;
		const int *pins = network->pins + network_first_pin(network, edge);
		int other = !is_vertex                   ? pins[i]
		            : network->first_pin != NULL ? walk->nvertices + edge
		                                         : pins[pins[0] == node];

		host_tick(2);
		ties[i] = (Keyed){walk->rank[other], edge};
	}
	sort_keyed(ties, *count);
	return ties;
}

static int
heaviest_first(int left, int right, void *context)
{
	const Neighbour *neighbours = context;

	return decimals_compare(&neighbours[right].weight, &neighbours[left].weight);
}

static void
draw_node(Walk *walk, int node, int depth)
{
	Sketch *sketch = &walk->sketch;

	RESERVE(sketch->nodes, sketch->node_capacity, sketch->nnodes + 1);
	sketch->nodes[sketch->nnodes++] = (SketchNode){.node = node, .depth = depth};
	walk->drawn_as[node] = sketch->nnodes;
}

static int
group_ties(const Walk *walk, const Keyed *ties, int nties, Neighbour *neighbours)
{
	Sum weight = {0};
	int count = 0;

	for (int i = 0; i < nties; i++)
	{
		Decimal term = true_weight(walk->edges, ties[i].item);

		host_tick(2);
		sum_add(&weight, &term);
		if (i + 1 < nties && ties[i + 1].key == ties[i].key)
			continue;
		neighbours[count++] = (Neighbour){walk->node_of_rank[ties[i].key], sum_finish(&weight)};
	}
	return count;
}

/* Draws up to `allowance` new neighbours, and the links to each drawn node that comes later. */
static void
expand(Walk *walk, int index, int allowance)
{
	Sketch *sketch = &walk->sketch;
	int nties;
	Keyed *ties = find_ties(walk, sketch->nodes[index].node, &nties);
	Neighbour *neighbours = NEW_ARRAY(Neighbour, nties);
	int count = group_ties(walk, ties, nties, neighbours);
	int *order = identity_array(count);
	Sum omitted = {0};

	sort_items(order, count, heaviest_first, neighbours);
	for (int i = 0; i < count; i++)
	{
		const Neighbour *neighbour = &neighbours[order[i]];

		host_tick(2);
		if (walk->drawn_as[neighbour->node] == 0 && allowance-- > 0)
			draw_node(walk, neighbour->node, sketch->nodes[index].depth + 1);

		int other = walk->drawn_as[neighbour->node] - 1;

		if (other < 0)
		{
			sum_add(&omitted, &neighbour->weight);
			sketch->nodes[index].nomitted++;
		}
		else if (other > index)
		{
			RESERVE(sketch->links, sketch->link_capacity, sketch->nlinks + 1);
			sketch->links[sketch->nlinks++] = (SketchLink){{index, other}, neighbour->weight};
		}
	}
	sketch->nodes[index].omitted_weight = sum_finish(&omitted);
	host_free(ties);
	host_free(neighbours);
	host_free(order);
}

Sketch
sketch_neighbourhood(Weighted *edges, const int *by_id, int nmembers, int radius)
{
	bool hypergraph = edges->network.first_pin != NULL;
	int nvertices = edges->network.nvertices;
	int nnodes = nvertices + (hypergraph ? edges->network.nedges : 0);
	int64_t max_depth = (int64_t) radius * (hypergraph ? 2 : 1);
	Walk walk = {.edges = edges,
	             .nvertices = nvertices,
	             .incidence = network_incidence(&edges->network),
	             .rank = NEW_ARRAY(int, nnodes),
	             .drawn_as = NEW_ZEROED(int, nnodes)};

	rank_nodes(&walk, by_id, nnodes);
	for (int rank = 0; rank < nvertices; rank++)
	{
		host_tick(1);
		if (walk.node_of_rank[rank] < nmembers)
			draw_node(&walk, walk.node_of_rank[rank], 0);
	}
	for (int index = 0; index < walk.sketch.nnodes; index++)
	{
		int depth = walk.sketch.nodes[index].depth;
		int room = nmembers + MAX_OUTSIDE_NODES - walk.sketch.nnodes;

		if (depth == 0 || depth < max_depth)
			expand(&walk, index, depth < max_depth ? LESSER(room, MAX_NEW_NEIGHBOURS) : 0);
	}
	return walk.sketch;
}
