/* Splits and pockets: every promise on small inputs, and the bookkeeping on larger ones. */
#include "base/container/union_find.h"
#include "heuristic/multilevel/coarsen.h"
#include "heuristic/multilevel/gain_cache.h"
#include "heuristic/pocket/pockets.h"
#include "heuristic/split/search/split.h"
#include "support/samples.h"

#define FEW 8

typedef struct Sample
{
	int n;
	Weighted edges;
	const Decimal *cuts;
	bool *feasible;
	Rules rules;
} Sample;

static Network
random_network(int n)
{
	return roll(3) ? random_graph(n) : random_hypergraph(n);
}

static Sample
start_sample(int number)
{
	start_case(number);

	Sample sample = {2 + roll(FEW - 1)};

	sample.edges = with_true_weights(random_network(sample.n), number % NREACHES);
	sample.cuts = true_cut_table(&sample.edges);
	sample.rules =
		rules_create(random_small_family(sample.n, true, &sample.feasible)->condition, sample.n);
	return sample;
}

static void
splits_are_feasible_and_true(void)
{
	int nsplit = 0;

	for (int number = 0; number < 400; number++)
	{
		Sample sample = start_sample(number);
		bool possible = true;
		Mask seen = 0;

		for (int v = 0; v < sample.n; v++)
			possible &= sample.feasible[1u << v];
		if (!possible)
			continue;

		ValuedSets parts = split_into_sets(&(SplitRequest){
			whole(&sample.edges), identity_array(sample.n), &sample.rules, INT_MAX, false, 1});

		for (int set = 0; set < parts.list.count; set++)
		{
			Mask mask = mask_of_set(&parts.list, set);

			CHECK(mask != 0 && (mask & seen) == 0 && sample.feasible[mask]);
			CHECK(decimals_compare(&parts.numbers[set].value, &sample.cuts[mask]) == 0);
			seen |= mask;
		}
		CHECK(seen == (1u << sample.n) - 1);
		nsplit += parts.list.count > 1;
	}
	CHECK(nsplit > 50);
}

static void
check_no_sparser_subset(const Sample *sample, const Decimal *totals, Mask mask)
{
	for (Mask part = (mask - 1) & mask; part != 0; part = (part - 1) & mask)
	{
		SetNumbers numbers[2] = {{sample->cuts[mask], totals[mask]},
		                         {sample->cuts[part], totals[part]}};
		Decimal both = decimal_add(&sample->cuts[part], &sample->cuts[mask & ~part]);

		CHECK(sparsest_first(0, 1, numbers) <= 0);
		CHECK(decimals_compare(&both, &sample->cuts[mask]) != 0); /* connected */
	}
}

static void
pockets_keep_their_promises(void)
{
	int nfound = 0;

	for (int number = 0; number < 3000; number++)
	{
		Sample sample = start_sample(number);
		DecimalList amounts = random_decimals(sample.n, 0, 6, roll(1 + number % NREACHES));
		const Decimal *totals = total_table(&amounts);
		ValuedSets found = find_pockets(
			&(PocketsInput){&sample.edges, identity_array(sample.n), &sample.rules, &amounts});
		Mask seen = 0;

		for (int set = 0; set < found.list.count; set++)
		{
			Mask mask = mask_of_set(&found.list, set);

			CHECK(found.list.sets[set].size > 1 && (mask & seen) == 0 && sample.feasible[mask]);
			CHECK(decimals_compare(&found.numbers[set].value, &sample.cuts[mask]) == 0);
			CHECK(decimals_compare(&found.numbers[set].measure, &totals[mask]) == 0);
			CHECK(totals[mask].mantissa > 0 &&
			      decimals_compare(&totals[mask], &totals[(1u << sample.n) - 1 - mask]) <= 0);
			check_no_sparser_subset(&sample, totals, mask);
			seen |= mask;
		}
		nfound += found.list.count;
	}
	CHECK(nfound > 300);
}

static Level *
random_level(int number, int n, Rules *rules)
{
	start_case(number);

	Weighted edges = with_true_weights(random_network(n), REACH_NARROW);

	*rules = rules_create(NULL, n);

	WeightScale scale = weight_scale_create(whole(&edges), NULL, NO_CAP);

	return first_level(
		&(LevelInput){whole(&edges), &scale, identity_array(n), rules, NEW_ZEROED(Effort, 1)});
}

