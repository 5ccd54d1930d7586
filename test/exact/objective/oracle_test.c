/* Each kind of a caller's function against exhaustive search. */
#include <math.h>

#include "base/container/union_find.h"
#include "exact/objective/spot_check.h"
#include "support/samples.h"

#define AMPLE_ROOM ((int64_t) 1 << 30)

/* Whole numbers by mask, which the solver sees as `offset` + `unit` times them. */
typedef struct Table
{
	Objective base;
	FunctionKind kind;
	double *values;
	double *pairs; /* for a pairwise function: n x n weights */
	int pair_rule;
	double unit;
	double offset;
} Table;

static double *
random_cut_table(int n, bool with_outside)
{
	Network network = roll(2) ? random_graph(n) : random_hypergraph(n);

	for (int at = 0; !with_outside && at < network_first_pin(&network, network.nedges); at++)
		network.pins[at] = LESSER(network.pins[at], n - 1);
	return cut_table(&network);
}

static int
forest_size(const int *ends, Mask edges)
{
	int parent[SMALL];
	int size = 0;

	for (int v = 0; v < SMALL; v++)
		parent[v] = v;
	for (; edges != 0; edges >>= 1, ends += 2)
	{
		int root = find_root(parent, ends[0]);

		if ((edges & 1) && root != find_root(parent, ends[1]))
		{
			parent[root] = find_root(parent, ends[1]);
			size++;
		}
	}
	return size;
}

/* A cut, a graphic rank, coverage that counts to a cap, a signed modular part and a constant. */
static double *
random_submodular(int n)
{
	double *table = roll(3) == 0 ? random_cut_table(n, true) : NEW_ZEROED(double, 1u << n);
	int ends[2 * SMALL];
	int rank_weight = roll(3);
	int constant = roll(2) * (roll(2000) - 1000);

	for (int i = 0, nvertices = 1 + roll(n); i < 2 * n; i++)
		ends[i] = roll(nvertices);
	for (Mask mask = 0; mask < 1u << n; mask++)
		table[mask] += constant + rank_weight * forest_size(ends, mask);
	for (int i = roll(2 * n); i > 0; i--)
	{
		bool modular = roll(4) == 0;
		Mask covers = roll(1 << n) & (roll(2) ? roll(1 << n) : -1);
		int cap = modular ? n : 1 + roll(3) / 2;
		int weight = modular ? roll(41) - 20 : roll(5) == 0 ? roll(1000) : roll(3);

		for (Mask mask = 0; mask < 1u << n; mask++)
			table[mask] += weight * LESSER(__builtin_popcount(mask & covers), cap);
	}
	return table;
}

static double *
connectivity_table(const double *g, int n)
{
	Mask all = (1u << n) - 1;
	double *table = NEW_ARRAY(double, all + 1);

	for (Mask mask = 0; mask <= all; mask++)
		table[mask] = g[mask] + g[all ^ mask] - g[all] - g[0];
	return table;
}

/*
 * Crossing sets are neither single nor all but one, though their meet and join may be. So those may
 * be lowered at will, and a constant added to all. Neither keeps a function submodular.
 */
static void
keep_only_crossing_promise(double *values, int n, bool symmetric)
{
	Mask all = (1u << n) - 1;
	int shift = (roll(3) - 1) * roll(10000);

	for (Mask mask = 1; mask <= all; mask++)
		values[mask] += shift;
	for (int i = roll(2) * roll(n); i > 0; i--)
	{
		Mask single = 1u << roll(n);
		int drop = roll(6);

		values[single] -= drop;
		values[all ^ single] -= symmetric ? drop : 0;
	}
}

/* The sum or the greatest of the weights across, in a strictly rising but uneven measure. */
static double
pairwise_value(const Table *table, Mask a, Mask b)
{
	int n = table->base.nelements;
	double value = 0;

	for (int i = 0; i < n * n; i++)
		if ((a >> i / n & 1) && (b >> i % n & 1))
			value = table->pair_rule % 2 ? fmax(value, table->pairs[i]) : value + table->pairs[i];
	return table->pair_rule < 2 ? value : value * value * value - 50;
}

static Value
table_value(Objective *objective, const int *members, int count)
{
	const Table *table = (Table *) objective;

	CHECK(count > 0 || table->kind == KIND_CONNECTIVITY);
	CHECK(count < objective->nelements || table->kind != KIND_SYMMETRIC);
	return (Value){.real = table->offset + table->unit * table->values[mask_of(members, count)]};
}

static Value
table_between(Objective *objective, const int *a, int a_count, const int *b, int b_count)
{
	const Table *table = (Table *) objective;
	Mask left = mask_of(a, a_count);
	Mask right = mask_of(b, b_count);

	CHECK(left != 0 && right != 0 && (left & right) == 0);
	return (Value){.real = table->offset + table->unit * pairwise_value(table, left, right)};
}

static void
fill_pairwise(Table *table, int n)
{
	Mask all = (1u << n) - 1;

	table->pair_rule = roll(4);
	table->pairs = NEW_ZEROED(double, (size_t) n *n);
	for (int i = roll(3 * n), spread = 1 + roll(9); i > 0; i--)
	{
		int a = roll(n);
		int b = roll(n);

		table->pairs[a * n + b] = table->pairs[b * n + a] = 1 + roll(spread);
	}
	table->values = NEW_ARRAY(double, all + 1);
	for (Mask mask = 0; mask <= all; mask++)
		table->values[mask] = pairwise_value(table, mask, all ^ mask);
}

