/*
 * Two vertices that no cut up to the bound separates within some of the edges are not separated by
 * one in the whole graph. So each batch is ordered together with what was kept, and only edges
 * between different classes stay. Those weigh at most the bound for each class (Nagamochi and
 * Ibaraki). Rules that need whole degrees, such as peeling, are left to the solver.
 *
 * Orderings see the weights rounded down, which can only miss a merge. The kept weights are exact.
 *
 * If the kept edges overflow, the rest of the pass only looks for merges. It keeps the edges among
 * the first few classes, since a dense part merges where a thin sample of the whole would not.
 */
#include "exact/thin/thinner.h"

#include "base/graph/graph.h"
#include "exact/engine/ordering.h"
#include "exact/engine/search.h"

/* Of the bound, in whole units. THINNER_MAX_EDGES such weights total under WEIGHT_LIMIT. */
#define BOUND_DIGITS 9

#define LEAST_BATCH 64

/* A weight that needs a DecimalList's `large` array takes the room of this many more edges. */
#define LARGE_WEIGHT_EDGES 3

#define PREFETCH_DISTANCE 16

static Ruler
ruler_for(const Decimal *bound, int exponent)
{
	Wide units;

	decimal_to_units(bound, exponent, &units);
	return (Ruler){exponent, (Weight) units + 1};
}

static inline Weight
units_of(Ruler ruler, const Decimal *weight)
{
	Wide units;

	decimal_to_units(weight, ruler.exponent, &units);
	return (Weight) LESSER(units, ruler.threshold);
}

static inline bool
is_heavy(const Thinner *thinner, const Decimal *weight)
{
	if (thinner->bound.mantissa == 0)
		return weight->mantissa > 0;
	return units_of(thinner->ruler, weight) == thinner->ruler.threshold;
}

static void
merge(Thinner *thinner, int a, int b)
{
	thinner->nmerges += find_root(thinner->parent, a) != find_root(thinner->parent, b);
	join_roots(thinner->parent, a, b);
}

static inline int64_t
load_of(const Thinner *thinner)
{
	return thinner->kept.network.nedges +
	       LARGE_WEIGHT_EDGES * (int64_t) thinner->kept.weights.nlarge;
}

static inline void
append_edge(Weighted *edges, int a, int b, const Decimal *weight)
{
	network_add_edge(&edges->network, a, b, 0);
	decimal_list_append(&edges->weights, weight);
}

static void
make_room(Weighted *edges, int capacity)
{
	edges->network.pins = host_resize(edges->network.pins, 2 * (size_t) capacity, sizeof(int));
	decimal_list_set_room(&edges->weights, capacity);
}

/* Both are roots. */
static inline bool
is_in_focus(Thinner *thinner, int a, int b)
{
	if (GREATER(a, b) < thinner->focus)
		return true;

	int hub = find_root(thinner->parent, thinner->hub);

	return thinner->focus > 0 && (a == hub || b == hub);
}

static void
merge_by_scan(Thinner *thinner)
{
	Network network = thinner->kept.network;
	int n = network.nvertices = thinner->nvertices;

	/*
	 * An ordering is faster under a small threshold, so its unit is no finer than the weights need.
	 */
	int last_place = decimal_list_exponent(&thinner->kept.weights);
	Ruler ruler = ruler_for(&thinner->bound, GREATER(thinner->ruler.exponent, last_place));

	network.weights = NEW_ARRAY(Weight, network.nedges);
	for (int edge = 0; edge < network.nedges; edge++)
	{
		Decimal weight = true_weight(&thinner->kept, edge);

		host_tick(1);
		network.weights[edge] = units_of(ruler, &weight);
	}

	Graph *graph = graph_from_network(&network);

	host_free(network.weights);

	Search search = {.sink = n, .threshold = ruler.threshold, .parent = identity_array(n + 1)};
	Ordering ordering = ordering_start(&search, graph->degree, NULL);

	host_counters.rounds++;
	for (int v; (v = ordering_next(&ordering)) >= 0;)
	{
		host_tick(1 + graph_arc_count(graph, v));
		for (int a = graph->first[v]; a < graph->first[v + 1]; a++)
			ordering_raise(&ordering, graph->arcs[a].head, graph->arcs[a].weight);
	}
	ordering_end(&ordering);
	graph_destroy(graph);
	for (int v = 0; v < n; v++)
	{
		host_tick_at(v);
		if (search.parent[v] != v)
			merge(thinner, v, search.parent[v]);
	}
	host_free(search.parent);
}

