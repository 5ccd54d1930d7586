/*
 * Merges the ends of each edge that weighs the threshold or more. Any set that
 * separates them is worth at least that edge, whatever the constraint.
 *
 * Under a low threshold, light edges fill forests: each unit of weight goes to the first forest in
 * which it closes no cycle. Ends that the k-th forest connects are joined by k paths, one in each
 * (Nagamochi and Ibaraki), so the forest numbered by the threshold is the merges themselves.
 *
 * A dense graph of unit weights, under a higher threshold, gets a bare ordering instead.
 *
 * A whole round would find all these merges too. But building arcs writes to memory at random,
 * and on a large graph that costs several times as much as these passes over the list.
 * The tightest loops take the network by value, so that its fields stay in registers.
 */
#include "exact/cut/heavy_edges.h"

#include "exact/cut/bare_ordering.h"
#include "exact/cut/graph_round.h"

#define PREFETCH_DISTANCE 16
#define CACHED_VERTICES 50000
#define SAMPLE_SIZE 256
#define BATCH_EDGES 256

/* The highest threshold that forests serve. */
#define MAX_FORESTS 3

/* Up to one edge in this many is set aside, to spare the contraction a pass over them all. */
#define LEFTOVER_RATIO 4

/* With fewer edges a vertex, the rules of a whole round do better than a bare ordering. */
#define DENSE_EDGES 4

typedef struct EdgeQuotient
{
	Quotient base;
	Network *network;
	bool consume;
	Network leftover;   /* holds all that the latest round left between classes, or has no pins */
	Buckets neighbours; /* once an ordering has needed them */
} EdgeQuotient;

/* Any outside pin is the sink, vertex n. */
static inline int
end_of(const Network *network, int edge, int end)
{
	return LESSER(network->pins[2 * (size_t) edge + end], network->nvertices);
}

/* With fewer edges than this, the last forest stays small. */
static bool
forests_would_fill(const Network *network, Weight threshold)
{
	return threshold <= MAX_FORESTS && network->nedges >= threshold * network->nvertices;
}

/*
 * Of the batch that starts at `first`, the edges whose ends differ in label. That is hard to
 * predict, so the loop has no branch for it, and its loads overlap.
 */
static int
select_edges(const Network network, int first, const int *label, int *selected)
{
	int end = LESSER(first + BATCH_EDGES, network.nedges);
	int count = 0;

	host_tick(end - first);
	for (int edge = first; edge < end; edge++)
	{
		selected[count] = edge;
		count += label[end_of(&network, edge, 0)] != label[end_of(&network, edge, 1)];
	}
	return count;
}

/* The next forest. `used` counts, by edge, the forests that hold it. */
static int *
fill_forest(const Network *network, const Search *search, uint8_t *used)
{
	int *forest = host_copy(search->parent, search->sink + 1, sizeof(int));
	int edges[BATCH_EDGES] = {0};

	for (int first = 0; first < network->nedges; first += BATCH_EDGES)
		for (int i = 0, count = select_edges(*network, first, forest, edges); i < count; i++)
		{
			int edge = edges[i];

			if (network_weight(network, edge) == used[edge])
				continue;

			int a = find_root(forest, end_of(network, edge, 0));
			int b = find_root(forest, end_of(network, edge, 1));

			forest[GREATER(a, b)] = LESSER(a, b);
			used[edge] += a != b;
		}
	return forest;
}

/*
 * The first forest spans the components. The last of them is likely to be small, and if it is
 * feasible the bound is 0, so that each one merges. Returns whether they did.
 */
static bool
merge_components(Search *search, int *forest)
{
	int sunk = find_root(forest, search->sink);
	int last = search->sink - 1;
	int count = 0;

	while (last > 0 && (forest[last] != last || last == sunk))
		host_tick_at(last--);
	if (last <= 0)
		return false;

	int *members = NEW_ARRAY(int, search->sink - last);

	for (int v = last; v < search->sink; v++)
	{
		host_tick_at(v);
		if (find_root(forest, v) == last)
			members[count++] = v;
	}

	bool is_feasible = search_offer(search, members, count, 0);

	for (int v = 0; is_feasible && v <= search->sink; v++)
	{
		host_tick_at(v);
		search_merge(search, find_root(forest, v), v);
	}
	host_free(members);
	return is_feasible;
}

/* That keeps the largest class's root in place, and paths short. */
static inline void
merge_at_lower_root(Search *search, int a, int b)
{
	a = search_find(search, a);
	b = search_find(search, b);
	search_merge(search, LESSER(a, b), GREATER(a, b));
}

/*
 * Over the edges that weigh `least` or more, and have weight left by the forests, if any. Only the
 * others can lie between classes, so it keeps those, while they are few.
 */
static void
merge_over_edges(EdgeQuotient *self, Search *search, Weight least, const uint8_t *used)
{
	const Network *network = self->network;
	int room = network->nedges / LEFTOVER_RATIO;
	int edges[BATCH_EDGES] = {0};
	Network left = {network->nvertices};
	size_t capacities[2] = {0};

	for (int first = 0; first < network->nedges; first += BATCH_EDGES)
	{
		int count = select_edges(*network, first, search->parent, edges);

		RESERVE(left.pins, capacities[0], 2 * ((size_t) left.nedges + count));
		RESERVE(left.weights, capacities[1], left.nedges + count);
		for (int i = 0; i < count; i++)
		{
			int a = end_of(network, edges[i], 0);
			int b = end_of(network, edges[i], 1);
			Weight weight = network_weight(network, edges[i]);

			if (weight >= least && (used == NULL || weight > used[edges[i]]))
				merge_at_lower_root(search, a, b);
			else if (room-- > 0)
				network_add_edge(&left, a, b, weight);
		}
	}
	if (room >= 0)
		self->leftover = left;
	else
		network_free(&left);
}