/* Integers, integers next to 2^53, or floats that round, of any size. */
static Table
random_table(int n, FunctionKind kind)
{
	bool exact = roll(2);
	Table table = {{.nelements = n, .exact = exact, .value = table_value, .between = table_between},
	               .kind = kind,
	               .unit = exact ? 1 : 0.1 * pow(10, roll(2) * (roll(401) - 200)),
	               .offset = exact ? (roll(3) - 1) * (0x1p53 - 0x1p30) : 0};

	if (kind == KIND_PAIRWISE)
		fill_pairwise(&table, n);
	else if (kind == KIND_CONNECTIVITY)
		table.values = random_submodular(n);
	else
	{
		table.values = kind == KIND_POSIMODULAR || roll(2)
		                   ? random_cut_table(n, kind == KIND_POSIMODULAR)
		                   : connectivity_table(random_submodular(n), n);
		keep_only_crossing_promise(table.values, n, kind == KIND_SYMMETRIC);
	}
	return table;
}

static void
check_kind(FunctionKind kind)
{
	for (int number = 0; number < some_of(20000); number++)
	{
		start_case(number);

		int n = 2 + roll(9);
		Table table = random_table(n, kind);
		bool *feasible;
		OracleRequest request = {.function = &table.base,
		                         .kind = kind,
		                         .family =
		                             random_small_family(n, kind == KIND_POSIMODULAR, &feasible),
		                         .only_one = roll(4) == 0,
		                         .room = roll(2) ? AMPLE_ROOM : roll(8000) - 1000};
		bool derived = kind == KIND_CONNECTIVITY;
		const double *values = derived ? connectivity_table(table.values, n) : table.values;

		CHECK(spot_check(&table.base, kind).property == NULL);
		for (request.engine = ORACLE_REFERENCE; request.engine <= ORACLE_CLUSTERS; request.engine++)
		{
			SetList answers = oracle_minimize(&request);

			for (int i = 0; i < answers.count; i++)
			{
				double *real = &answers.sets[i].value.real;

				*real = (*real - (derived ? 0 : table.offset)) / table.unit;
			}
			check_minimizers(&answers, n, values, feasible, request.only_one);
		}
	}
}

static void
symmetric_functions_match_exhaustive_search(void)
{
	check_kind(KIND_SYMMETRIC);
}

static void
posimodular_functions_match_exhaustive_search(void)
{
	check_kind(KIND_POSIMODULAR);
}

static void
pairwise_functions_match_exhaustive_search(void)
{
	check_kind(KIND_PAIRWISE);
}

static void
connectivities_match_exhaustive_search(void)
{
	check_kind(KIND_CONNECTIVITY);
}

static void
broken_promises_still_give_feasible_sets_and_true_values(void)
{
	for (int number = 0; number < some_of(10000); number++)
	{
		start_case(number);

		int n = 2 + roll(8);
		Table table = random_table(n, KIND_POSIMODULAR);
		bool *feasible;
		Family *family = random_small_family(n, true, &feasible);
		bool any_feasible = false;

		for (Mask mask = 1; mask < 1u << n; mask++)
		{
			table.values[mask] = roll(30);
			any_feasible |= feasible[mask];
		}

		SetList answers = oracle_minimize(&(OracleRequest){&table.base, KIND_POSIMODULAR, family,
		                                                   ORACLE_CLUSTERS, .room = AMPLE_ROOM});

		CHECK((answers.count > 0) == any_feasible);
		for (int i = 0; i < answers.count; i++)
		{
			CHECK(feasible[mask_of_set(&answers, i)]);
			CHECK(answers.sets[i].value.real ==
			      table_value(&table.base, set_members(&answers, i), answers.sets[i].size).real);
		}
	}
}

/* Each longer end of a path is cheaper by little more than the tolerance. */
static void
one_answer_keeps_up_with_small_gains(void)
{
	for (int step = 1; step <= 20; step++)
	{
		start_case(step);

		Table table = {{.nelements = SMALL, .value = table_value},
		               .values = NEW_ZEROED(double, 1u << SMALL),
		               .unit = 1};
		double gain = step * TIE_TOLERANCE / 10;

		for (Mask mask = 0; mask < 1u << SMALL; mask++)
			for (int i = 0; i < SMALL - 1; i++)
				table.values[mask] += ((mask ^ mask >> 1) >> i & 1) * (1 + gain * (SMALL - 2 - i));

		SetList answers = oracle_minimize(&(OracleRequest){&table.base, KIND_SYMMETRIC,
		                                                   family_create(SMALL - 1, NULL, true),
		                                                   ORACLE_CLUSTERS, true});

		CHECK(answers.count == 1 && answers.sets[0].value.real <= 1 + TIE_TOLERANCE);
	}
}

const Test oracle_tests[] = {
	{"symmetric_functions_match_exhaustive_search", symmetric_functions_match_exhaustive_search},
	{"posimodular_functions_match_exhaustive_search",
     posimodular_functions_match_exhaustive_search},
	{"pairwise_functions_match_exhaustive_search", pairwise_functions_match_exhaustive_search},
	{"connectivities_match_exhaustive_search", connectivities_match_exhaustive_search},
	{"broken_promises_still_give_feasible_sets_and_true_values",
     broken_promises_still_give_feasible_sets_and_true_values},
	{"one_answer_keeps_up_with_small_gains", one_answer_keeps_up_with_small_gains},
	{NULL, NULL},
};
