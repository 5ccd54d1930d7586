/* All minimum cuts and strong components, against exhaustive search and on cacti of known count. */
#include "base/container/union_find.h"
#include "exact/connect/answers.h"
#include "exact/connect/peel.h"
#include "exact/connect/strong.h"
#include "support/samples.h"

/* Rings on shared vertices, doubled edges and some chords, so that many cuts tie. */
static Network
random_cactus(int n, int nchords, int64_t *ncuts)
{
	Network graph = empty_network(n, 8 * n + 2 * nchords, false);
	int *name = identity_array(n);

	random_shuffle(&test_seed, name, n);
	*ncuts = 0;
	for (int used = 1; used < n;)
	{
		int anchor = roll(2) ? used - 1 : roll(used);
		int longest = 1 + roll(8);
		int length = 1 + roll(LESSER(n - used, longest));
		int weight = roll(5) == 0 ? 3 : 2;

		for (int i = 0; i <= length; i++)
			add_edge(&graph, name[i == 0 ? anchor : used + i - 1],
			         name[i == length ? anchor : used + i], weight);
		*ncuts += weight == 2 ? length * (length + 1) / 2 : 0;
		used += length;
	}
	for (int i = 0; i < nchords; i++)
		add_edge(&graph, roll(n), roll(n), roll(3));
	return graph;
}

/* Layers of one or two vertices in a ring or a row: cycles that meet at no vertex. */
static Network
random_layers(int n)
{
	Network graph = empty_network(n, 10 * n + 10, false);

	for (int start = 0, size = 1; start + size < n;)
	{
		int next = start + size + 1 < n ? 1 + roll(2) : 1;
		bool parallel = size == 2 && next == 2 && roll(2);

		for (int i = 0; i < size * next; i++)
			if (!parallel || i / next == i % next)
				add_edge(&graph, start + i / next, start + size + i % next,
				         parallel ? 2 : 4 / (size * next));
		start += size;
		size = next;
	}
	add_edge(&graph, 0, n - 1, roll(4) == 0 ? 4 : 0);
	return graph;
}

/* One factor for all, which keeps the ties. */
static Weighted
times(Network graph, Decimal factor)
{
	Weighted edges = {graph};

	for (int edge = 0; edge < graph.nedges; edge++)
		decimal_list_append(&edges.weights,
		                    &(Decimal){factor.mantissa * graph.weights[edge], factor.exponent});
	return edges;
}

static Weighted
start_sample(int number)
{
	start_case(number);

	int n = 2 + roll(SMALL - 2);
	int kind = roll(4);
	Network graph = kind == 0   ? random_graph(n)
	                : kind == 1 ? random_layers(n)
	                            : random_cactus(n, roll(2) * roll(4), &(int64_t){0});

	for (int pin = 0; pin < 2 * graph.nedges; pin++)
		if (graph.pins[pin] >= n)
			graph.pins[pin] = (graph.pins[pin ^ 1] + 1) % n;
	if (number % 8 == 0)
		return with_true_weights(graph, REACH_WIDE);
	return times(graph, number % 2 ? (Decimal){1} : (Decimal){powers_of_ten[21] / 7, -21});
}

static bool
comes_before(Mask a, Mask b)
{
	int order = __builtin_popcount(a) - __builtin_popcount(b);

	return order > 0 || (order == 0 && ((a ^ b) & -(a ^ b) & a) != 0);
}