static bool
suits_bare_ordering(const Network *network)
{
	return network->weights == NULL &&
	       network->nedges >= DENSE_EDGES * (int64_t) network->nvertices;
}

static void
merge_heavy_edges(const Quotient *quotient, Search *search)
{
	EdgeQuotient *self = (EdgeQuotient *) quotient;
	const Network *network = self->network;

	network_free(&self->leftover);
	if (search->threshold > MAX_FORESTS && suits_bare_ordering(network))
	{
		if (self->neighbours.first == NULL)
			self->neighbours = list_neighbours(network, quotient->value);
		order_by_neighbours(&self->neighbours, quotient->value, search);
		return;
	}

	if (search->threshold == 1 || !forests_would_fill(network, search->threshold))
	{
		merge_over_edges(self, search, search->threshold, NULL);
		return;
	}

	uint8_t *used = NEW_ZEROED(uint8_t, network->nedges);
	bool has_merged = false;

	for (int k = 1; k < search->threshold; k++)
	{
		int *forest = fill_forest(network, search, used);

		has_merged = k == 1 && merge_components(search, forest);
		host_free(forest);
	}
	if (!has_merged)
		merge_over_edges(self, search, 1, used);
	host_free(used);
}

Graph *
graph_between_classes(const Network *network, const int *label, int n)
{
	Network left = {.nvertices = n};
	size_t pin_capacity = 0;
	size_t weight_capacity = 0;
	int edges[BATCH_EDGES] = {0};

	for (int first = 0; first < network->nedges; first += BATCH_EDGES)
	{
		int count = select_edges(*network, first, label, edges);

		RESERVE(left.pins, pin_capacity, 2 * ((size_t) left.nedges + count));
		RESERVE(left.weights, weight_capacity, left.nedges + count);
		for (int i = 0; i < count; i++)
			network_add_edge(&left, label[end_of(network, edges[i], 0)],
			                 label[end_of(network, edges[i], 1)],
			                 network_weight(network, edges[i]));
	}

	Graph *graph = graph_from_network(&left);

	network_free(&left);
	return graph;
}

static Quotient *
contract_to_graph(const Quotient *quotient, const int *label, int n)
{
	EdgeQuotient *self = (EdgeQuotient *) quotient;

	buckets_free(&self->neighbours);
	self->neighbours = (Buckets){0};
	return graph_quotient(
		graph_between_classes(self->leftover.pins != NULL ? &self->leftover : self->network, label,
	                          n),
		NULL, false);
}

static void
destroy_edge_quotient(Quotient *quotient)
{
	EdgeQuotient *self = (EdgeQuotient *) quotient;

	if (self->consume)
		network_free(self->network);
	network_free(&self->leftover);
	buckets_free(&self->neighbours);
	host_free(quotient->value);
	host_free(quotient);
}

static const QuotientOps edge_ops = {merge_heavy_edges, contract_to_graph, destroy_edge_quotient,
                                     .preliminary = true};

static int
sampled_edges_heavier_than(const Network *network, Weight weight)
{
	int count = 0;

	for (int64_t i = 0; i < SAMPLE_SIZE; i++)
		count += network_weight(network, (int) (i * network->nedges / SAMPLE_SIZE)) > weight;
	return count;
}

/* The last is the sink's. */
static Weight *
degrees_of(const Network network)
{
	Weight *degree = NEW_ZEROED(Weight, network.nvertices + 1);

	for (int edge = 0; edge < network.nedges; edge++)
	{
		int a = end_of(&network, edge, 0);
		int b = end_of(&network, edge, 1);
		Weight weight = network_weight(&network, edge);

		host_tick_at(edge);
		if (network.nvertices > CACHED_VERTICES && edge + PREFETCH_DISTANCE < network.nedges)
			for (int end = 0; end < 2; end++)
				__builtin_prefetch(&degree[end_of(&network, edge + PREFETCH_DISTANCE, end)]);
		degree[a] += weight;
		degree[b] += weight;
	}
	return degree;
}

Quotient *
heavy_edge_quotient(Network *network, bool consume)
{
	int n = network->nvertices;

	if (network->nedges == 0 ||
	    (!forests_would_fill(network, 2) && sampled_edges_heavier_than(network, 1) == 0))
		return NULL;

	Weight *degree = degrees_of(*network);
	EdgeQuotient quotient = {{&edge_ops, n, degree}, network, consume};
	Weight least = WEIGHT_LIMIT;

	for (int v = 0; v < n; v++)
	{
		host_tick_at(v);
		least = LESSER(least, degree[v]);
	}

	/* The least degree is a guess at the threshold, which the constraint may raise. */
	if (forests_would_fill(network, least + 1) || suits_bare_ordering(network) ||
	    sampled_edges_heavier_than(network, least) >= SAMPLE_SIZE / 3)
		return host_copy(&quotient, 1, sizeof(quotient));
	host_free(degree);
	return NULL;
}
