/* Directed cuts against exhaustive search, and the work that they take. */
#include "exact/flow/bottleneck.h"
#include "support/samples.h"

#define FEW_NODES 10
#define MOST_ARCS 80

/* Between nodes. Where vertices are split, v is entered at 2v and left at 2v + 1. */
typedef struct Sample
{
	Weighted edges;
	DecimalList backward;
	DecimalList passage;
	int terminals[FEW_NODES];
	Directed input;
	int shift;
	Mask given;
	Mask barred;
	CutArc arcs[MOST_ARCS];
	int narcs;
} Sample;

static Decimal
draw_capacity(DecimalList *list, Reach reach)
{
	Decimal capacity = roll(10) == 0 ? UNCUTTABLE : random_scaled(roll(5), reach);

	decimal_list_append(list, &capacity);
	return capacity;
}

static void
draw_edges(Sample *sample, Reach reach)
{
	int n = sample->input.nvertices;
	int shift = sample->shift;
	int nedges = roll(LESSER(6 * n, (MOST_ARCS - n) / 2));
	bool is_weighted = roll(8) > 0;
	const DecimalList *backs[] = {NULL, NULL, &sample->backward, &sample->edges.weights};

	sample->input.backward = backs[roll(4)];
	sample->edges.network = empty_network(n, 2 * nedges + 2, false);
	for (int edge = 0; edge < nedges; edge++)
	{
		int a = roll(n);
		int b = (a + 1 + roll(n - 1)) % n;
		Decimal capacity =
			is_weighted ? draw_capacity(&sample->edges.weights, reach) : (Decimal){1};

		network_add_edge(&sample->edges.network, a, b, 0);
		sample->arcs[sample->narcs++] = (CutArc){edge, (a << shift) + shift, b << shift, capacity};
		if (sample->input.backward == &sample->backward)
			capacity = draw_capacity(&sample->backward, reach);
		if (sample->input.backward != NULL)
			sample->arcs[sample->narcs++] =
				(CutArc){edge, (b << shift) + shift, a << shift, capacity};
	}
}

/* The sources are the first vertices, and the sinks the last. */
static void
draw_sample(Sample *sample, Reach reach)
{
	int shift = sample->shift = roll(2);
	int n = 2 + roll((FEW_NODES >> shift) - 1);
	int nsources = 1 + (n > 2 && roll(3) == 0);
	int nsinks = 1 + (n > 3 && roll(3) == 0);
	int nlimited = n - roll(2);

	sample->input = (Directed){&sample->edges, .passage = shift ? &sample->passage : NULL,
	                           .nvertices = n, .sources = {sample->terminals, nsources},
	                           .sinks = {sample->terminals + n - nsinks, nsinks}};
	draw_edges(sample, reach);
	for (int v = 0; v < n; v++)
	{
		Decimal capacity = v < nlimited ? draw_capacity(&sample->passage, reach) : UNCUTTABLE;
		bool is_lone = (v == 0 && nsources == 1) || (v == n - 1 && nsinks == 1);

		sample->terminals[v] = v;
		sample->given |= (Mask) (v < nsources) << (v << shift);
		sample->barred |= (Mask) (v >= n - nsinks) << ((v << shift) + shift);
		if (shift)
			sample->arcs[sample->narcs++] =
				(CutArc){NO_EDGE, 2 * v, 2 * v + 1, is_lone ? UNCUTTABLE : capacity};
	}
}

static bool
leaves(const CutArc *arc, Mask side)
{
	return (side >> arc->tail & 1) && !(side >> arc->head & 1) && arc->capacity.mantissa != 0;
}

/* 0 if no cut is finite. A subset has a lower mask, so it wins ties. */
static Mask
smallest_cheapest_side(const Sample *sample)
{
	Mask best = 0;
	Decimal least = {0};

	for (Mask side = 0; side < 1u << (sample->input.nvertices << sample->shift); side++)
	{
		bool is_finite = (side & sample->given) == sample->given && (side & sample->barred) == 0;
		Decimal value = {0};

		for (const CutArc *arc = sample->arcs; is_finite && arc < sample->arcs + sample->narcs;
		     arc++)
			if (leaves(arc, side))
			{
				is_finite = arc->capacity.mantissa > 0;
				value = decimal_add(&value, &arc->capacity);
			}
		if (is_finite && (best == 0 || decimals_compare(&value, &least) < 0))
		{
			best = side;
			least = value;
		}
	}
	return best;
}