/* Puts each edge that is still wanted in the bucket of its lower root, with the higher second. */
static Buckets
edges_by_lower_class(Thinner *thinner)
{
	Network *network = &thinner->kept.network;
	int *lower = NEW_ARRAY(int, network->nedges);
	int *pins = network->pins;

	for (int edge = 0; edge < network->nedges; edge++, pins += 2)
	{
		int a = find_root(thinner->parent, pins[0]);
		int b = find_root(thinner->parent, pins[1]);

		host_tick(2);
		lower[edge] = a != b && is_in_focus(thinner, a, b) ? LESSER(a, b) : thinner->nvertices;
		pins[1] = GREATER(a, b);
	}

	Buckets buckets = buckets_by_label(lower, network->nedges, thinner->nvertices);

	host_free(lower);
	return buckets;
}

/* The edges from one class to the higher ones. */
typedef struct Fan
{
	int *place; /* by class: the index of the latest spoke to it, if that is still its head */
	struct Spoke
	{
		Decimal weight;
		int head;
	} * spokes;
	int count;
	size_t capacity;
} Fan;

/* A sum that would need memory of its own stays two edges. */
static void
add_spoke(Fan *fan, int head, Decimal weight)
{
	int place = fan->place[head];

	RESERVE(fan->spokes, fan->capacity, fan->count + 1);
	if (place < fan->count && fan->spokes[place].head == head)
	{
		Decimal sum = decimal_add(&fan->spokes[place].weight, &weight);

		if (sum.longer == NULL)
		{
			fan->spokes[place].weight = sum;
			return;
		}
		decimal_free(&sum);
	}
	fan->place[head] = fan->count;
	fan->spokes[fan->count++] = (struct Spoke){weight, head};
}

/* Drops the edges inside a class or out of focus, and adds up parallel ones. */
static void
combine_edges(Thinner *thinner)
{
	Buckets buckets = edges_by_lower_class(thinner);
	Fan fan = {NEW_ZEROED(int, thinner->nvertices)};
	Weighted combined = {0};

	make_room(&combined, buckets.first[thinner->nvertices]);
	for (int tail = 0; tail < thinner->nvertices; tail++)
	{
		host_tick(1);
		fan.count = 0;
		for (int at = buckets.first[tail]; at < buckets.first[tail + 1]; at++)
		{
			int edge = buckets.items[at];

			host_tick(4);
			add_spoke(&fan, thinner->kept.network.pins[2 * edge + 1],
			          true_weight(&thinner->kept, edge));
		}
		for (int i = 0; i < fan.count; i++)
		{
			host_tick(2);
			if (is_heavy(thinner, &fan.spokes[i].weight))
				merge(thinner, tail, fan.spokes[i].head);
			else
				append_edge(&combined, tail, fan.spokes[i].head, &fan.spokes[i].weight);
		}
	}
	buckets_free(&buckets);
	host_free(fan.place);
	host_free(fan.spokes);
	weighted_free(&thinner->kept);
	thinner->kept = combined;
}

/* An ordering sees the last one's merges as heavier edges, so it goes on while that pays. */
static void
thin_batch(Thinner *thinner)
{
	int64_t before;

	do
	{
		before = load_of(thinner);
		merge_by_scan(thinner);
		combine_edges(thinner);
	} while (load_of(thinner) < before - before / 8 && load_of(thinner) > thinner->nvertices / 16);
}

