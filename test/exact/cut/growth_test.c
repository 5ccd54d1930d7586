/* Ordinary kinds of input: the same answers as the reference engine, in work near their size. */
#include <stdio.h>

#include "base/container/union_find.h"
#include "support/kinds.h"
#include "support/samples.h"

static void
check_engines_agree(Kind *kind)
{
	SetList expected = kind_solve(kind, ENGINE_REFERENCE);
	SetList found = kind_solve(kind, ENGINE_AUTO);
	SetList by_flows = kind_solve(kind, ENGINE_FLOWS);

	check_same_sets(&found, &expected);
	check_same_sets(&by_flows, &expected);
}

static void
kinds_match_the_reference(void)
{
	char name[KIND_NAME_SIZE];

	for (int number = 0; number < NKINDS; number++)
	{
		if (number % NCALLS > CALL_EXTREME || !kind_name(number, name))
			continue;

		Kind kind = kind_create(number, 250 + number % 11 * 20);

		/* Small enough to matter at this size. */
		if (kind.family->max_size < kind.network.nvertices - 1)
			kind.family->max_size = 2 + roll(9);
		check_engines_agree(&kind);
	}
}

/* Each bound is about twice the ticks an edge, and far under those without the rule. */
static void
hard_kinds_take_linear_work(void)
{
	const struct
	{
		const char *name;
		double most;
	} guards[] = {
		{"torus, two scales, count, minimize", 200},          /* fences and outlets */
		{"grid, two scales, sum, minimize", 250},             /* lumps */
		{"grid, two scales, count, extreme", 400},            /* sources that follow each other */
		{"torus, equal, count, with costs", 100},             /* floods, and second floods */
		{"wheel, two scales, count, minimize", 500},          /* floods, round a hub */
		{"wheel, nearly equal, count, extreme", 300},         /* a hub's need */
		{"covered ring, nearly equal, count, minimize", 200}, /* covering hyperedges */
		{"ring, rising, no limit, extreme", 60},              /* the cascade */
		{"band, nearly equal, count, extreme", 500},          /* wide arcs first */
		{"cube, nearly equal, no limit, extreme", 350},       /* sources that would block */
		{"triples, nearly equal, count, minimize", 800},
		{"triples, nearly equal, count, with costs", 1300}, /* paths for all that is left */
	};

	for (size_t i = 0; i < sizeof(guards) / sizeof(guards[0]); i++)
		for (int nedges = 10000; nedges <= 80000; nedges *= 8)
		{
			Kind kind = kind_create(kind_number(guards[i].name), nedges);
			double work = kind_work(&kind, guards[i].most);

			printf("%s, %d edges: %.0f\n", kind.name, nedges, work);
			CHECK(work < guards[i].most);
		}
}

/* Without its cure, each of these is cheap at most sizes, and over 2,500 ticks at this one. */
static void
a_bad_start_is_no_cliff(void)
{
	const char *const names[] = {
		"wheel, nearly equal, no limit, extreme",    /* a detour after blocked sources */
		"regular, two scales, no limit, extreme",    /* a detour after a long path */
		"triples, heavy-tailed, no limit, minimize", /* paths for all that is left */
	};

	for (size_t i = 0; i < sizeof(names) / sizeof(names[0]); i++)
	{
		Kind kind = kind_create(kind_number(names[i]), 100000);

		CHECK(kind_work(&kind, 400) < 400);
	}
}

/* A scan halves a ladder in each round. Cycles merge it at once, and pairs are peeled off it. */
static void
a_ladder_takes_a_few_passes(void)
{
	Kind kind = kind_create(kind_number("ladder, equal, no limit, minimize"), 30000);

	CHECK(kind_work(&kind, 1000) < 50);
	CHECK(host_counters.rounds <= 3);
}

/* The strands are long enough that their thin edges outweigh one of their own. */
static Kind
long_strands(int side, int max_size)
{
	Kind kind = {.call = CALL_EXTREME,
	             .network = empty_network(side * side, 4 * side * side, false)};
	int heavy = side / 2 + roll(side / 4);

	for (int v = 0; v < side * side; v++)
	{
		if (v % side + 1 < side)
			add_edge(&kind.network, v, v + 1, 1);
		if (v / side + 1 < side)
			add_edge(&kind.network, v, v + side, heavy + (side < 100 ? roll(3) : 0));
	}
	kind.family = family_create(side * side, condition_size(max_size), false);
	return kind;
}