static int
count_listings(const Bottleneck *found, const CutArc *arc, int shift)
{
	int count = 0;

	for (size_t i = 0; i < found->narcs; i++)
		count += found->arcs[i].edge == arc->edge && found->arcs[i].tail == arc->tail >> shift &&
		         found->arcs[i].head == arc->head >> shift &&
		         decimals_compare(&found->arcs[i].capacity, &arc->capacity) == 0;
	return count;
}

static void
check_path(const Sample *sample, const Bottleneck *found)
{
	CHECK(found->path[0] < sample->input.sources.count);
	CHECK(found->path[found->path_length - 1] >= sample->input.sinks.vertices[0]);
	for (int i = 1; i < found->path_length; i++)
	{
		bool is_tied = false;

		for (const CutArc *arc = sample->arcs; arc < sample->arcs + sample->narcs; arc++)
			is_tied |= arc->tail >> sample->shift == found->path[i - 1] &&
			           arc->head >> sample->shift == found->path[i] && arc->capacity.mantissa < 0;
		CHECK(is_tied);
	}
}

static void
bottlenecks_match_exhaustive_search(void)
{
	int ngrown = 0;
	int npaths = 0;

	for (int number = 0; number < some_of(60000); number++)
	{
		Sample sample = {0};

		start_case(number);
		draw_sample(&sample, number % NREACHES);

		Mask best = smallest_cheapest_side(&sample);
		Bottleneck found = find_bottleneck(&sample.input);
		size_t nlisted = 0;

		CHECK((found.path != NULL) == (best == 0));
		if (found.path != NULL)
			check_path(&sample, &found);
		for (const CutArc *arc = sample.arcs; arc < sample.arcs + sample.narcs; arc++)
		{
			CHECK(count_listings(&found, arc, sample.shift) == leaves(arc, best));
			nlisted += leaves(arc, best);
		}
		CHECK(nlisted == found.narcs);
		npaths += best == 0;
		ngrown += nlisted > 0 && best != sample.given;
	}
	CHECK(ngrown > some_of(15000) && npaths > some_of(1500));
}

static void
add_arc(Weighted *edges, int tail, int head, int capacity)
{
	network_add_edge(&edges->network, tail, head, 0);
	decimal_list_append(&edges->weights, &(Decimal){capacity});
}

/* Each way of each edge is a row. There is room for a few more, and for two more vertices. */
static Weighted
two_way_torus(int side)
{
	int n = side * side;
	Weighted edges = {empty_network(n + 2, 8 * n + 16, false)};

	for (int v = 0; v < n; v++)
		for (int axis = 0; axis < 2; axis++)
		{
			int other = axis == 0 ? (v + side) % n : v - v % side + (v + 1) % side;

			add_arc(&edges, v, other, 1 + roll(100));
			add_arc(&edges, other, v, 1 + roll(100));
		}
	return edges;
}

/* Two vertices lie upstream or downstream of all the rest, which then needs no network. */
static void
few_relevant_nodes_take_few_passes(void)
{
	for (int end = 0; end < 2; end++)
	{
		start_case(end);

		int n = 200 * 200;
		Weighted edges = two_way_torus(200);
		int pair[] = {n + end, n + 1 - end};
		int inner[] = {n + 1, 0};
		Directed input = {&edges, .nvertices = n + 2, .sources = {&pair[0], 1},
		                  .sinks = {&pair[1], 1}};

		add_arc(&edges, pair[0], pair[1], 7);
		add_arc(&edges, end == 0 ? n : 0, end == 0 ? 0 : n, 9);
		add_arc(&edges, inner[end], inner[1 - end], 9);
		host_counters = (HostCounters){0};

		Bottleneck found = find_bottleneck(&input);

		CHECK(found.narcs == 1 && found.arcs[0].capacity.mantissa == 7);
		CHECK(host_counters.work < 6 * (int64_t) edges.network.nedges);
	}
}