static void
all_cuts_match_exhaustive_search(void)
{
	int nrich = 0;

	for (int number = 0; number < 6000; number++)
	{
		Weighted edges = start_sample(number);
		Mask all = (1u << edges.network.nvertices) - 1;
		const Decimal *cuts = true_cut_table(&edges);
		const Decimal *least = &cuts[1];
		int most = roll(2) ? INT_MAX : roll(6);
		AllCuts found = all_cuts(&edges, most, compare_numbers, NULL, ENGINE_AUTO);
		int count = 0;

		for (Mask mask = 1; mask < all; mask++)
			least = decimals_compare(&cuts[mask], least) < 0 ? &cuts[mask] : least;
		CHECK(found.disconnected == (least->mantissa == 0));
		for (Mask mask = 1; mask < all && !found.disconnected; mask++)
		{
			int rank = 0;

			if (decimals_compare(&cuts[mask], least) != 0 ||
			    !(2 * __builtin_popcount(mask) < __builtin_popcount(all) + (int) (mask & 1)))
				continue;
			count++;
			while (rank < found.sides.list.count &&
			       comes_before(mask_of_set(&found.sides.list, rank), mask))
				rank++;
			CHECK(rank == most || (mask_of_set(&found.sides.list, rank) == mask &&
			                       decimals_compare(&found.sides.numbers[rank].value, least) == 0));
		}
		CHECK(found.disconnected ||
		      (found.count == count && found.sides.list.count == LESSER(count, most)));
		nrich += count > 8;
	}
	CHECK(nrich > 500);
}

static void
larger_cacti_have_their_counts(void)
{
	for (int number = 0; number < 60; number++)
	{
		start_case(number);

		int64_t expected;
		Weighted edges = times(random_cactus(100 + roll(3000), 0, &expected), (Decimal){1});
		Boundary boundary = boundary_create(&edges.network);

		host_counters = (HostCounters){0};

		AllCuts found = all_cuts(&edges, 50, compare_numbers, NULL, ENGINE_AUTO);

		CHECK(found.count == expected &&
		      host_counters.work < 1000 * (int64_t) edges.network.nedges);
		for (int i = 0; i < found.sides.list.count; i++)
			CHECK(boundary_find(&boundary, set_members(&found.sides.list, i),
			                    found.sides.list.sets[i].size) == 2);
	}
}

/*
 * The least cut of the edges inside the set. Twice that is what its two parts cut, less what
 * it does.
 */
static Decimal
twice_own_cut(const Decimal *cuts, Mask mask)
{
	Decimal least = {0};

	for (Mask part = (mask - 1) & mask, first = part; part != 0; part = (part - 1) & mask)
	{
		Decimal both = decimal_add(&cuts[part], &cuts[mask & ~part]);
		Decimal cut = decimal_subtract(&both, &cuts[mask]);

		least = part == first || decimals_compare(&cut, &least) < 0 ? cut : least;
	}
	return least;
}

/* The greatest of a few, doubled, since most sets are disconnected. */
static Decimal
some_own_cut(const Decimal *cuts, Mask all)
{
	Decimal greatest = twice_own_cut(cuts, all);

	for (int tries = roll(40); tries > 0; tries--)
	{
		Mask mask = 1 + (Mask) roll((int) all);
		Decimal cut = twice_own_cut(cuts, roll(2) ? mask : mask & (Mask) roll((int) all + 1));

		greatest = decimals_compare(&cut, &greatest) > 0 ? cut : greatest;
	}
	return greatest;
}

static void
components_match_exhaustive_search(void)
{
	int nsplit = 0;

	for (int number = 0; number < some_of(1500); number++)
	{
		Weighted edges = start_sample(number);
		Mask all = (1u << edges.network.nvertices) - 1;
		const Decimal *cuts = true_cut_table(&edges);
		Decimal twice = some_own_cut(cuts, all);
		Decimal strength = decimal_multiply(&twice, &(Decimal){50 + roll(2), -2});
		ValuedSets found = strong_components(&edges, &strength, ENGINE_AUTO, &(bool){0});
		Mask covered = 0;
		int count = 0;

		/* Strong sets that meet have a strong union, which has the higher mask. */
		for (Mask mask = all; mask > 0; mask--)
		{
			if ((mask & covered) != 0 || (mask & (mask - 1)) == 0)
				continue;

			Decimal doubled = twice_own_cut(cuts, mask);
			Decimal own = decimal_multiply(&doubled, &(Decimal){5, -1});
			int set = 0;

			if (decimals_compare(&own, &strength) < 0)
				continue;
			while (set < found.list.count && mask_of_set(&found.list, set) != mask)
				set++;
			CHECK(set < found.list.count &&
			      decimals_compare(&found.numbers[set].measure, &own) == 0);
			CHECK(decimals_compare(&found.numbers[set].value, &cuts[mask]) == 0);
			covered |= mask;
			count++;
		}
		CHECK(count == found.list.count);
		nsplit += count > 0 && (count > 1 || covered != all);
	}
	CHECK(nsplit > some_of(150));
}

