/* Cuts and extreme sets: every engine against exhaustive search, and against the others. */
#include <math.h>

#include "exact/cut/heavy_edges.h"
#include "exact/extreme/extreme.h"
#include "support/samples.h"

static const Engine engines[] = {ENGINE_AUTO, ENGINE_FLOWS, ENGINE_REFERENCE};

#define NENGINES 3

static void
check_small_networks(Network (*generate)(int), int ncases)
{
	int with_groups = 0;

	for (int number = 0; number < some_of(ncases); number++)
	{
		start_case(number);

		int n = 1 + roll(SMALL - 1);
		Network network = generate(n);
		const double *values = cut_table(&network);
		bool *feasible;
		Family *family = random_small_family(n, roll(2), &feasible);

		for (int i = 0; i < NENGINES; i++)
		{
			SetList answers = cut_minimize(&network, false, family, engines[i]);

			check_minimizers(&answers, n, values, feasible, false);
			with_groups += i == 0 && answers.nmembers > (size_t) answers.count;
		}
	}

	/* Inputs whose answers are all single vertices would test little. */
	CHECK(with_groups > some_of(ncases) / 8);
}

static void
graphs_match_exhaustive_search(void)
{
	check_small_networks(random_graph, 20000);
}

/* Groups with many parallel edges of weight 1, which get a bare ordering. */
static Network
dense_unit_graph(int n)
{
	Network graph = empty_network(n, 30 * n, false);
	int size = 2 + roll(n / 2 + 1);
	int rarity = 2 + roll(30);
	int noutside = roll(3);

	for (int i = (5 + roll(10)) * n; i > 0; i--)
	{
		int v = roll(n + noutside);

		add_edge(&graph, v,
		         roll(rarity) > 0 ? LESSER(v - v % size + roll(size), n - 1) : roll(n + noutside),
		         1);
	}
	graph.weights = NULL;
	return graph;
}

static void
dense_unit_graphs_keep_every_answer(void)
{
	check_small_networks(dense_unit_graph, 5000);
	for (int number = 0; number < some_of(300); number++)
	{
		start_case(number);

		int n = 15 + roll(120);
		Network graph = dense_unit_graph(n);
		Family *family = family_create(n, random_size_or_knapsack(n), roll(2));
		SetList expected = cut_minimize(&graph, false, family, ENGINE_REFERENCE);
		SetList answers = cut_minimize(&graph, false, family, ENGINE_AUTO);

		check_same_sets(&answers, &expected);
	}
}

static void
hypergraphs_match_exhaustive_search(void)
{
	check_small_networks(random_hypergraph, 12000);
}

static void
engines_agree_on_larger_inputs(void)
{
	for (int number = 0; number < some_of(900); number++)
	{
		start_case(number);

		int n = 15 + roll(number % 6 == 0 ? 400 : 60);
		Network network = roll(4) ? random_graph(n) : random_hypergraph(n);
		Family *family = family_create(
			n, roll(2) ? random_size_or_knapsack(n) : random_builtin_terms(&network), roll(2));
		SetList expected = cut_minimize(&network, false, family, ENGINE_REFERENCE);

		for (int i = 0; i < NENGINES - 1; i++)
		{
			SetList answers = cut_minimize(&network, false, family, engines[i]);

			check_same_sets(&answers, &expected);
		}
	}
}

