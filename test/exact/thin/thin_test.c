/* Thinning keeps each cut up to its bound, and so each answer, however little room it has. */
#include "base/number/degrees.h"
#include "exact/cut/true_cuts.h"
#include "exact/thin/degree_bound.h"
#include "exact/thin/passes.h"
#include "support/samples.h"

#define FEW 9

/* Clumps with many parallel edges, and a few edges between them. */
static Network
clumps(int n, int nedges)
{
	Network graph = empty_network(n, 2 * nedges, false);
	int size = 2 + roll(n);
	int spread = 1 + roll(6);
	int rarity = 2 + roll(nedges / 4 + 1);

	for (int i = 0; i < nedges; i++)
	{
		int v = roll(n);

		add_edge(&graph, v,
		         roll(rarity) > 0 ? LESSER(v - v % size + roll(size), n - 1) : roll(n + 2),
		         roll(10) > 0 ? 1 + roll(spread) : 0);
	}
	return graph;
}

static void
thinning_keeps_the_cheap_cuts(void)
{
	int nshrunk = 0;
	int nrepeated = 0;
	int nlowered = 0;

	for (int number = 0; number < some_of(4000); number++)
	{
		start_case(number);

		int n = 2 + roll(FEW - 1);
		Weighted edges = with_true_weights(clumps(n, 4 + roll(120)), number % NREACHES);
		const Decimal *cuts = true_cut_table(&edges);
		Decimal asked = cuts[roll(2) ? 1 << roll(n) : roll(1 << n)];
		Decimal bound = asked;
		const EdgeStream *stream = in_batches(&edges);
		Weighted thinned;

		if (!thin_in_passes(stream, &bound, 4 + roll(roll(2) ? 12 : 60), &thinned))
			continue;

		const Decimal *thinned_cuts = true_cut_table(&thinned);
		int order = decimals_compare(&bound, &asked);

		for (int mask = 0; mask < 1 << n; mask++)
			CHECK(decimals_compare(&cuts[mask], &bound) <= 0
			          ? decimals_compare(&thinned_cuts[mask], &cuts[mask]) == 0
			          : decimals_compare(&thinned_cuts[mask], &bound) > 0);
		CHECK(order <= 0);
		nshrunk += thinned.network.nedges < edges.network.nedges / 2;
		nrepeated += order == 0 && passes_over(stream) > 1;
		nlowered += order < 0;
	}
	CHECK(nshrunk > some_of(2000) && nrepeated > some_of(50) && nlowered > some_of(50));
}

static void
thinning_keeps_the_answers(void)
{
	int nexact = 0;

	for (int number = 0; number < some_of(500); number++)
	{
		start_case(number);

		int n = 10 + roll(150);
		Weighted edges = with_true_weights(
			roll(4) ? clumps(n, n * (2 + roll(30))) : random_graph(n), number % 2);
		Family *family = family_create(n, random_size_or_knapsack(n), roll(2));
		Degrees sums = {0};
		Decimal bound;
		Weighted thinned;

		degrees_cover(&sums, n);
		degrees_add_edges(&sums, &edges);

		DecimalList degrees = degrees_finish(&sums, n);
		bool has_answer = least_feasible_degree(&degrees, family, &bound);
		Minimizers expected = true_minimize(&edges, false, family, ENGINE_REFERENCE);

		CHECK(has_answer == (expected.sets.count > 0));
		CHECK(!has_answer || decimals_compare(&expected.value, &bound) <= 0);
		if (!has_answer || !thin_in_passes(in_batches(&edges), &bound, n * (2 + roll(8)), &thinned))
			continue;

		Minimizers found = true_minimize(&thinned, true, family, ENGINE_AUTO);
		bool is_exact = decimals_compare(&found.value, &bound) <= 0;

		CHECK(is_exact == (decimals_compare(&expected.value, &bound) <= 0));
		if (!is_exact)
			continue;
		nexact++;
		CHECK(decimals_compare(&found.value, &expected.value) == 0);

		/* The two solves had their own units. */
		for (int set = 0; set < found.sets.count; set++)
			found.sets.sets[set].value = expected.sets.sets[0].value;
		check_same_sets(&found.sets, &expected.sets);
	}
	CHECK(nexact > some_of(300));
}

/* A certificate for the bound would take 16 edges a vertex, and there is room for 6. */
static void
passes_grow_a_class_that_one_pass_cannot(void)
{
	start_case(0);

	int n = 2000;
	Weighted edges = {empty_network(n, 200 * n, false)};
	Decimal bound = {15};
	Weighted thinned;

	for (int i = 0; i < 100 * n; i++)
		add_edge(&edges.network, roll(n), roll(n), 1);

	const EdgeStream *stream = in_batches(&edges);

	host_counters = (HostCounters){0};
	CHECK(thin_in_passes(stream, &bound, 6 * n, &thinned));
	CHECK(bound.mantissa == 15 && thinned.network.nedges == n - 1);
	CHECK(passes_over(stream) > 1 && passes_over(stream) <= 4);
	CHECK(host_counters.work < 60 * (int64_t) edges.network.nedges);
}

const Test thin_tests[] = {
	{"thinning_keeps_the_cheap_cuts", thinning_keeps_the_cheap_cuts},
	{"thinning_keeps_the_answers", thinning_keeps_the_answers},
	{"passes_grow_a_class_that_one_pass_cannot", passes_grow_a_class_that_one_pass_cannot},
	{NULL, NULL},
};