/*
 * Teams, each hung on earlier ones by one edge too few. Only the last can be cut off at first, so a
 * pass for each layer would take quadratic time.
 */
static void
chains_of_teams_take_linear_work(void)
{
	for (int number = 0; number < 6; number++)
	{
		start_case(number);

		int size = (int[]){4, 7, 24}[number % 3];
		int nteams = (number < 3 ? 2000 : 40000) / size;
		Network graph = empty_network(nteams * size, 8 * nteams * size, false);

		for (int first = 0; first < nteams * size; first += size)
		{
			for (int i = 0; i < size; i++)
				for (int step = 1; step <= (size == 4 && i >= 2 ? 1 : 2); step++)
					add_edge(&graph, first + i, first + (i + step) % size, 1);
			for (int link = 0; first > 0 && link < 2; link++)
				add_edge(&graph, first + link, first - 1 - roll(LESSER(first, 30 * size)), 1);
		}

		Weighted edges = times(graph, (Decimal){1});

		host_counters = (HostCounters){0};

		SetList found = strong_components(&edges, &(Decimal){3}, ENGINE_AUTO, &(bool){0}).list;

		CHECK(found.count == nteams && host_counters.work < 1500 * (int64_t) graph.nedges);
		for (int set = 0; set < nteams; set++)
			for (int i = 0; i < size; i++)
				CHECK(found.sets[set].size == size &&
				      set_members(&found, set)[i] / size == set_members(&found, set)[0] / size);
	}
}

/* No side may split a strong set, whichever vertices are suspects. */
static void
peeling_keeps_strong_sets_whole(void)
{
	int npeeled = 0;

	for (int number = 0; number < 1500; number++)
	{
		start_case(number);

		int n = 30 + roll(100);
		Network network = empty_network(n, 12 * n, false);
		Weight threshold = 2 + roll(8);
		int *side_of = NEW_ARRAY(int, n);

		for (int edge = 0; edge < (2 + number % 3) * n; edge++)
			add_edge(&network, edge % n, (edge % n + 1 + roll(roll(9) > 0 ? 4 : n - 1)) % n,
			         1 + roll(3));

		SetList strong = strong_sets(&network, threshold);
		Graph *graph = graph_from_network(&network);

		for (int v = 0; v < n; v++)
			graph->to_sink[v] = roll(2);

		SetList sides = peel_light_sides(graph, threshold);

		CHECK(sides.nmembers == (size_t) n);
		for (int side = 0; side < sides.count; side++)
			for (int i = 0; i < sides.sets[side].size; i++)
				side_of[set_members(&sides, side)[i]] = side;
		for (int set = 0; set < strong.count; set++)
			for (int i = 1; i < strong.sets[set].size; i++)
				CHECK(side_of[set_members(&strong, set)[i]] ==
				      side_of[set_members(&strong, set)[0]]);
		npeeled += sides.count > 1 && strong.count > 0;
	}
	CHECK(npeeled > 200);
}

const Test connect_tests[] = {
	{"all_cuts_match_exhaustive_search", all_cuts_match_exhaustive_search},
	{"larger_cacti_have_their_counts", larger_cacti_have_their_counts},
	{"components_match_exhaustive_search", components_match_exhaustive_search},
	{"chains_of_teams_take_linear_work", chains_of_teams_take_linear_work},
	{"peeling_keeps_strong_sets_whole", peeling_keeps_strong_sets_whole},
	{NULL, NULL},
};