/* The first search ends at once, and what the cut traps must not flood the nodes that it left. */
static void
near_terminals_take_linear_work(void)
{
	for (int number = 0; number < 20; number++)
	{
		start_case(number);

		int n = 200 * 200;
		Weighted edges = two_way_torus(200);
		DecimalList passage = {0};

		for (int v = 0; v < n; v++)
			decimal_list_append(&passage, &(Decimal){1 + roll(100)});
		host_counters = (HostCounters){0};
		CHECK(
			find_bottleneck(&(Directed){&edges, NULL, &passage, n, {&(int){0}, 1}, {&(int){1}, 1}})
				.narcs > 0);
		CHECK(host_counters.work < 27 * (int64_t) edges.network.nedges);
	}
}

/*
 * Augmenting paths, by sweeps over arcs whose twins are their neighbours. Returns the value, and
 * leaves a `parent` to what the source still reaches.
 */
static int64_t
plain_flow(const Network *arcs, int64_t *spare, int source, int sink, int *parent)
{
	for (int64_t total = 0;;)
	{
		int64_t amount = INT64_MAX;
		bool has_grown = true;

		memset(parent, -1, arcs->nvertices * sizeof(int));
		parent[source] = 0;
		while (has_grown && parent[sink] < 0)
		{
			has_grown = false;
			for (int a = 0; a < 2 * arcs->nedges; a++)
				if (spare[a] > 0 && parent[arcs->pins[a]] >= 0 && parent[arcs->pins[a ^ 1]] < 0)
				{
					parent[arcs->pins[a ^ 1]] = a;
					has_grown = true;
				}
		}
		if (parent[sink] < 0)
			return total;
		for (int v = sink; v != source; v = arcs->pins[parent[v]])
			amount = LESSER(amount, spare[parent[v]]);
		for (int v = sink; v != source; v = arcs->pins[parent[v]])
		{
			spare[parent[v]] -= amount;
			spare[parent[v] ^ 1] += amount;
		}
		total += amount;
	}
}

/* A wave only runs into debt on more nodes than exhaustive search allows. */
static void
near_terminals_match_augmenting_paths(void)
{
	for (int number = 0; number < some_of(2000); number++)
	{
		start_case(number);

		int side = 8 + roll(16);
		int n = side * side;
		Weighted edges = two_way_torus(side);
		Network split = empty_network(2 * n, 10 * n, false);
		int64_t *spare = NEW_ZEROED(int64_t, 10 * (size_t) n);
		int *parent = NEW_ARRAY(int, 2 * (size_t) n);
		DecimalList passage = {0};

		for (int v = 0; v < n; v++)
		{
			decimal_list_append(&passage, &(Decimal){1 + roll(100)});
			spare[2 * (size_t) split.nedges] = passage.mantissas[v];
			network_add_edge(&split, 2 * v, 2 * v + 1, 0);
		}
		for (int pin = 0; pin < 8 * n; pin += 2)
		{
			const int *pins = edges.network.pins + pin;

			spare[2 * (size_t) split.nedges] = (int64_t) true_weight(&edges, pin / 2).mantissa;
			network_add_edge(&split, 2 * pins[0] + 1, 2 * pins[1], 0);
		}

		int64_t rest = plain_flow(&split, spare, 1, 2, parent);
		Bottleneck found =
			find_bottleneck(&(Directed){&edges, NULL, &passage, n, {&(int){0}, 1}, {&(int){1}, 1}});

		for (const CutArc *arc = found.arcs; arc < found.arcs + found.narcs; arc++)
		{
			int is_edge = arc->edge != NO_EDGE;

			CHECK(parent[2 * arc->tail + is_edge] >= 0 && parent[2 * arc->head + !is_edge] < 0);
			rest -= (int64_t) arc->capacity.mantissa;
		}
		CHECK(rest == 0);
	}
}

const Test bottleneck_tests[] = {
	{"bottlenecks_match_exhaustive_search", bottlenecks_match_exhaustive_search},
	{"few_relevant_nodes_take_few_passes", few_relevant_nodes_take_few_passes},
	{"near_terminals_take_linear_work", near_terminals_take_linear_work},
	{"near_terminals_match_augmenting_paths", near_terminals_match_augmenting_paths},
	{NULL, NULL},
};