static void
the_gain_cache_tells_what_each_move_gains(void)
{
	const int n = 30;
	const int nbins = 4;

	for (int number = 0; number < 200; number++)
	{
		Rules rules;
		Level *level = random_level(number, n, &rules);
		Bins bins = bins_create(level, &rules, nbins, rules.limits, false);

		for (int v = 0; v < n; v++)
			bins_move(&bins, v, roll(1 + number % nbins));

		GainCache cache = gain_cache_create(level, bins.of, bins.count);

		for (int step = 0; step < 100; step++)
		{
			int v = roll(n);
			int from = bins.of[v];
			int to = (from + 1 + roll(nbins - 1)) % nbins;
			Weight expected = level_cost(level, bins.of, nbins) - connection_to(&cache, v, to) +
			                  cache.rows[v].own;

			bins_move(&bins, v, to);
			gain_cache_follow(&cache, v, from);
			CHECK(level_cost(level, bins.of, nbins) == expected);
		}
	}
}

static void
coarse_splits_cost_the_same_below(void)
{
	for (int number = 0; number < 200; number++)
	{
		Rules rules;
		Level *level = random_level(number, 60, &rules);
		Steps steps =
			coarsen(level, &(Coarsening){&rules, &(Wide){9}, .enough = 5, .seed = &test_seed});
		int *part = NEW_ARRAY(int, coarsest(&steps)->n);

		CHECK(steps.count > 1);
		for (int v = 0; v < coarsest(&steps)->n; v++)
			part[v] = roll(3);

		Weight cost = level_cost(coarsest(&steps), part, 3);

		while (steps.count > 1)
		{
			part = steps_descend(&steps, part);
			CHECK(level_cost(coarsest(&steps), part, 3) == cost);
		}
	}
}

static void
even_splits_have_every_part(void)
{
	for (int number = 0; number < 12; number++)
	{
		start_case(number);

		int n = number < 10 ? 20 + roll(60) : 1500;
		int nparts = 1 + roll(LESSER(n, 40));
		Weighted edges = with_true_weights(random_network(n), REACH_NARROW);
		Rules rules = rules_create(NULL, n);

		rules.limits[0] = (n + nparts - 1) / nparts;

		ValuedSets parts = split_into_sets(
			&(SplitRequest){whole(&edges), identity_array(n), &rules, nparts, true, 1});

		CHECK(parts.list.count == nparts);
		for (int set = 0; set < nparts; set++)
			CHECK(parts.list.sets[set].size <= rules.limits[0]);
	}
}

/* Sums over all pins and parts pass 64 bits here, which the sanitizers would see. */
static void
large_nets_in_many_parts(void)
{
	const int n = 5000;
	const int nparts = 128;

	start_case(0);

	Weighted edges = {{n, 50, NEW_ARRAY(int, (size_t) 50 * 300), NEW_ZEROED(int, 51)}};
	int *order = identity_array(n);
	Rules rules = rules_create(condition_size(40), n);

	for (int net = 0; net < 50; net++)
	{
		random_shuffle(&test_seed, order, n);
		memcpy(edges.network.pins + edges.network.first_pin[net], order, 300 * sizeof(int));
		edges.network.first_pin[net + 1] = edges.network.first_pin[net] + 300;
	}
	CHECK(
		split_into_sets(&(SplitRequest){whole(&edges), identity_array(n), &rules, nparts, true, 1})
			.list.count == nparts);
}

/* A path whose parts are windows of two ids, or hold two amounts of 40, in too few parts. */
static void
refusals_take_linear_work(void)
{
	for (int number = 0; number < 6; number++)
	{
		start_case(number);

		int n = (int[]){3, 2000, 20000}[number / 2];
		Weighted edges = {empty_network(n, 2 * n, false)};
		Wide *amounts = NEW_ARRAY(Wide, n + 1);
		int most = number % 2 == 0 ? 1 : n * 9 / 20;

		edges.network.weights = NULL;
		for (int v = 0; v < n; v++)
		{
			amounts[v] = number % 2 == 0 ? v : 40;
			if (v > 0)
				network_add_edge(&edges.network, v - 1, v, 0);
		}
		amounts[n] = 100;

		Term *term =
			number % 2 == 0 ? spread_term(amounts, amounts, n, 1) : sum_term(amounts, &amounts[n]);
		Rules rules = rules_create(condition_term(term), n);

		host_counters = (HostCounters){0};
		CHECK(split_into_sets(
				  &(SplitRequest){whole(&edges), identity_array(n), &rules, most, false, 1})
		          .list.count > most);
		CHECK(host_counters.work < 10000 * (int64_t) n + 300000);
	}
}

