/* A shape lists edges, each major or minor, and a weighting turns that into weights. */
#include "support/kinds.h"

#include <math.h>
#include <stdio.h>

#include "base/container/union_find.h"
#include "constraint/term/terms.h"
#include "exact/connect/gomory_hu.h"
#include "exact/connect/strong.h"
#include "exact/extreme/extreme.h"
#include "exact/flow/answers.h"

#define BASE 10000
#define SIZE_LIMIT 50
#define CLIQUE 8

typedef enum Weighting
{
	EQUAL,
	NEARLY_EQUAL,
	TWO_SCALES,
	RISING,
	HEAVY_TAILED,
	UNIFORM
} Weighting;

typedef struct Builder
{
	Network network;
	Weighting weighting;
} Builder;

static double
uniform(void)
{
	return (1 + roll(1 << 30)) / (double) (1 << 30);
}

static Weight
draw_weight(const Builder *builder, bool major)
{
	if (builder->weighting == NEARLY_EQUAL)
		return BASE + roll(BASE / 10);
	if (builder->weighting == UNIFORM)
		return 1 + roll(1000 * BASE);
	if (builder->weighting == TWO_SCALES)
		return major ? BASE : BASE / 1000;
	if (builder->weighting == RISING)
		return 100 * (Weight) BASE + builder->network.nedges;
	return builder->weighting == EQUAL ? BASE : (Weight) (BASE / pow(uniform(), 0.7));
}

static void
add_pins(Builder *builder, const int *pins, int count, Weight weight)
{
	Network *network = &builder->network;

	if (count == 2 && pins[0] == pins[1])
		return;
	memcpy(network->pins + network->first_pin[network->nedges], pins, count * sizeof(int));
	network->first_pin[network->nedges + 1] = network->first_pin[network->nedges] + count;
	network->weights[network->nedges++] = weight;
	for (int i = 0; i < count; i++)
		if (pins[i] != OUTSIDE_PIN)
			network->nvertices = GREATER(network->nvertices, pins[i] + 1);
}

static void
link_ends(Builder *builder, int a, int b, bool major)
{
	add_pins(builder, (int[]){a, b}, 2, draw_weight(builder, major));
}

/* The first axis is the major one. */
static void
add_lattice(Builder *builder, const int sides[3], bool wraps)
{
	for (int v = 0; v < sides[0] * sides[1] * sides[2]; v++)
		for (int axis = 0, step = 1; axis < 3; step *= sides[axis++])
			if (v / step % sides[axis] + 1 < sides[axis])
				link_ends(builder, v, v + step, axis == 0);
			else if (wraps)
				link_ends(builder, v, v - step * (sides[axis] - 1), axis == 0);
}

static void
ring(Builder *builder, int m)
{
	add_lattice(builder, (int[]){m, 1, 1}, true);
}

static void
grid(Builder *builder, int m)
{
	add_lattice(builder, (int[]){(int) sqrt(m / 2.0), (int) sqrt(m / 2.0), 1}, false);
}

static void
torus(Builder *builder, int m)
{
	add_lattice(builder, (int[]){(int) sqrt(m / 2.0), (int) sqrt(m / 2.0), 1}, true);
}

static void
cube(Builder *builder, int m)
{
	int side = (int) cbrt(m / 3.0);

	add_lattice(builder, (int[]){side, side, side}, true);
}

static void
ladder(Builder *builder, int m)
{
	add_lattice(builder, (int[]){m / 3, 2, 1}, false);
}

static void
wheel(Builder *builder, int m)
{
	ring(builder, m / 2);
	for (int v = 0; v < m / 2; v++)
		add_pins(builder, (int[]){v, m / 2}, 2, draw_weight(builder, false) / 2);
}

static void
band(Builder *builder, int m)
{
	for (int v = 0; v < m / 5; v++)
		for (int step = 1; step <= 5; step++)
			add_pins(builder, (int[]){v, v + step}, 2,
			         (Weight) ((double) draw_weight(builder, step < 3) * exp(-step * step / 8.0)));
}

static void
clique_tree(Builder *builder, int m)
{
	for (int first = 0; builder->network.nedges < m; first += CLIQUE)
	{
		for (int pair = 0; pair < CLIQUE * CLIQUE; pair++)
			if (pair / CLIQUE < pair % CLIQUE)
				link_ends(builder, first + pair / CLIQUE, first + pair % CLIQUE, true);
		for (int i = 0, parent = roll(1 + first / CLIQUE); first > 0 && i < CLIQUE; i++)
			link_ends(builder, first + i, LESSER(parent * CLIQUE, first - CLIQUE) + i, false);
	}
}