/* A batch is at least as large as what is kept, while the limit allows, so the work is linear. */
static void
start_batch(Thinner *thinner)
{
	if (load_of(thinner) >= thinner->max_edges - thinner->max_edges / 4)
		while (load_of(thinner) > thinner->max_edges / 2)
		{
			thinner->focus = LESSER(thinner->focus, thinner->nvertices);
			thinner->focus -= (thinner->focus + 7) / 8;
			combine_edges(thinner);
		}

	int64_t wanted = 2 * (load_of(thinner) + thinner->nvertices) + LEAST_BATCH;

	thinner->batch = (int) LESSER(wanted, thinner->max_edges);
	make_room(&thinner->kept, thinner->batch);
}

static int
member_of_largest_class(Thinner *thinner)
{
	int *size = NEW_ZEROED(int, thinner->nvertices);
	int largest = 0;

	for (int v = 0; v < thinner->nvertices; v++)
	{
		int root = find_root(thinner->parent, v);

		host_tick(1);
		if (++size[root] > size[largest])
			largest = root;
	}
	host_free(size);
	return largest;
}

void
thinner_start(Thinner *thinner, Decimal bound, int max_edges)
{
	thinner->bound = bound;
	thinner->ruler =
		ruler_for(&bound, (bound.mantissa != 0 ? decimal_magnitude(&bound) : 0) - BOUND_DIGITS);
	thinner->max_edges = max_edges;
	thinner->focus = INT_MAX;
	thinner->hub = member_of_largest_class(thinner);
	weighted_free(&thinner->kept);
	start_batch(thinner);
}

void
thinner_add(Thinner *thinner, const Weighted *edges, int nvertices)
{
	const int *pins = edges->network.pins;

	RESERVE(thinner->parent, thinner->vertex_capacity, nvertices + 1);
	for (; thinner->nvertices <= nvertices; thinner->nvertices++)
	{
		host_tick_at(thinner->nvertices);
		thinner->parent[thinner->nvertices] = thinner->nvertices;
	}
	for (int edge = 0; edge < edges->network.nedges; edge++, pins += 2)
	{
		for (int end = 0; end < 2 && edge + PREFETCH_DISTANCE < edges->network.nedges; end++)
			__builtin_prefetch(
				&thinner->parent[LESSER(pins[2 * PREFETCH_DISTANCE + end], nvertices)]);

		int a = find_root(thinner->parent, LESSER(pins[0], nvertices));
		int b = find_root(thinner->parent, LESSER(pins[1], nvertices));

		host_tick(2);
		if (a == b)
			continue;

		Decimal weight = true_weight(edges, edge);

		if (is_heavy(thinner, &weight))
			merge(thinner, a, b);
		else if (weight.mantissa != 0 && is_in_focus(thinner, a, b))
			append_edge(&thinner->kept, a, b, &weight);
		if (load_of(thinner) >= thinner->batch)
		{
			thin_batch(thinner);
			start_batch(thinner);
		}
	}
}

void
thinner_end_pass(Thinner *thinner)
{
	if (thinner->kept.network.nedges > 0)
		thin_batch(thinner);
}

Weighted
thinner_take_graph(Thinner *thinner)
{
	Weighted graph = thinner->kept;
	Decimal heavy = {1, thinner->ruler.exponent + BOUND_DIGITS};

	/* Integers stay integers, which need no copy in units. */
	if (heavy.exponent > 0 && heavy.exponent <= BOUND_DIGITS)
		heavy = (Decimal){powers_of_ten[heavy.exponent]};
	graph.network.nvertices = GREATER(thinner->nvertices - 1, 0);
	make_room(&graph, graph.network.nedges + thinner->nmerges);
	for (int v = 0; v < thinner->nvertices; v++)
	{
		host_tick(1);
		if (thinner->parent[v] != v)
			append_edge(&graph, find_root(thinner->parent, v), v, &heavy);
	}
	thinner->kept = (Weighted){0};
	thinner_destroy(thinner);
	return graph;
}

void
thinner_destroy(Thinner *thinner)
{
	host_free(thinner->parent);
	weighted_free(&thinner->kept);
	*thinner = (Thinner){0};
}
