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
 */
#include "cut/heavy_edges.h"

#define PREFETCH_DISTANCE 16
#define SAMPLE_SIZE 256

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
	if (edge + PREFETCH_DISTANCE >= network->nedges)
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

static void
merge_heavy_edges(const Quotient *quotient, Search *search)
{
	const Network *network = ((const EdgeQuotient *) quotient)->network;
	int *forests[MAX_FORESTS];
	int nforests = forests_would_fill(network, search->threshold) ? (int) search->threshold - 1 : 0;
	Weight least = nforests > 0 ? 1 : search->threshold;

	for (int k = 0; k < nforests; k++)
		forests[k] = identity_array(search->sink + 1);
	for (int edge = 0; edge < network->nedges; edge++)
	{
		Weight weight = network_weight(network, edge);

		host_tick_at(edge);
		prefetch_ends(network, edge, search->parent, sizeof(int));
		if (weight < least)
			continue;

		int a = search_find(search, end_of(network, edge, 0));
		int b = search_find(search, end_of(network, edge, 1));

		/* Keeping the lower root keeps the largest class's root in place, and its paths short. */
		if (a != b && passes_forests(forests, nforests, a, b, weight))
			search_merge(search, LESSER(a, b), GREATER(a, b));
	}
	for (int k = 0; k < nforests; k++)
		host_free(forests[k]);
}

Graph *
graph_between_classes(const Network *from, const int *label, int n)
{
	Network left = {.nvertices = n};
	size_t pin_capacity = 0;
	size_t weight_capacity = 0;

	for (int edge = 0; edge < from->nedges; edge++)
	{
		int a = label[end_of(from, edge, 0)];
		int b = label[end_of(from, edge, 1)];

		host_tick_at(edge);
		prefetch_ends(from, edge, label, sizeof(int));
		if (a == b)
			continue;
		RESERVE(left.pins, pin_capacity, 2 * left.nedges + 2);
		RESERVE(left.weights, weight_capacity, left.nedges + 1);
		network_add_edge(&left, a, b, network_weight(from, edge));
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

Quotient *
heavy_edge_quotient(Network *network, bool consume)
{
	int n = network->nvertices;

	if (network->nedges == 0 ||
	    (!forests_would_fill(network, 2) && sampled_edges_heavier_than(network, 1) == 0))
		return NULL;

	EdgeQuotient quotient = {{&edge_ops, n, NEW_ZEROED(Weight, n + 1)}, network, consume};
	Weight *degree = quotient.base.value;
	Weight least = WEIGHT_LIMIT;

	for (int edge = 0; edge < network->nedges; edge++)
	{
		int a = end_of(network, edge, 0);
		int b = end_of(network, edge, 1);

		host_tick_at(edge);
		prefetch_ends(network, edge, degree, sizeof(Weight));
		degree[a] += network_weight(network, edge);
		degree[b] += network_weight(network, edge);
	}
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
