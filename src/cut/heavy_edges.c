/*
 * Merges the ends of each edge that weighs the threshold or more. Any set that
 * separates them is worth at least that edge, whatever the constraint.
 *
 * Under a low threshold, light edges fill forests: each unit of weight goes to the first forest in
 * which it closes no cycle. Ends that the k-th forest connects are joined by k paths, one in each
 * (Nagamochi and Ibaraki), so the forest numbered by the threshold is the merges themselves.
 *
 * A scan would find these merges too. But building arcs writes to memory at random,
 * and on a large graph that costs several times as much as these passes over the list.
 * Each pass works on a copy of the network's header, whose fields then stay in registers.
 */
#include "cut/heavy_edges.h"

#define PREFETCH_DISTANCE 16
#define CACHED_VERTICES 50000
#define SAMPLE_SIZE 256
#define BATCH_EDGES 512

/* The highest threshold that forests serve. */
#define MAX_FORESTS 3

typedef struct EdgeQuotient
{
	Quotient base;
	Network *network;
	bool consume;
} EdgeQuotient;

/* Any outside pin is the sink, vertex n. */
static inline int
end_of(const Network *network, int edge, int end)
{
	return LESSER(network->pins[2 * edge + end], network->nvertices);
}

PREFETCHER void
prefetch_ends(const Network *network, int edge, const void *by_vertex, size_t size)
{
	if (network->nvertices <= CACHED_VERTICES || edge + PREFETCH_DISTANCE >= network->nedges)
		return;
	for (int end = 0; end < 2; end++)
		__builtin_prefetch((const char *) by_vertex +
		                   size * end_of(network, edge + PREFETCH_DISTANCE, end));
}

/* With fewer edges than this, the last forest stays small. */
static bool
forests_would_fill(const Network *network, Weight threshold)
{
	return threshold <= MAX_FORESTS && network->nedges >= threshold * network->nvertices;
}

/* Returns whether some of the weight is left for the last forest. */
static inline bool
passes_forests(int *const *forests, int count, int a, int b, Weight weight)
{
	for (int k = 0; k < count && weight > 0; k++)
	{
		int root_a = find_root(forests[k], a);
		int root_b = find_root(forests[k], b);

		forests[k][GREATER(root_a, root_b)] = LESSER(root_a, root_b);
		weight -= root_a != root_b;
	}
	return weight > 0;
}

/*
 * The first forest spans the components. The last of them is likely to be small, and if it is
 * feasible the bound is 0, so that each one merges.
 */
static void
merge_components(Search *search, int *forest)
{
	int sunk = find_root(forest, search->sink);
	int last = search->sink - 1;
	int count = 0;

	while (last > 0 && (forest[last] != last || search->parent[last] != last || last == sunk))
		host_tick_at(last--);
	if (last <= 0)
		return;

	int *members = NEW_ARRAY(int, search->sink - last);

	for (int v = last; v < search->sink; v++)
	{
		host_tick_at(v);
		if (find_root(forest, v) == last)
			members[count++] = v;
	}
	if (search_offer(search, members, count, 0))
		for (int v = 0; v <= search->sink; v++)
		{
			host_tick_at(v);
			search_merge(search, find_root(forest, v), v);
		}
	host_free(members);
}

static void
merge_heavy_edges(const Quotient *quotient, Search *search)
{
	const Network network = *((const EdgeQuotient *) quotient)->network;
	int *forests[MAX_FORESTS];
	int nforests =
		forests_would_fill(&network, search->threshold) ? (int) search->threshold - 1 : 0;
	Weight least = nforests > 0 ? 1 : search->threshold;
	int *parent = search->parent;

	for (int k = 0; k < nforests; k++)
		forests[k] = identity_array(search->sink + 1);
	for (int edge = 0; edge < network.nedges; edge++)
	{
		Weight weight = network_weight(&network, edge);

		host_tick_at(edge);
		prefetch_ends(&network, edge, parent, sizeof(int));
		if (weight < least)
			continue;

		int a = find_root(parent, end_of(&network, edge, 0));
		int b = find_root(parent, end_of(&network, edge, 1));

		/* Keeping the lower root keeps the largest class's root in place, and its paths short. */
		if (a != b && passes_forests(forests, nforests, a, b, weight))
			search_merge(search, LESSER(a, b), GREATER(a, b));
	}
	if (nforests > 0)
		merge_components(search, forests[0]);
	for (int k = 0; k < nforests; k++)
		host_free(forests[k]);
}

Graph *
graph_between_classes(const Network *network, const int *label, int n)
{
	const Network from = *network;
	Network left = {.nvertices = n};
	size_t pin_capacity = 0;
	size_t weight_capacity = 0;

	for (int first = 0; first < from.nedges; first += BATCH_EDGES)
	{
		int end = LESSER(first + BATCH_EDGES, from.nedges);
		int kept[BATCH_EDGES];
		int nkept = 0;

		/* Whether an edge stays is hard to predict, so this loop has no branch for it. */
		for (int edge = first; edge < end; edge++)
		{
			prefetch_ends(&from, edge, label, sizeof(int));
			kept[nkept] = edge;
			nkept += label[end_of(&from, edge, 0)] != label[end_of(&from, edge, 1)];
		}
		host_tick(end - first);
		RESERVE(left.pins, pin_capacity, 2 * (left.nedges + nkept));
		RESERVE(left.weights, weight_capacity, left.nedges + nkept);
		for (int i = 0; i < nkept; i++)
			network_add_edge(&left, label[end_of(&from, kept[i], 0)],
			                 label[end_of(&from, kept[i], 1)], network_weight(&from, kept[i]));
	}

	Graph *graph = graph_from_network(&left);

	network_free(&left);
	return graph;
}

static Quotient *
contract_to_graph(const Quotient *quotient, const int *label, int n)
{
	return &graph_between_classes(((const EdgeQuotient *) quotient)->network, label, n)->base;
}

static void
destroy_edge_quotient(Quotient *quotient)
{
	if (((EdgeQuotient *) quotient)->consume)
		network_free(((EdgeQuotient *) quotient)->network);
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
		prefetch_ends(&network, edge, degree, sizeof(Weight));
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
	if (forests_would_fill(network, least + 1) ||
	    sampled_edges_heavier_than(network, least) >= SAMPLE_SIZE / 3)
		return host_copy(&quotient, 1, sizeof(quotient));
	host_free(degree);
	return NULL;
}
