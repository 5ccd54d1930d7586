/* Minimizers, extreme sets and frontiers on weights of every span, against exhaustive search. */
#include "exact/extreme/frontier.h"
#include "exact/extreme/true_extreme.h"
#include "support/samples.h"

#define FEW 7

typedef struct Sample
{
	int n;
	Reach reach;
	Weighted edges;
	const Decimal *values;
	Family *family;
	bool *feasible;
} Sample;

static Sample
start_sample(int number, bool hypergraph)
{
	start_case(number);

	Sample sample = {2 + roll(FEW - 1), number % NREACHES};

	sample.edges = with_true_weights(
		hypergraph ? random_hypergraph(sample.n) : random_graph(sample.n), sample.reach);
	sample.values = true_cut_table(&sample.edges);
	sample.family = random_small_family(sample.n, roll(2), &sample.feasible);
	return sample;
}

/* Whether `less` is under `more`; with `rounded`, by over the tie tolerance. */
static bool
clearly_under(const Decimal *less, const Decimal *more, bool rounded)
{
	Decimal gap = decimal_subtract(more, less);

	return gap.mantissa > 0 && (!rounded || less->mantissa == 0 ||
	                            decimal_magnitude(&gap) > decimal_magnitude(less) - 10);
}

/* The least value of a non-empty proper subset, or NULL. */
static const Decimal *
least_inside(const Sample *sample, Mask mask)
{
	const Decimal *least = NULL;

	for (Mask subset = (mask - 1) & mask; subset != 0; subset = (subset - 1) & mask)
		if (least == NULL || decimals_compare(&sample->values[subset], least) < 0)
			least = &sample->values[subset];
	return least;
}

static void
true_minimizers_match_exhaustive_search(void)
{
	for (int number = 0; number < 4500; number++)
	{
		Sample sample = start_sample(number, number % 4 == 0);
		Minimizers found = true_minimize(&sample.edges, roll(2), sample.family, roll(3));
		int nminimal = 0;

		for (int set = 0; set < found.sets.count; set++)
		{
			Mask mask = mask_of_set(&found.sets, set);

			CHECK(sample.feasible[mask] &&
			      decimals_compare(&sample.values[mask], &found.value) == 0);
		}
		for (Mask mask = 1; mask < 1u << sample.n; mask++)
		{
			const Decimal *inner = least_inside(&sample, mask);

			if (!sample.feasible[mask])
				continue;
			CHECK(found.sets.count > 0);
			CHECK(!clearly_under(&sample.values[mask], &found.value, found.rounded));
			nminimal += decimals_compare(&sample.values[mask], &found.value) == 0 &&
			            (inner == NULL || decimals_compare(inner, &found.value) > 0);
		}
		CHECK(found.sets.count == nminimal || (found.rounded && found.value.mantissa != 0));
	}
}

static void
check_hierarchy(const Sample *sample, const Hierarchy *found)
{
	bool listed[1 << FEW] = {0};

	for (int set = 0; set < found->list.count; set++)
	{
		Mask mask = mask_of_set(&found->list, set);
		const Decimal *inner = least_inside(sample, mask);
		int parent = -1;

		CHECK(!listed[mask] && sample->feasible[mask] && inner != NULL);
		CHECK(decimals_compare(&found->value[set], &sample->values[mask]) == 0);
		CHECK(clearly_under(&sample->values[mask], inner, false));
		CHECK(!clearly_under(&found->inner[set], inner, false));
		CHECK(!clearly_under(inner, &found->inner[set], found->rounded));
		listed[mask] = true;
		for (int other = found->list.count - 1; other > set; other--)
			if ((mask & ~mask_of_set(&found->list, other)) == 0)
				parent = other;
		CHECK(found->parent[set] == parent);
	}
	for (Mask mask = 1; mask < 1u << sample->n; mask++)
		CHECK(listed[mask] || !sample->feasible[mask] || (mask & (mask - 1)) == 0 ||
		      !clearly_under(&sample->values[mask], least_inside(sample, mask), found->rounded));
}

static void
true_extreme_sets_match_exhaustive_search(void)
{
	int nsets[NREACHES] = {0};

	for (int number = 0; number < 4500; number++)
	{
		Sample sample = start_sample(number, false);
		Hierarchy found = true_extreme_sets(&sample.edges, sample.family, roll(3));

		check_hierarchy(&sample, &found);
		nsets[sample.reach] += found.list.count;
	}
	CHECK(nsets[REACH_WIDE] > 500 && nsets[REACH_ENDLESS] > 500);
}

static void
check_frontier(const Sample *sample, const ValuedSets *found, bool rounded, const Decimal *totals)
{
	for (int row = 0; row < found->list.count; row++)
	{
		Mask mask = mask_of_set(&found->list, row);
		const SetNumbers *entry = &found->numbers[row];

		CHECK(sample->feasible[mask] && decimals_compare(&entry->measure, &totals[mask]) == 0);
		CHECK(decimals_compare(&entry->value, &sample->values[mask]) == 0);
		CHECK(row == 0 || (decimals_compare(&entry->measure, &entry[-1].measure) < 0 &&
		                   decimals_compare(&entry->value, &entry[-1].value) > 0));
	}
	for (Mask mask = 1; mask < 1u << sample->n; mask++)
	{
		bool matched = !sample->feasible[mask];

		for (int row = 0; row < found->list.count; row++)
			matched |= decimals_compare(&found->numbers[row].measure, &totals[mask]) <= 0 &&
			           !clearly_under(&sample->values[mask], &found->numbers[row].value, rounded);
		CHECK(matched);
	}
}

static void
frontiers_match_exhaustive_search(void)
{
	int nlong = 0;

	for (int number = 0; number < some_of(4500); number++)
	{
		Sample sample = start_sample(number, number % 4 == 0);
		DecimalList amounts = random_decimals(sample.n, 0, 4, roll(NREACHES));
		FrontierProblem problem = {&sample.edges, &amounts, (Condition *) sample.family->condition,
		                           sample.family->max_size == sample.n, compare_numbers};
		bool rounded;
		ValuedSets found = frontier_find(&problem, roll(3), &rounded);

		check_frontier(&sample, &found, rounded, total_table(&amounts));
		nlong += found.list.count > 2;
	}
	CHECK(nlong > some_of(300));
}

const Test true_cut_tests[] = {
	{"true_minimizers_match_exhaustive_search", true_minimizers_match_exhaustive_search},
	{"true_extreme_sets_match_exhaustive_search", true_extreme_sets_match_exhaustive_search},
	{"frontiers_match_exhaustive_search", frontiers_match_exhaustive_search},
	{NULL, NULL},
};
