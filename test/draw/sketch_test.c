/* What a drawing shows: true weights, bounded size, and nothing that depends on row order. */
#include "base/container/union_find.h"
#include "draw/sketch.h"
#include "support/samples.h"

/* A drawing has no outside, so a sample's outside pins become two more vertices. */
static Weighted
random_drawable(int n, bool hypergraph)
{
	Network network = hypergraph ? random_hypergraph(n) : random_graph(n);

	for (int pin = 0; pin < network_first_pin(&network, network.nedges); pin++)
		network.pins[pin] = LESSER(network.pins[pin], n + 1);
	network.nvertices = n + 2;
	return with_true_weights(network, roll(NREACHES));
}

static Weighted
reversed(const Weighted *edges)
{
	const Network *from = &edges->network;
	int npins = network_first_pin(from, from->nedges);
	Weighted to = {empty_network(from->nvertices, npins, from->first_pin != NULL)};

	for (int pin = 0; pin < npins; pin++)
		to.network.pins[pin] = from->pins[npins - 1 - pin];
	for (int edge = from->nedges - 1; edge >= 0; edge--)
	{
		Decimal weight = true_weight(edges, edge);

		decimal_list_append(&to.weights, &weight);
		to.network.nedges++;
		if (from->first_pin != NULL)
			to.network.first_pin[to.network.nedges] = npins - from->first_pin[edge];
	}
	return to;
}

/* A member's links and its dashed edge add up to its degree. */
static void
check_members_weights(const Weighted *edges, const Sketch *sketch, int nmembers)
{
	Boundary boundary = boundary_create(&edges->network);

	for (int member = 0; member < nmembers; member++)
	{
		Decimal degree = true_cut_value(edges, &boundary, &member, 1);
		Sum shown = {0};

		CHECK(sketch->nodes[member].node == member);
		sum_add(&shown, &sketch->nodes[member].omitted_weight);
		for (int i = 0; i < sketch->nlinks; i++)
			if (sketch->links[i].ends[0] == member || sketch->links[i].ends[1] == member)
				sum_add(&shown, &sketch->links[i].weight);

		Decimal total = sum_finish(&shown);

		CHECK(decimals_compare(&total, &degree) == 0);
	}
}

static void
sketches_are_true_and_bounded(void)
{
	int nfull = 0;

	for (int number = 0; number < 300; number++)
	{
		start_case(number);

		int n = 2 + roll(number % 5 == 0 ? 600 : 30);
		int nmembers = 1 + roll(LESSER(n, 40));
		int radius = roll(5);
		bool hypergraph = roll(3) == 0;
		Weighted edges = random_drawable(n, hypergraph);
		Weighted other_order = reversed(&edges);
		Sketch sketch = sketch_neighbourhood(&edges, identity_array(n + 2), nmembers, radius);
		Sketch again = sketch_neighbourhood(&other_order, identity_array(n + 2), nmembers, radius);

		check_members_weights(&edges, &sketch, nmembers);
		CHECK(sketch.nnodes <= nmembers + 200);
		CHECK(sketch.nnodes == again.nnodes && sketch.nlinks == again.nlinks);
		for (int i = 0; i < sketch.nnodes; i++)
		{
			CHECK(sketch.nodes[i].depth <= radius * (1 + hypergraph));
			CHECK(LESSER(sketch.nodes[i].node, n + 2) == LESSER(again.nodes[i].node, n + 2));
		}
		for (int i = 0; i < sketch.nlinks; i++)
			CHECK(memcmp(sketch.links[i].ends, again.links[i].ends, 2 * sizeof(int)) == 0 &&
			      decimals_compare(&sketch.links[i].weight, &again.links[i].weight) == 0);
		nfull += sketch.nnodes == nmembers + 200;
	}
	CHECK(nfull > 0);
}

const Test sketch_tests[] = {
	{"sketches_are_true_and_bounded", sketches_are_true_and_bounded},
	{NULL, NULL},
};