static void
check_extreme_sets(const ExtremeSets *found, int n, const double *values, const bool *feasible)
{
	double *inner = NEW_ARRAY(double, 1u << n);
	Mask masks[SMALL];
	int count = 0;

	for (Mask mask = 1; mask < 1u << n; mask++)
	{
		inner[mask] = INFINITY;
		for (Mask rest = mask; rest != 0 && (mask & (mask - 1)) != 0; rest &= rest - 1)
		{
			Mask subset = mask & ~(rest & -rest);

			inner[mask] = fmin(inner[mask], fmin(inner[subset], values[subset]));
		}
		count += feasible[mask] && values[mask] < inner[mask] && isfinite(inner[mask]);
	}
	CHECK(found->list.count == count);
	for (int i = 0; i < count; i++)
		masks[i] = mask_of(set_members(&found->list, i), found->list.sets[i].size);
	for (int i = 0; i < count; i++)
	{
		int parent = -1;

		CHECK(feasible[masks[i]] && values[masks[i]] < inner[masks[i]]);
		CHECK((double) found->list.sets[i].value.whole == values[masks[i]]);
		CHECK((double) found->inner[i] == inner[masks[i]]);
		for (int j = 0; j < count; j++)
		{
			CHECK(j == i || masks[j] != masks[i]);
			if (j != i && (masks[i] & ~masks[j]) == 0 && (parent < 0 || masks[j] < masks[parent]))
				parent = j;
		}
		CHECK(found->parent[i] == parent);
	}
}

static void
extreme_sets_match_exhaustive_search(void)
{
	int nested = 0;

	for (int number = 0; number < 8000; number++)
	{
		start_case(number);

		int n = 1 + roll(SMALL);
		Network graph = random_graph(n);
		const double *values = cut_table(&graph);
		bool *feasible;
		Family *family = random_small_family(n, roll(2), &feasible);

		for (int i = 0; i < NENGINES; i++)
		{
			ExtremeSets found = extreme_sets(&graph, family, engines[i]);

			check_extreme_sets(&found, n, values, feasible);
			nested += i == 0 && found.list.count > 0 && found.parent[0] >= 0;
		}
	}
	CHECK(nested > 400);
}

static void
extreme_engines_agree_on_larger_inputs(void)
{
	for (int number = 0; number < 500; number++)
	{
		start_case(number);

		int n = 15 + roll(number % 6 == 0 ? 300 : 60);
		Network graph = random_graph(n);
		Family *family = family_create(
			n, roll(3) ? random_size_or_knapsack(n) : random_builtin_terms(&graph), false);
		ExtremeSets expected = extreme_sets(&graph, family, ENGINE_REFERENCE);
		ExtremeSets found = extreme_sets(&graph, family, ENGINE_AUTO);

		check_same_sets(&found.list, &expected.list);
	}
}

/* Paths of hundreds of edges are what make flows stay in place, and sources go at random. */
static void
engines_agree_on_long_thin_graphs(void)
{
	for (int number = 0; number < some_of(16); number++)
	{
		start_case(number);

		int n = 700 + roll(300);
		int width = 1 + roll(2);
		int slope = roll(3);
		int noise = 1 + roll(2) * roll(50);
		Network graph = empty_network(n, 4 * n, false);

		for (int v = 0; v < n; v++)
		{
			add_edge(&graph, v, (v + width) % n, 5000 + slope * v + roll(noise));
			add_edge(&graph, v, v - v % width, 5000 + slope * v + roll(noise));
		}

		Family *family = family_create(n, random_size_or_knapsack(n), false);
		SetList expected = cut_minimize(&graph, false, family, ENGINE_REFERENCE);
		SetList answers = cut_minimize(&graph, false, family, ENGINE_AUTO);
		ExtremeSets expected_sets = extreme_sets(&graph, family, ENGINE_REFERENCE);
		ExtremeSets sets = extreme_sets(&graph, family, ENGINE_AUTO);

		check_same_sets(&answers, &expected);
		check_same_sets(&sets.list, &expected_sets.list);
	}
}

/* Solves, checks the answer, and checks that it took near-linear work. */
static void
check_quick(Network *graph, int max_size, Weight value, int nsets)
{
	Family *family = family_create(graph->nvertices, condition_size(max_size), false);

	host_counters = (HostCounters){0};

	SetList answers = cut_minimize(graph, false, family, ENGINE_AUTO);

	CHECK(answers.count == nsets && answers.sets[0].value.whole == value);
	CHECK(host_counters.rounds <= 16);
	CHECK(host_counters.work < 200 * (int64_t) network_first_pin(graph, graph->nedges));
}