/* Each strand's end must send its flow across hundreds of thin edges, into the strand before. */
static void
basins_cure_long_strands(void)
{
	for (int number = 0; number < 12; number++)
	{
		start_case(number);

		Kind kind = long_strands(20 + roll(12), 2 + roll(100));
		SetList expected = kind_solve(&kind, ENGINE_REFERENCE);
		SetList found = kind_solve(&kind, ENGINE_AUTO);

		check_same_sets(&found, &expected);
	}

	Kind kind = long_strands(400, 50);
	double work = kind_work(&kind, 5000);

	printf("%.0f ticks an edge\n", work);
	CHECK(work < 270);
}

/* Rings of heavy edges along the first side, tied to each other by light ones. */
typedef struct Tubes
{
	int sides[4];
	int heavy;
	int light;
	int max_size;
	bool is_uneven; /* each weight is up to a tenth more */
} Tubes;

static Kind
tubes_of(Tubes tubes)
{
	int n = tubes.sides[0] * tubes.sides[1] * tubes.sides[2] * tubes.sides[3];
	Kind kind = {.call = CALL_MINIMIZE, .network = empty_network(n, 8 * n, false)};

	for (int v = 0; v < n; v++)
		for (int axis = 0, step = 1; axis < 4; step *= tubes.sides[axis++])
		{
			int at = v / step % tubes.sides[axis];
			int weight = axis == 0 ? tubes.heavy : tubes.light;

			add_edge(&kind.network, v, v + ((at + 1) % tubes.sides[axis] - at) * step,
			         tubes.is_uneven ? 100 * weight + roll(10 * weight) : weight);
		}
	kind.family = family_create(n, condition_size(tubes.max_size), false);
	return kind;
}

static void
tubes_match_the_reference(void)
{
	for (int number = 0; number < 60; number++)
	{
		start_case(number);

		int length = 3 + roll(12);
		Kind kind = tubes_of((Tubes){{length, 2 + roll(3), 1 + roll(3), 1 + roll(2)},
		                             2 + roll(10 * length),
		                             1 + roll(2),
		                             1 + roll(2 * length),
		                             roll(3) == 0});

		check_engines_agree(&kind);
	}
}

/* Each bound is about twice the ticks an edge, and far under those without the rule. */
static void
tubes_take_linear_work(void)
{
	const struct
	{
		Tubes tubes;
		double most;
	} guards[] = {
		{{{40, 8, 8, 8}, 900, 1, 33}, 300},    /* a root that is infeasible between doublings */
		{{{12, 40, 40, 1}, 2000, 3, 10}, 200}, /* no detour after a fence */
		{{{40, 8, 8, 8}, 500, 3, 99}, 40},     /* cycles among light edges */
		{{{200, 200, 1, 1}, 130, 3, 30, true}, 400}, /* long paths that serve a ring each */
		{{{70, 8, 8, 8}, 240, 2, 140, true}, 700},   /* more effort after a fruitless sweep */
	};

	for (size_t i = 0; i < sizeof(guards) / sizeof(guards[0]); i++)
	{
		start_case((int) i);

		Kind kind = tubes_of(guards[i].tubes);
		double work = kind_work(&kind, guards[i].most);

		printf("%.0f ticks an edge\n", work);
		CHECK(work < guards[i].most);
	}
}

/* Each clique blocks its own flow. If the weights rise, a little must go all the way round. */
static double
work_on_ring_of_cliques(int count, int size, int max_size, bool rise)
{
	Kind kind = {.call = CALL_MINIMIZE,
	             .network = empty_network(count * size, count * size * size, false)};
	Network *ring = &kind.network;

	for (int v = 0; v < count * size; v++)
		for (int u = v + 1; u % size > 0; u++)
			add_edge(ring, v, u, 300000 + (rise ? ring->nedges : roll(36000)));
	for (int clique = 0; clique < count; clique++)
		add_edge(ring, clique * size + 1, (clique + 1) % count * size,
		         300000 + (rise ? ring->nedges : roll(36000)));
	kind.family = family_create(count * size, condition_size(max_size), false);
	return kind_work(&kind, 2000);
}

static void
rings_of_cliques_take_linear_work(void)
{
	start_case(0);
	CHECK(work_on_ring_of_cliques(416, 12, 3, true) <
	      500); /* a detour after a long path that is blocked */
	CHECK(work_on_ring_of_cliques(1666, 6, 9, true) <
	      90); /* a sweep that only finds sides stops early */
}