/* A point in each cell of a square, linked to those within a distance. */
static void
geometric(Builder *builder, int m)
{
	int side = (int) sqrt(m / 4.0);
	double *offsets = NEW_ARRAY(double, 2 * (size_t) side * side);

	for (int i = 0; i < 2 * side * side; i++)
		offsets[i] = uniform();
	for (int v = 0; v < side * side; v++)
		for (int near = 3; near < 15; near++)
		{
			int across = near % 5 - 2;
			int down = near / 5;
			int u = v + across + side * down;

			if (v % side + across < 0 || v % side + across >= side || u >= side * side)
				continue;

			double distance = hypot(across + offsets[u] - offsets[v],
			                        down + offsets[side * side + u] - offsets[side * side + v]);

			if (distance < 1.7)
				link_ends(builder, v, u, distance < 1);
		}
}

/* All pairs of points in three clusters, under a Gaussian kernel. */
static void
similarity(Builder *builder, int m)
{
	int n = (int) sqrt(2.0 * m);
	double *x = NEW_ARRAY(double, n);
	double *y = NEW_ARRAY(double, n);

	for (int v = 0; v < n; v++)
	{
		double radius = sqrt(-2 * log(uniform()));
		double angle = 2 * M_PI * uniform();

		x[v] = v % 3 * 6 + radius * cos(angle);
		y[v] = radius * sin(angle);
		for (int u = 0; u < v; u++)
			add_pins(builder, (int[]){u, v}, 2,
			         (Weight) (1e3 * (double) draw_weight(builder, true) *
			                   exp(-pow(hypot(x[u] - x[v], y[u] - y[v]), 2) / 2)));
	}
}

static void
regular(Builder *builder, int m)
{
	int n = m / 2;
	int *order = identity_array(n);

	for (int cycle = 0; cycle < 2; cycle++)
	{
		random_shuffle(&test_seed, order, n);
		for (int i = 0; i < n; i++)
			link_ends(builder, order[i], order[(i + 1) % n], cycle == 0);
	}
}

static void
power_law(Builder *builder, int m)
{
	for (int edge = 5; edge < m; edge++)
		link_ends(builder, edge / 5, (int) (pow(uniform(), 2) * floor(edge / 5.0 - 1)),
		          edge % 5 < 2);
}

static void
triples(Builder *builder, int m)
{
	for (int v = 0, n = 2 * m / 3; v < n; v++)
		add_pins(builder, (int[]){v, (v + 1) % n, (v + 2) % n}, 3,
		         draw_weight(builder, v % 2 == 0));
}

static void
random_nets(Builder *builder, int m)
{
	for (int net = 0, third = m / 18; net < 2 * m / 3; net++)
		add_pins(builder, (int[]){net % third, third + net * 7 % third, 2 * third + roll(third)}, 3,
		         draw_weight(builder, roll(2)));
}

static void
covered_ring(Builder *builder, int m)
{
	int n = 2 * m / 3;

	ring(builder, n);
	add_pins(builder, identity_array(n), n, draw_weight(builder, false) / 2);
}

static const struct
{
	const char *name;
	void (*add)(Builder *builder, int m);
	bool is_graph;
} shapes[NSHAPES] = {
	{"ring", ring, true},           {"grid", grid, true},
	{"torus", torus, true},         {"cube", cube, true},
	{"ladder", ladder, true},       {"wheel", wheel, true},
	{"band", band, true},           {"clique tree", clique_tree, true},
	{"geometric", geometric, true}, {"similarity", similarity, true},
	{"regular", regular, true},     {"power law", power_law, true},
	{"triples", triples},           {"random nets", random_nets},
	{"covered ring", covered_ring},
};

int kind_seed;

typedef struct Choices
{
	int shape;
	Weighting weighting;
	int limit;
	Call call;
} Choices;

static Choices
choices_of(int number)
{
	return (Choices){number / NCALLS / NLIMITS / NWEIGHTINGS,
	                 number / NCALLS / NLIMITS % NWEIGHTINGS, number / NCALLS % NLIMITS,
	                 number % NCALLS};
}

bool
kind_name(int number, char *name)
{
	const char *const weightings[] = {"equal",  "nearly equal", "two scales",
	                                  "rising", "heavy-tailed", "uniform"};
	const char *const limits[][NLIMITS] = {{"no limit", "count", "sum"},
	                                       {"forwards", "backwards", "from the middle"},
	                                       {"small demands", "large demands", "few supplies"},
	                                       {"weak", "middling", "strong"},
	                                       {"whole", "", ""}};
	const char *const calls[] = {"minimize",   "with costs", "extreme", "separate",
	                             "shortfalls", "components", "cut tree"};
	Choices choices = choices_of(number);

	snprintf(name, KIND_NAME_SIZE, "%s, %s, %s, %s", shapes[choices.shape].name,
	         weightings[choices.weighting],
	         limits[GREATER((int) choices.call - CALL_EXTREME, 0)][choices.limit],
	         calls[choices.call]);
	if (choices.call == CALL_CUT_TREE)
		return choices.limit == 0 && shapes[choices.shape].is_graph;
	return (choices.call != CALL_EXTREME && choices.call != CALL_COMPONENTS) ||
	       shapes[choices.shape].is_graph;
}