/* Only the scan's suffixes keep this from taking a round a vertex. */
static void
suffixes_cure_the_ramp(void)
{
	for (int number = 0; number < 20; number++)
	{
		start_case(number);

		int n = 2000 + roll(2000);
		int max_size = 1 + roll(n - 1);
		Network ramp = empty_network(n, 2 * n, false);

		for (int v = 0; v < n; v++)
			add_edge(&ramp, v == 0 ? OUTSIDE_PIN : v - 1, v, 1000000 + v);
		check_quick(&ramp, max_size, 1000000 + n - max_size, 1);
	}
}

/* Each source in turn needs a little more flow round the whole ring, so detours must fire. */
static void
detours_cure_a_rising_ring(void)
{
	start_case(0);

	int n = 20000;
	Network ring = empty_network(n, 2 * n, false);

	for (int v = 0; v < n; v++)
		add_edge(&ring, v, (v + 1) % n, 1000000 + v);
	check_quick(&ring, n, 2000001, 2);
}

/* Scans stall on each torus, and one root cannot reach past the light links: regions must fire. */
static void
regions_sweep_a_ring_of_tori(void)
{
	for (int number = 0; number < 6; number++)
	{
		start_case(number);

		int side = 20 + roll(10);
		int size = side * side;
		int ntori = 20 + roll(20);
		Network ring = empty_network(size * ntori, 5 * size * ntori, false);

		for (int first = 0; first < ring.nvertices; first += size)
		{
			for (int v = 0; v < size; v++)
			{
				add_edge(&ring, first + v, first + (v + side) % size, 1);
				add_edge(&ring, first + v, first + v - v % side + (v + 1) % side, 1);
			}
			add_edge(&ring, first, (first + size + 1) % ring.nvertices, 1);
		}
		check_quick(&ring, size - 1, 4, (size - 2) * ntori);
		check_quick(&ring, size, 2, ntori);
	}
}

/* Scans merge next to nothing on a ring of overlapping hyperedges, so the sweep must fire. */
static void
sweeps_cure_a_ring_of_hyperedges(void)
{
	for (int width = 3; width <= 5; width++)
	{
		start_case(width);

		int n = 3000;
		Network ring = empty_network(n, width * n, true);

		for (int pin = 0; pin < width * n; pin++)
			ring.pins[pin] = (pin / width + pin % width) % n;
		for (; ring.nedges < n; ring.nedges++)
		{
			ring.first_pin[ring.nedges + 1] = width * (ring.nedges + 1);
			ring.weights[ring.nedges] = 1;
		}
		check_quick(&ring, n, width, n);
	}
}

/* Heavy edges merge before any arcs are built, and the answers are the scan's. */
static void
heavy_edges_keep_every_answer(void)
{
	int fired = 0;

	for (int number = 0; number < 4000; number++)
	{
		start_case(number);

		int n = 3 + roll(SMALL - 3);
		Network graph = random_graph(n);
		bool *feasible;
		Family *family = random_small_family(n, roll(2), &feasible);

		for (int edge = 0; edge < graph.nedges; edge++)
			graph.weights[edge] <<= 4 * roll(3);

		Quotient *quotient = heavy_edge_quotient(&graph, false);

		if (quotient == NULL)
			continue;

		SetList answers = search_minimize(quotient, true, family, NULL);

		check_minimizers(&answers, n, cut_table(&graph), feasible, false);
		fired++;
	}
	CHECK(fired > 400);
}