static void
search(void *request)
{
	find_split(request, NULL);
}

/* Each vertex is drawn to several parts. A few edges weigh 0. */
static Weighted
dense_graph(int n)
{
	Network graph = empty_network(n, n * n, false);

	for (int a = 0; a < n; a++)
		for (int b = 0; b < a; b++)
			if (roll(2) == 0)
				add_edge(&graph, a, b, roll(8) > 0);
	return with_true_weights(graph, REACH_NARROW);
}

/* Most loads are 0, and each has a range in each part. */
static SplitRequest
request_with_ranges(int n, int nparts)
{
	int nconstraints = 1 + roll(2);
	PartConstraint *constraints = NEW_ZEROED(PartConstraint, nconstraints);
	Condition *limits = condition_size(INT_MAX);
	Weighted edges = dense_graph(n);

	for (int i = 0; i < nconstraints; i++)
	{
		DecimalList *amounts = NEW_ZEROED(DecimalList, 1);
		Wide *units = NEW_ZEROED(Wide, n + 1);
		Decimal *least = NEW_ZEROED(Decimal, 1);
		int total = 0;

		for (int v = 0; v < n; v++)
		{
			total += (int) (units[v] = roll(2 + i) == 0);
			decimal_list_append(amounts, &(Decimal){units[v]});
		}
		units[n] = total / nparts + 2;
		least->mantissa = total >= nparts;
		limits = condition_join(CONDITION_AND, limits, condition_term(sum_term(units, &units[n])));
		constraints[i] = (PartConstraint){{QUANTITY_TOTAL, amounts}, .least = {least}};
	}

	Rules rules = rules_create(limits, n);

	return (SplitRequest){whole(host_copy(&edges, 1, sizeof(edges))),
	                      identity_array(n),
	                      host_copy(&rules, 1, sizeof(rules)),
	                      nparts,
	                      true,
	                      1,
	                      constraints,
	                      nconstraints};
}

static void
searches_end_under_loads_of_zero(void)
{
	const int64_t most = 20000000;

	for (int number = 0; number < 40; number++)
	{
		start_case(number);

		SplitRequest request = request_with_ranges(24 + roll(12), 3 + roll(3));

		CHECK(work_of(search, &request, most) < most);
	}
}

/* One net of all the vertices, many large nets, and hubs; in even parts, and in parts of a size. */
static void
wide_ties_in_many_parts_take_linear_work(void)
{
	const int n = 4000;
	const int nparts = 400;

	for (int number = 0; number < 6; number++)
	{
		start_case(number);

		int count = (int[]){1, 20, 3}[number / 2];
		bool has_hubs = number / 2 == 2;
		Weighted edges = {empty_network(n, 2 * count * n, !has_hubs)};
		Network *network = &edges.network;
		Rules rules = rules_create(condition_size(n / nparts), n);

		network->weights = NULL;
		for (int tie = 0, npins = 0; tie < count; tie++)
		{
			for (int v = count; v < n; v++)
				if (has_hubs)
					network_add_edge(network, tie, v, 1);
				else if (count == 1 || roll(5) == 0)
					network->pins[npins++] = v;
			if (!has_hubs)
				network->first_pin[++network->nedges] = npins;
		}

		SplitRequest request = {whole(&edges),   identity_array(n),
		                        &rules,          number % 2 == 0 ? nparts : INT_MAX,
		                        number % 2 == 0, 1};
		int64_t most = (int[]){15, 65, 28}[number / 2] * (int64_t) 1000000;

		CHECK(work_of(search, &request, most) < most);
	}
}

const Test partition_tests[] = {
	{"splits_are_feasible_and_true", splits_are_feasible_and_true},
	{"pockets_keep_their_promises", pockets_keep_their_promises},
	{"the_gain_cache_tells_what_each_move_gains", the_gain_cache_tells_what_each_move_gains},
	{"coarse_splits_cost_the_same_below", coarse_splits_cost_the_same_below},
	{"even_splits_have_every_part", even_splits_have_every_part},
	{"large_nets_in_many_parts", large_nets_in_many_parts},
	{"refusals_take_linear_work", refusals_take_linear_work},
	{"searches_end_under_loads_of_zero", searches_end_under_loads_of_zero},
	{"wide_ties_in_many_parts_take_linear_work", wide_ties_in_many_parts_take_linear_work},
	{NULL, NULL},
};
