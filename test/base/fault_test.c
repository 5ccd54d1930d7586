/*
 * Fails each allocation in turn, and cancels at each poll in turn. The sanitizers
 * then catch memory that the host could not free, such as the planarity library's.
 */
#include "base/number/degrees.h"
#include "constraint/term/planarity.h"
#include "constraint/term/shape.h"
#include "exact/extreme/extreme.h"
#include "exact/extreme/frontier.h"
#include "exact/extreme/true_extreme.h"
#include "exact/flow/answers.h"
#include "exact/objective/distance.h"
#include "exact/objective/information.h"
#include "exact/objective/oracle.h"
#include "exact/thin/degree_bound.h"
#include "exact/thin/passes.h"
#include "heuristic/multilevel/contraction.h"
#include "heuristic/multilevel/windows.h"
#include "support/samples.h"

#define VERTICES 14

static void
solve_cuts(void)
{
	Network graph = random_graph(VERTICES);
	Network hypergraph = random_hypergraph(VERTICES);
	Family *family = family_create(VERTICES, random_builtin_terms(&graph), false);
	Engine engine = current_case % 3;

	cut_minimize(&graph, false, family, engine);
	cut_minimize(&hypergraph, true, family, engine);
	extreme_sets(&graph, family, engine);
}

static void
solve_true_cuts(void)
{
	enum
	{
		FEW = 6
	};
	Weighted graph = with_true_weights(random_graph(FEW), current_case % NREACHES);
	DecimalList amounts = {0};

	for (int v = 0; v < FEW; v++)
		decimal_list_append(&amounts, &(Decimal){1, 20 * v});
	true_extreme_sets(&graph, family_create(FEW, NULL, false), ENGINE_AUTO);
	frontier_find(&(FrontierProblem){&graph, &amounts, NULL, false, compare_numbers}, ENGINE_AUTO,
	              &(bool){0});
}

static void
solve_flows(void)
{
	Weighted edges =
		with_true_weights(current_case % 2 ? random_hypergraph(VERTICES) : random_graph(VERTICES),
	                      current_case % NREACHES);
	DecimalList demands = random_decimals(VERTICES, -9, 30, current_case % NREACHES);
	Chosen first = {&(int){0}, 1};

	flow_separate(&(FlowInput){&edges}, first, (Chosen){&(int){1}, 1});
	flow_around(&(FlowInput){&edges, false, NULL, &(DecimalList){0}}, first,
	            family_create(VERTICES, random_size_or_knapsack(VERTICES), false));
	flow_shortfalls(&edges, &demands);
}

static void
solve_thinned(void)
{
	Weighted edges = with_true_weights(random_graph(VERTICES), current_case % NREACHES);
	Degrees sums = {0};
	Decimal bound;

	degrees_cover(&sums, VERTICES);
	degrees_add_edges(&sums, &edges);

	DecimalList degrees = degrees_finish(&sums, VERTICES);

	CHECK(least_feasible_degree(&degrees, family_create(VERTICES, NULL, false), &bound));
	bound = decimal_list_get(&degrees, roll(VERTICES));
	thin_in_passes(whole(&edges), &bound, VERTICES, &(Weighted){0});
}

/* Not even the vertices fit the room. */
static void
solve_stored(void)
{
	enum
	{
		FEW = 6
	};
	Weighted edges = with_true_weights(random_graph(FEW), REACH_NARROW);
	Rules rules = rules_create(NULL, FEW);
	WeightScale scale = weight_scale_create(in_batches(&edges), NULL, NO_CAP);
	int part[FEW] = {0, 0, 1, 1, 0, 1};
	Level *level =
		first_level(&(LevelInput){in_batches(&edges), &scale, identity_array(FEW), &rules,
	                              &(Effort){0}, .room = {1000, current_case % 2}});
	Windows windows = windows_start(level, part, 2, 0);

	level_contract(level, part, 2);
	for (int *split; (split = windows_next(&windows)) != NULL;)
		windows_apply(&windows, split);
}

/* The whole of K3,3 has few enough edges to need the library. */
static void
solve_with_planarity(void)
{
	static const TermOps *const shapes[] = {&planar_shape, &outerplanar_shape,
	                                        &series_parallel_shape};
	Network graph = empty_network(6, 18, false);

	for (int edge = 0; edge < 9; edge++)
		add_edge(&graph, edge / 3, 3 + edge % 3, 1);

	Term *term = shape_term(planarity_available ? shapes[current_case % 3] : &forest_shape,
	                        simple_graph_create(&graph), 0);
	SetList answers =
		cut_minimize(&graph, false, family_create(6, condition_term(term), true), ENGINE_AUTO);

	CHECK(answers.count == 6);
}

static void
solve_other_objectives(void)
{
	enum
	{
		ROWS = 12,
		COLUMNS = 5
	};
	Family *family = family_create(COLUMNS, random_size_or_knapsack(COLUMNS), false);
	Network path = empty_network(COLUMNS, 2 * COLUMNS, false);
	const Wide lengths[COLUMNS] = {3, 1, 4, 1};
	int codes[ROWS * COLUMNS];
	double cells[ROWS * COLUMNS];
	GaussianFault fault;
	int column;

	for (int i = 0; i < ROWS * COLUMNS; i++)
		cells[i] = codes[i] = roll(9);
	for (int v = 1; v < COLUMNS; v++)
		add_edge(&path, v - 1, v, 1);

	Model *discrete = discrete_model(codes, ROWS, COLUMNS);

	clusters_minimize(discrete, family, true, 1000);
	oracle_minimize(
		&(OracleRequest){&discrete->base, KIND_SYMMETRIC, family, ORACLE_CLUSTERS, .room = 1000});
	clusters_minimize(gaussian_model(cells, ROWS, COLUMNS, &fault, &column), family, false, 1000);
	distance_minimize(&path, lengths, family, current_case % 2);
}

static void
inject_everywhere(Fault fault, int ncases)
{
	void (*const bodies[])(void) = {
		solve_cuts,   solve_true_cuts,      solve_flows,           solve_thinned,
		solve_stored, solve_with_planarity, solve_other_objectives};

	for (size_t body = 0; body < sizeof(bodies) / sizeof(bodies[0]); body++)
		for (int number = 0; number < ncases; number++)
		{
			int64_t nth = 0;

			do
				start_case(number);
			while (run_with_fault(bodies[body], fault, ++nth));
			CHECK(nth > 20);
		}
}

static void
each_allocation_may_fail(void)
{
	inject_everywhere(FAULT_ALLOCATION, some_of(18));
}

static void
each_poll_may_cancel(void)
{
	inject_everywhere(FAULT_CANCEL, 3);
}

const Test fault_tests[] = {
	{"each_allocation_may_fail", each_allocation_may_fail},
	{"each_poll_may_cancel", each_poll_may_cancel},
	{NULL, NULL},
};