/* The same for light edges that fill forests. */
static void
forests_keep_every_answer(void)
{
	int fired = 0;

	for (int number = 0; number < 6000; number++)
	{
		start_case(number);

		int n = 4 + roll(SMALL - 4);
		int clump = 2 + roll(n);
		Network graph = empty_network(n, 20 * n, false);
		bool *feasible;
		Family *family = random_small_family(n, roll(2), &feasible);

		for (int i = (4 + roll(4)) * n; i > 0; i--)
		{
			int v = 1 + roll(n - 1);

			add_edge(&graph, v, roll(12) > 0 ? v - v % clump + roll(clump) : 1 + roll(n),
			         roll(8) > 0 ? 1 : roll(3));
		}
		for (int pin = 0; pin < 2 * graph.nedges; pin++)
			graph.pins[pin] += graph.pins[pin] == 0 ? n + 100 : 0;
		for (int i = roll(3); i > 0; i--)
			add_edge(&graph, 0, roll(n), 1);

		Quotient *quotient = heavy_edge_quotient(&graph, false);

		if (quotient == NULL)
			continue;

		SetList answers = search_minimize(quotient, true, family, NULL);

		check_minimizers(&answers, n, cut_table(&graph), feasible, false);
		fired += answers.count > 1;
	}
	CHECK(fired > 400);
}

/* Islands of two or more vertices, so that no vertex alone shows the value 0. */
static void
islands_take_one_round(void)
{
	int fired = 0;

	for (int number = 0; number < 3000; number++)
	{
		start_case(number);

		int n = 6 + roll(SMALL - 6);
		int nislands = 2 + roll(n / 2 - 1);
		Network graph = empty_network(n, 20 * n, false);
		bool *feasible;
		Family *family = random_small_family(n, roll(2), &feasible);

		for (int v = nislands; v < n; v++)
			for (int copy = v < n - nislands ? roll(12) : 0; copy >= 0; copy--)
				add_edge(&graph, v, v - nislands * (1 + roll(v / nislands)), 1);
		if (roll(3) == 0)
			add_edge(&graph, roll(n), n, roll(2));

		Quotient *quotient = heavy_edge_quotient(&graph, false);
		int64_t rounds = host_counters.rounds;

		if (quotient == NULL)
			continue;

		SetList answers = search_minimize(quotient, true, family, NULL);

		fired += answers.count > 0 && answers.sets[0].value.whole == 0 &&
		         host_counters.rounds == rounds + 1;
		check_minimizers(&answers, n, cut_table(&graph), feasible, false);
	}
	CHECK(fired > 100);
}

/* A solve on a subset, as in extreme sets and frontiers, must leave nothing behind. */
static void
solves_free_their_memory(void)
{
	for (int number = 0; number < 300; number++)
	{
		start_case(number);

		int n = 2 + roll(100);
		Network network = roll(2) ? random_graph(n) : random_hypergraph(n);
		Family *family = family_create(n, condition_size(1 + roll(n)), false);
		int64_t before = live_allocations();
		SetList answers = cut_minimize(&network, false, family, engines[roll(NENGINES)]);

		set_list_free(&answers);
		CHECK(live_allocations() == before);
	}
}

const Test cut_tests[] = {
	{"graphs_match_exhaustive_search", graphs_match_exhaustive_search},
	{"dense_unit_graphs_keep_every_answer", dense_unit_graphs_keep_every_answer},
	{"hypergraphs_match_exhaustive_search", hypergraphs_match_exhaustive_search},
	{"engines_agree_on_larger_inputs", engines_agree_on_larger_inputs},
	{"extreme_sets_match_exhaustive_search", extreme_sets_match_exhaustive_search},
	{"extreme_engines_agree_on_larger_inputs", extreme_engines_agree_on_larger_inputs},
	{"engines_agree_on_long_thin_graphs", engines_agree_on_long_thin_graphs},
	{"suffixes_cure_the_ramp", suffixes_cure_the_ramp},
	{"detours_cure_a_rising_ring", detours_cure_a_rising_ring},
	{"regions_sweep_a_ring_of_tori", regions_sweep_a_ring_of_tori},
	{"sweeps_cure_a_ring_of_hyperedges", sweeps_cure_a_ring_of_hyperedges},
	{"heavy_edges_keep_every_answer", heavy_edges_keep_every_answer},
	{"forests_keep_every_answer", forests_keep_every_answer},
	{"islands_take_one_round", islands_take_one_round},
	{"solves_free_their_memory", solves_free_their_memory},
	{NULL, NULL},
};
