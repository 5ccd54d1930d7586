/*
 * The reference engine's view of a cut. A pendant pair is the end of a plain
 * maximum-adjacency ordering, which costs O(p log n) for p pins. This shares no
 * solving code with the fast engine, so that each is a check on the other.
 */
#include "exact/cut/cut_objective.h"

#define HEAP_KEY Weight
#include "base/container/heap_template.h"

typedef struct CutObjective
{
	Objective base;
	Network network;
	Boundary boundary;
} CutObjective;

static Value
cut_value(Objective *objective, const int *members, int count)
{
	CutObjective *cut = (CutObjective *) objective;
	int nedges = boundary_find(&cut->boundary, members, count);
	Value value = {0};

	for (int i = 0; i < nedges; i++)
		value.whole += network_weight(&cut->network, cut->boundary.edges[i]);
	return value;
}

typedef struct Adjacency
{
	Heap heap; /* holds the blocks not yet visited */
	Weight *key;
	int *latest_edge; /* by block: one more than the latest edge to raise its key */
	bool *touched;    /* by edge */
} Adjacency;

static void
touch_edge(const Network *network, const Blocks *blocks, Adjacency *adjacency, int edge)
{
	adjacency->touched[edge] = true;
	for (int at = network_first_pin(network, edge); at < network_first_pin(network, edge + 1); at++)
	{
		int block = blocks->block_of[network->pins[at]];

		host_tick(1);
		if (adjacency->heap.place[block] == 0 || adjacency->latest_edge[block] == edge + 1)
			continue;
		adjacency->latest_edge[block] = edge + 1;
		adjacency->key[block] += network_weight(network, edge);
		heap_raise(&adjacency->heap, block, adjacency->key[block]);
	}
}

static PendantPair
cut_pendant_pair(Objective *objective, const Blocks *blocks, const Value *values)
{
	const CutObjective *cut = (const CutObjective *) objective;
	const Buckets *incidence = &cut->boundary.incidence;
	Adjacency adjacency = {heap_create(blocks->count), NEW_ZEROED(Weight, blocks->count),
	                       NEW_ZEROED(int, blocks->count), NEW_ZEROED(bool, cut->network.nedges)};
	PendantPair pair = {0, 0};

	for (int block = 1; block < blocks->count; block++)
	{
		host_tick(1);
		heap_raise(&adjacency.heap, block, 0);
	}
	while (adjacency.heap.count > 0)
	{
		for (int i = blocks->members.first[pair.last]; i < blocks->members.first[pair.last + 1];
		     i++)
		{
			int vertex = blocks->members.items[i];

			host_tick(1);
			for (int at = incidence->first[vertex]; at < incidence->first[vertex + 1]; at++)
				if (!adjacency.touched[incidence->items[at]])
					touch_edge(&cut->network, blocks, &adjacency, incidence->items[at]);
		}
		pair = (PendantPair){pair.last, heap_pop(&adjacency.heap)};
	}
	heap_destroy(&adjacency.heap);
	host_free(adjacency.key);
	host_free(adjacency.latest_edge);
	host_free(adjacency.touched);
	return pair;
}

Objective *
cut_objective_create(const Network *network)
{
	CutObjective *cut = NEW_ARRAY(CutObjective, 1);
	int outside = network->nvertices;
	int npins = network_first_pin(network, network->nedges);

	cut->base = (Objective){.nelements = outside + 1,
	                        .exact = true,
	                        .value = cut_value,
	                        .pendant_pair = cut_pendant_pair};
	cut->network = *network;
	cut->network.nvertices = outside + 1;
	cut->network.pins = NEW_ARRAY(int, npins);
	for (int pin = 0; pin < npins; pin++)
	{
		host_tick_at(pin);
		cut->network.pins[pin] = LESSER(network->pins[pin], outside);
	}
	cut->boundary = boundary_create(&cut->network);
	return &cut->base;
}

void
cut_objective_destroy(Objective *objective)
{
	CutObjective *cut = (CutObjective *) objective;

	boundary_destroy(&cut->boundary);
	host_free(cut->network.pins);
	host_free(cut);
}