int
kind_number(const char *wanted)
{
	char name[KIND_NAME_SIZE];
	int number = 0;

	while (number < NKINDS && !(kind_name(number, name) && strcmp(name, wanted) == 0))
		number++;
	CHECK(number < NKINDS);
	return number;
}

static Condition *
limit_of(int limit, int n)
{
	if (limit < 2)
		return limit == 0 ? NULL : condition_size(SIZE_LIMIT);

	Wide *amounts = NEW_ARRAY(Wide, n + 1);

	for (int v = 0; v < n; v++)
		amounts[v] = 1 + roll(100);
	amounts[n] = (Wide) 50 * SIZE_LIMIT;
	return condition_term(sum_term(amounts, &amounts[n]));
}

Kind
kind_create(int number, int nedges)
{
	Choices choices = choices_of(number);
	size_t room = 4 * (size_t) nedges + 1000;

	start_case(kind_seed + choices.shape * UNIFORM + (int) choices.weighting);

	Kind kind = {.call = choices.call, .variant = choices.limit};
	Builder builder = {{.pins = NEW_ARRAY(int, 2 * room),
	                    .first_pin = NEW_ZEROED(int, room),
	                    .weights = NEW_ARRAY(Weight, room)},
	                   choices.weighting};

	kind_name(number, kind.name);
	shapes[choices.shape].add(&builder, nedges);
	for (int v = 0; kind.call == CALL_WITH_COSTS && v < builder.network.nvertices; v++)
		if (roll(2))
			add_pins(&builder, (int[]){v, OUTSIDE_PIN}, 2, BASE / 1000);
	kind.network = builder.network;
	if (shapes[choices.shape].is_graph)
		kind.network.first_pin = NULL;
	kind.family =
		family_create(kind.network.nvertices, limit_of(choices.limit, kind.network.nvertices),
	                  kind.call == CALL_WITH_COSTS);
	return kind;
}

SetList
kind_solve(Kind *kind, Engine engine)
{
	if (kind->call == CALL_EXTREME)
		return extreme_sets(&kind->network, kind->family, engine).list;
	return cut_minimize(&kind->network, false, kind->family, engine);
}

Weighted
weighted_of(const Network *network)
{
	Weighted edges = {*network, {network->nedges, network->nedges, network->weights}};

	edges.network.weights = NULL;
	return edges;
}

static Weight
mean_degree(const Network *network)
{
	Weight total = 0;

	for (int edge = 0; edge < network->nedges; edge++)
		total += network->weights[edge];
	return 2 * total / network->nvertices;
}

static void
separate_ends(const Kind *kind)
{
	Weighted edges = weighted_of(&kind->network);
	int last = kind->network.nvertices - 1;
	int ends[][2] = {{0, last}, {last, 0}, {last / 2, 0}};

	flow_separate(&(FlowInput){&edges}, (Chosen){&ends[kind->variant][0], 1},
	              (Chosen){&ends[kind->variant][1], 1});
}

/* Supply and demand are about even, so that flow has far to go. */
static void
find_shortfalls(const Kind *kind)
{
	Weighted edges = weighted_of(&kind->network);
	Weight unit = GREATER(mean_degree(&kind->network) / (kind->variant == 1 ? 4000 : 400000), 1);
	DecimalList demands = {0};

	for (int v = 0; v < kind->network.nvertices; v++)
	{
		int demand = kind->variant < 2 ? roll(2001) - 1000 : roll(500) > 0 ? 1000 : -500000;

		decimal_list_append(&demands, &(Decimal){(Wide) demand * unit});
	}
	flow_shortfalls(&edges, &demands);
}

static void
solve(void *opaque)
{
	Kind *kind = opaque;
	int n = kind->network.nvertices;

	if (kind->call == CALL_SEPARATE)
		separate_ends(kind);
	else if (kind->call == CALL_CUT_TREE)
		gomory_hu(&kind->network, identity_array(n), NEW_ARRAY(int, 2 * (size_t) n),
		          NEW_ARRAY(Wide, n));
	else if (kind->call == CALL_SHORTFALLS)
		find_shortfalls(kind);
	else if (kind->call == CALL_COMPONENTS)
		strong_sets(&kind->network,
		            (Wide) mean_degree(&kind->network) * (1 + kind->variant) / 4 + 1);
	else
		kind_solve(kind, ENGINE_AUTO);
}

double
kind_work(Kind *kind, double most)
{
	double size = network_first_pin(&kind->network, kind->network.nedges) / 2.0;

	return (double) work_of(solve, kind, (int64_t) (most * size)) / size;
}
