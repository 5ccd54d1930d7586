/* A level that is stored has the arcs, and the costs, of the same level in plain arrays. */
#include "base/container/labels.h"
#include "base/store/arc_sorter.h"
#include "heuristic/multilevel/contraction.h"
#include "heuristic/multilevel/windows.h"
#include "support/samples.h"

#define NPARTS 5

/* The keys differ in any span of bits, and may share their high ones in long runs. */
static void
keys_sort_stably(void)
{
	for (int number = 0; number < 300; number++)
	{
		start_case(number);

		int count = roll(number % 10 == 0 ? 20000 : 300);
		uint64_t mask = random_mix(number) >> roll(64) << roll(64);
		uint64_t rare = random_mix(~number);
		uint64_t *keys = NEW_ARRAY(uint64_t, count);
		Keyed *entries = NEW_ARRAY(Keyed, count);

		for (int i = 0; i < count; i++)
		{
			keys[i] = (random_mix(roll(count)) & mask) ^ (roll(100) == 0 ? rare : 0);
			entries[i] = (Keyed){keys[i], i};
		}
		sort_keyed(entries, count);
		for (int i = 0; i < count; i++)
			CHECK(
				entries[i].key == keys[entries[i].item] &&
				(i == 0 || entries[i - 1].key < entries[i].key ||
			     (entries[i - 1].key == entries[i].key && entries[i - 1].item < entries[i].item)));
	}
}

static void
the_sorter_adds_up_each_pair(void)
{
	for (int number = 0; number < 60; number++)
	{
		start_case(number);

		/* The vertices are few, or spread over all that there may be. */
		int n = 1 + roll(40);
		int stride = number % 3 == 0 ? NETWORK_MAX_PINS / 2 / n : 1;
		ArcSorter sorter = arc_sorter_create(n * stride, (Room){1 << (10 + roll(11)), number % 2});
		Weight *sums = NEW_ZEROED(Weight, (size_t) n * n);
		int shift = roll(20);
		int last = -1;

		for (int count = roll(number % 4 == 0 ? 50 : 30000); count > 0; count--)
		{
			int pair = roll(n * n);
			Weight weight = (Weight) (1 + roll(1 << roll(28))) << shift;

			sums[pair] += weight;
			arc_sorter_add(&sorter, pair / n * stride, pair % n * stride, weight);
		}

		ArcFile *file = arc_sorter_finish(&sorter);

		for (RowReader row = rows_in_order(file); rows_next(&row); last = row.vertex)
			CHECK(row.vertex > last);
		for (RowReader row = rows_at_random(file, number); rows_next(&row);)
			for (int i = 0; i < row.count; i++)
			{
				Weight *sum = &sums[row.vertex / stride * n + row.arcs[i].head / stride];

				CHECK(*sum == row.arcs[i].weight &&
				      (i == 0 || row.arcs[i - 1].head < row.arcs[i].head));
				*sum = 0;
			}
		for (int pair = 0; pair < n * n; pair++)
			CHECK(sums[pair] == 0);
		arc_file_close(file);
		CHECK(files_open == 0);
	}
}

typedef struct Twins
{
	Level *plain;
	Level *stored;
	int *part;
} Twins;

static Twins
random_twins(int number)
{
	start_case(number);

	int n = 100 + roll(200);
	Network graph = empty_network(n, 40 * n, false);
	int *start = NEW_ARRAY(int, n);
	Twins twins = {.part = NEW_ARRAY(int, n)};

	for (int i = 0; i < 20 * n; i++)
		add_edge(&graph, i % n, roll(8) > 0 ? (i + roll(30)) % n : roll(n + 2), roll(9));
	for (int v = 0; v < n; v++)
	{
		start[v] = roll(NPARTS + 1) - 1;
		twins.part[v] = roll(20) > 0 ? v * NPARTS / n : roll(NPARTS + 1);
	}

	Weighted edges = with_true_weights(graph, number % NREACHES);
	DecimalList costs = random_decimals(n, 0, 5, number % NREACHES);
	Rules rules = rules_for_parts(NULL, n, NPARTS);
	WeightScale scale = weight_scale_create(in_batches(&edges), &costs, NO_CAP);
	LevelInput input = {whole(&edges),         &scale,
	                    identity_array(n),     &rules,
	                    NEW_ZEROED(Effort, 1), .start = number % 2 == 0 ? start : NULL,
	                    .move_costs = &costs};

	twins.plain = first_level(&input);
	input.edges = in_batches(&edges);
	input.room = (Room){20000 + roll(100000), number % 4 == 0};
	twins.stored = first_level(&input);
	CHECK(twins.stored->stored != NULL && level_size(twins.stored) == level_size(twins.plain));
	return twins;
}

static void
stored_levels_contract_as_plain_ones(void)
{
	int nloaded = 0;

	for (int number = 0; number < 60; number++)
	{
		Twins twins = random_twins(number);
		int n = twins.plain->n;
		int *label = NEW_ARRAY(int, n);

		for (int v = 0, most = 2 + roll(number % 2 == 0 ? 20 : n - 2); v < n; v++)
			label[v] = roll(most);

		int count = renumber_labels(label, n, n);
		Level *plain = level_contract(twins.plain, label, count);
		Level *stored = level_contract(twins.stored, label, count);

		CHECK(level_size(plain) == level_size(stored));
		CHECK(level_cost(plain, twins.part, NPARTS + 1) ==
		      level_cost(stored, twins.part, NPARTS + 1));
		nloaded += stored->stored == NULL;
		level_destroy(stored);
		level_destroy(twins.stored);
		CHECK(files_open == 0);
	}
	CHECK(nloaded > 20 && nloaded < 50);
}

static void
a_window_tells_what_moves_gain(void)
{
	int nwindows = 0;

	for (int number = 0; number < 60; number++)
	{
		Twins twins = random_twins(number);
		Windows windows = windows_start(twins.stored, twins.part, NPARTS, number);

		for (int *split; (split = windows_next(&windows)) != NULL; nwindows++)
		{
			Weight hidden = level_cost(twins.plain, twins.part, NPARTS + 1) -
			                level_cost(windows.window, split, NPARTS + 1);

			CHECK(level_would_fit(twins.stored, windows.end - windows.first,
			                      windows.window->first[windows.window->n]));
			for (int v = 0; v < windows.end - windows.first; v++)
				split[v] = roll(3) == 0 ? roll(NPARTS) : split[v];
			hidden += level_cost(windows.window, split, NPARTS + 1);
			windows_apply(&windows, split);
			CHECK(hidden == level_cost(twins.plain, twins.part, NPARTS + 1));
		}
	}
	CHECK(nwindows > 150);
}

const Test store_tests[] = {
	{"keys_sort_stably", keys_sort_stably},
	{"the_sorter_adds_up_each_pair", the_sorter_adds_up_each_pair},
	{"stored_levels_contract_as_plain_ones", stored_levels_contract_as_plain_ones},
	{"a_window_tells_what_moves_gain", a_window_tells_what_moves_gain},
	{NULL, NULL},
};