/* If a side cost the sweep as much for each arc as a sparse one does, it would give up on these. */
static void
dense_sides_do_not_end_a_sweep(void)
{
	const struct
	{
		int count;
		int size;
		double most;
	} guards[] = {{30, 12, 105}, {450, 12, 160}};

	for (size_t i = 0; i < sizeof(guards) / sizeof(guards[0]); i++)
	{
		double total = 0;

		for (int number = 0; number < 8; number++)
		{
			start_case(number);
			total += work_on_ring_of_cliques(guards[i].count, guards[i].size, 10, false);
		}
		printf("%.0f ticks an edge\n", total / 8);
		CHECK(total / 8 < guards[i].most);
	}
}

/* Pieces of a cycle and a matching each. Swapping the ends of two edges leaves a cut of two. */
static Kind
cubic_pieces(int npieces, int size, int spread)
{
	int n = npieces * size;
	Kind kind = {.call = CALL_MINIMIZE, .network = empty_network(n, 3 * n, false)};
	int *order = identity_array(size);
	int *pins = kind.network.pins;

	for (int first = 0; first < n; first += size)
	{
		random_shuffle(&test_seed, order, size);
		for (int i = 0; i < size; i++)
			add_edge(&kind.network, first + i, first + (i + 1) % size, 100 + roll(spread));
		for (int i = 0; i < size; i += 2)
			add_edge(&kind.network, first + order[i], first + order[i + 1], 100 + roll(spread));
		for (int i = 1 + roll(2); first > 0 && i > 0; i--)
		{
			int here = 3 * first + 2 * (size / 2 + i);
			int there = 2 * roll(3 * first / 2);
			int end = pins[here];

			if (pins[there] >= first || pins[there + 1] >= first)
				continue;
			pins[here] = pins[there];
			pins[there] = end;
		}
	}
	kind.family = family_create(n, roll(2) ? NULL : condition_size(1 + roll(2 * size)), false);
	return kind;
}

static void
cubic_graphs_match_the_reference(void)
{
	for (int number = 0; number < some_of(2000); number++)
	{
		start_case(number);

		Kind kind = cubic_pieces(1 + roll(4), 6 + 2 * roll(20), (int[]){1, 10, 120}[roll(3)]);
		SetList expected = kind_solve(&kind, ENGINE_REFERENCE);
		SetList found = kind_solve(&kind, ENGINE_AUTO);

		check_same_sets(&found, &expected);
	}
}

/* Flows would take over 70 ticks an edge. */
static void
a_cubic_graph_needs_no_flows(void)
{
	start_case(0);

	Kind kind = cubic_pieces(1, 100000, 1);

	kind.family = family_create(100000, NULL, false);
	CHECK(kind_work(&kind, 40) < 40);
}

/* Each source needs a little flow round the whole ring, and some need more than any before. */
static void
rings_of_nets_go_round_few_times(void)
{
	double total = 0;

	for (int number = 0; number < 8; number++)
	{
		start_case(number);

		int n = 20000;
		Kind kind = {.call = CALL_MINIMIZE,
		             .network = empty_network(n, 5 * n, true),
		             .family = family_create(n, condition_size(50), false)};
		Network *ring = &kind.network;

		for (ring->nedges = 0; ring->nedges < n; ring->nedges++)
		{
			for (int i = 0; i < 5; i++)
				ring->pins[5 * ring->nedges + i] = (ring->nedges + i) % n;
			ring->first_pin[ring->nedges + 1] = 5 * (ring->nedges + 1);
			ring->weights[ring->nedges] = 1000000000 + roll(100000000);
		}
		total += kind_work(&kind, 2000);
	}
	printf("%.0f ticks a pair of pins\n", total / 8);
	CHECK(total / 8 < 320);
}

const Test growth_tests[] = {
	{"kinds_match_the_reference", kinds_match_the_reference},
	{"hard_kinds_take_linear_work", hard_kinds_take_linear_work},
	{"a_bad_start_is_no_cliff", a_bad_start_is_no_cliff},
	{"a_ladder_takes_a_few_passes", a_ladder_takes_a_few_passes},
	{"basins_cure_long_strands", basins_cure_long_strands},
	{"tubes_match_the_reference", tubes_match_the_reference},
	{"tubes_take_linear_work", tubes_take_linear_work},
	{"rings_of_cliques_take_linear_work", rings_of_cliques_take_linear_work},
	{"dense_sides_do_not_end_a_sweep", dense_sides_do_not_end_a_sweep},
	{"cubic_graphs_match_the_reference", cubic_graphs_match_the_reference},
	{"a_cubic_graph_needs_no_flows", a_cubic_graph_needs_no_flows},
	{"rings_of_nets_go_round_few_times", rings_of_nets_go_round_few_times},
	{NULL, NULL},
};
