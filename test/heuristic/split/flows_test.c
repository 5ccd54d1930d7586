/* Corridors and their cuts, against every way to share out a corridor. */
#include "heuristic/split/refine/cutter.h"
#include "heuristic/split/search/finest.h"
#include "support/samples.h"

#define NPARTS 3
#define NVERTICES 36

typedef struct Bench
{
	Weighted edges;
	Rules rules;
	SplitRequest request;
	Model model;
	Effort effort;
	Penalties penalties;
	Partition partition;
	Corridor corridor;
} Bench;

/* The parts start even, and may each take `spare` more. Some cases have costs for moving. */
static Bench *
open_corridor(int number, int spare)
{
	start_case(number);

	Bench *bench = NEW_ZEROED(Bench, 1);
	int *part = identity_array(NVERTICES);
	int *start = NEW_ARRAY(int, NVERTICES);
	int *border = identity_array(NVERTICES);

	for (int v = 0; v < NVERTICES; v++)
	{
		part[v] %= NPARTS;
		start[v] = roll(NPARTS);
	}
	random_shuffle(&test_seed, part, NVERTICES);
	random_shuffle(&test_seed, border, NVERTICES);
	bench->edges = with_true_weights(
		roll(2) ? random_graph(NVERTICES) : random_hypergraph(NVERTICES), REACH_NARROW);
	bench->rules = rules_for_parts(condition_size(NVERTICES / NPARTS + spare), NVERTICES, NPARTS);
	bench->request = (SplitRequest){whole(&bench->edges),
	                                identity_array(NVERTICES),
	                                &bench->rules,
	                                NPARTS,
	                                .effort = 1,
	                                .metric = (Metric) roll(3),
	                                .start = roll(3) == 0 ? start : NULL,
	                                .nnamed = NPARTS};
	bench->model = model_create(&bench->request);

	MigrationCost migration = migration_cost_create(&bench->request);
	const Level *level = finest_create(&migration, &bench->model, NO_CAP, &bench->effort).level;

	bench->partition =
		partition_create(&bench->model, level, &bench->penalties, (Plan){part, NPARTS}, NULL);
	bench->corridor = corridor_create(&bench->partition);
	corridor_open(&bench->corridor, (int[]){0, 1}, border, 8 + roll(NVERTICES - 8));
	return bench;
}

static Weight
least_cost_within_limits(const Bench *bench, int most)
{
	const Corridor *corridor = &bench->corridor;
	int *part = host_copy(bench->partition.part, NVERTICES, sizeof(int));
	Weight least = WEIGHT_MAX;

	for (int choice = 0; choice < 1 << corridor->count; choice++)
	{
		int sizes[NPARTS] = {0};

		for (int node = 0; node < corridor->count; node++)
			part[corridor->vertices[node]] = choice >> node & 1;
		for (int v = 0; v < NVERTICES; v++)
			sizes[part[v]]++;

		Weight cost = level_cost(bench->partition.level, part, NPARTS);

		least = GREATER(sizes[0], sizes[1]) <= most ? LESSER(least, cost) : least;
	}
	return least;
}

static Weight
cost_after_cut(Bench *bench)
{
	Partition *partition = &bench->partition;
	Move moves[NVERTICES];
	int count = find_balanced_cut(&bench->corridor, (Budget){INT64_MAX}, moves);

	for (int i = 0; i < count; i++)
		partition_apply(partition, moves[i]);
	CHECK(partition_violation(partition) == 0 && partition->cost <= 0);
	return level_cost(partition->level, partition->part, NPARTS);
}

static void
a_cut_with_room_to_spare_is_the_cheapest(void)
{
	int ngained = 0;

	for (int number = 0; number < 150; number++)
	{
		Bench *bench = open_corridor(number, NVERTICES);
		Weight least = least_cost_within_limits(bench, NVERTICES);

		CHECK(cost_after_cut(bench) == least);
		ngained += bench->partition.cost < 0;
	}
	CHECK(ngained > 75);
}

/* That is NP-hard, so it need not be the cheapest. */
static void
a_cut_keeps_tight_limits(void)
{
	int nbound = 0;
	int ngained = 0;

	for (int number = 0; number < 600; number++)
	{
		int spare = number % 3;
		Bench *bench = open_corridor(number, spare);
		Weight least = least_cost_within_limits(bench, NVERTICES / NPARTS + spare);
		Weight before = level_cost(bench->partition.level, bench->partition.part, NPARTS);
		bool is_bound = least < before && least > least_cost_within_limits(bench, NVERTICES);
		Weight cost = cost_after_cut(bench);

		CHECK(cost >= least);
		nbound += is_bound;
		ngained += is_bound && cost < before;
	}
	CHECK(nbound > 100 && ngained > nbound / 2);
}

const Test corridor_tests[] = {
	{"a_cut_with_room_to_spare_is_the_cheapest", a_cut_with_room_to_spare_is_the_cheapest},
	{"a_cut_keeps_tight_limits", a_cut_keeps_tight_limits},
	{NULL, NULL},
};
