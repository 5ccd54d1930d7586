/* Seeded random graphs and families. */
#include "support/samples.h"

#include "constraint/term/planarity.h"
#include "constraint/term/shape.h"
#include "constraint/term/terms.h"

Network
empty_network(int nvertices, int max_pins, bool hypergraph)
{
	return (Network){.nvertices = nvertices,
	                 .pins = NEW_ARRAY(int, max_pins),
	                 .weights = NEW_ARRAY(Weight, max_pins),
	                 .first_pin = hypergraph ? NEW_ZEROED(int, max_pins + 1) : NULL};
}

void
add_edge(Network *network, int source, int target, Weight weight)
{
	if (source != target)
		network_add_edge(network, source, target, weight);
}

static void
add_planted_groups(Network *graph, int base, int spread)
{
	int n = graph->nvertices;

	for (int scale = 1, size = 2 + roll(n / 2 + 1); size >= 2;
	     size = size / (2 + roll(3)), scale += roll(3))
		for (int v = 0; v < n; v++)
			for (int i = roll(3); i >= 0; i--)
				add_edge(graph, v, LESSER(v - v % size + roll(size), n - 1),
				         (Weight) scale * (base + roll(spread)));
	for (int i = roll(n); i > 0; i--)
		add_edge(graph, roll(n), roll(n), roll(spread + 1));
}

Network
random_graph(int n)
{
	Network graph = empty_network(n, 100 * n, false);
	int base = roll(3) == 0 ? 20 : roll(2);
	int spread = roll(3) == 0 ? 1 + (base == 0) : 1 + roll(12);
	int stride = 2 + roll(n / 3 + 1);
	int kind = roll(6);

	if (kind < 3)
		add_planted_groups(&graph, base, spread);
	for (int v = 0; kind >= 3 && v < n; v++)
	{
		if (roll(20) > 0)
			add_edge(&graph, v, (v + 1) % n, base + (kind == 3 ? v : roll(spread)));
		if (kind > 3)
			add_edge(&graph, v, kind == 4 ? (v + stride) % n : roll(n), base + roll(spread));
	}
	for (int i = roll(2) * roll(n / 2 + 2); i > 0; i--)
		add_edge(&graph, roll(n), roll(2) ? OUTSIDE_PIN : n + roll(2), base + roll(spread));
	return graph;
}

Network
random_hypergraph(int n)
{
	Network network = empty_network(n, 40 * n, true);
	int reach = 2 + roll(n);
	int spread = 1 + roll(5);
	int nends = n + roll(2);
	int npins = 0;

	for (int i = roll(3 * n + 1); i > 0; i--)
	{
		int start = roll(nends);
		int first = npins;

		start -= roll(4) > 0 ? start % reach : 0;
		for (int v = start; v < LESSER(start + reach, nends) && npins < first + 5; v++)
			if (roll(reach) < 3)
				network.pins[npins++] = v;
		if (npins - first < 2)
			npins = first;
		else
		{
			network.weights[network.nedges++] = roll(8) == 0 ? 0 : 1 + roll(spread);
			network.first_pin[network.nedges] = npins;
		}
	}
	return network;
}

Decimal
random_scaled(Weight count, Reach reach)
{
	static const int steps[NREACHES] = {1, 11, 47};

	return (Decimal){count, steps[reach] * (roll(3) - 1) - (reach == REACH_ENDLESS) * roll(2) * 30};
}

DecimalList
random_decimals(int count, int least, int limit, Reach reach)
{
	DecimalList list = {0};

	for (int i = 0; i < count; i++)
	{
		Decimal entry = random_scaled(least + roll(limit - least), reach);

		decimal_list_append(&list, &entry);
	}
	return list;
}

Weighted
with_true_weights(Network network, Reach reach)
{
	Weighted edges = {network};

	for (int edge = 0; edge < network.nedges; edge++)
	{
		Decimal weight = random_scaled(network.weights[edge], reach);

		decimal_list_append(&edges.weights, &weight);
	}
	edges.network.weights = NULL;
	return edges;
}

static Wide *
random_amounts(int count, int limit)
{
	Wide *amounts = NEW_ARRAY(Wide, count);

	for (int i = 0; i < count; i++)
		amounts[i] = roll(limit);
	return amounts;
}

static int *
random_codes(int count, int limit)
{
	int *codes = NEW_ARRAY(int, count);

	for (int i = 0; i < count; i++)
		codes[i] = roll(limit);
	return codes;
}

Condition *
random_size_or_knapsack(int n)
{
	if (roll(2))
		return condition_size(roll(3) == 0 ? n : 1 + roll(n));
	return condition_term(sum_term(random_amounts(n, 10), random_amounts(1, 4 * n)));
}

typedef struct TableTerm
{
	Term base;
	const bool *feasible;
} TableTerm;

static bool
table_add(Term *term, void *state, int element)
{
	return ((TableTerm *) term)->feasible[*(Mask *) state |= 1u << element];
}

static bool
table_confirm(Term *term, const void *state, const int *members, int count)
{
	return ((TableTerm *) term)->feasible[mask_of(members, count)];
}

Family *
random_small_family(int n, bool allow_whole, bool **feasible)
{
	static const TermOps cheap = {.state_size = sizeof(Mask), .add = table_add};
	static const TermOps costly = {.confirm = table_confirm};
	Mask all = (1u << n) - 1;
	bool *table = NEW_ARRAY(bool, all + 1);
	int max_size = roll(2) ? n : 1 + roll(n);
	TableTerm term = {{.ops = roll(2) ? &cheap : &costly}, table};

	memset(table, true, all + 1);
	for (int i = roll(2) * roll(n + 1); i > 0; i--)
	{
		Mask forbidden = 0;

		for (int size = roll(5); size >= 0; size--)
			forbidden |= 1u << roll(n);
		for (Mask mask = 0; mask <= all; mask++)
			table[mask] &= (mask & forbidden) != forbidden;
	}
	*feasible = NEW_ARRAY(bool, all + 1);
	for (Mask mask = 0; mask <= all; mask++)
		(*feasible)[mask] =
			table[mask] && __builtin_popcount(mask) <= max_size && (allow_whole || mask != all);
	return family_create(n,
	                     condition_join(CONDITION_AND,
	                                    condition_term(host_copy(&term, 1, sizeof(term))),
	                                    condition_size(max_size)),
	                     allow_whole);
}

static Term *
random_builtin_term(int n, SimpleGraph *graph)
{
	static const TermOps *const shapes[] = {
		&clique_shape,    &max_degree_shape, &triangle_free_shape, &forest_shape,
		&bipartite_shape, &planar_shape,     &outerplanar_shape,   &series_parallel_shape};
	Wide *amounts = random_amounts(4 * n, 3);
	DecimalList *vectors = NEW_ZEROED(DecimalList, 1);

	for (int i = 0; i < 4 * n; i++)
		decimal_list_append(vectors, &(Decimal){.mantissa = amounts[i]});
	switch (roll(12))
	{
		case 0:
			return spread_term(amounts, amounts, n, 1);
		case 1:
			return distinct_term(random_codes(n, 12), NULL, 1 + roll(11));
		case 2:
			return count_per_term((Buckets){.items = random_codes(n, n)}, 1 + roll(2));
		case 3:
			return acyclic_term(random_codes(n, n), random_codes(n, n));
		case 4:
			return linear_term(vectors, 4);
		default:
			return shape_term(shapes[roll(planarity_available ? 8 : 5)], graph, roll(5));
	}
}

Condition *
random_builtin_terms(const Network *graph)
{
	SimpleGraph *simple = simple_graph_create(graph);
	Condition *condition = condition_term(random_builtin_term(graph->nvertices, simple));

	while (roll(2))
		condition =
			condition_join(roll(2) ? CONDITION_AND : CONDITION_OR, condition,
		                   roll(4) ? condition_term(random_builtin_term(graph->nvertices, simple))
		                           : random_size_or_knapsack(graph->nvertices));
	return condition;
}

ValuedSets
split_into_sets(const SplitRequest *request)
{
	Assignment found = find_split(request, NULL);

	return valued_parts(request->edges, request->by_id, found.part, found.nparts);
}

const EdgeStream *
whole(const Weighted *edges)
{
	EdgeStream stream = stream_of(edges);

	return host_copy(&stream, 1, sizeof(stream));
}

typedef struct Batches
{
	const Weighted *edges;
	int64_t npasses;
	int next;
	Weighted batch;
} Batches;

static const Weighted *
read_batch(void *source, int64_t index)
{
	Batches *batches = source;
	const Weighted *edges = batches->edges;
	int first = index == 0 ? 0 : batches->next;

	batches->npasses += index == 0;
	decimal_list_free(&batches->batch.weights);
	if (first == edges->network.nedges)
		return NULL;
	batches->next = first + 1 + roll(LESSER(edges->network.nedges - first, 500));
	batches->batch.network = (Network){.nedges = batches->next - first,
	                                   .pins = edges->network.pins + 2 * (size_t) first};
	for (int edge = first; edge < batches->next && edges->weights.count > 0; edge++)
	{
		Decimal weight = true_weight(edges, edge);

		decimal_list_append(&batches->batch.weights, &weight);
	}
	return &batches->batch;
}

const EdgeStream *
in_batches(const Weighted *graph)
{
	EdgeStream stream = {graph->network.nvertices, graph->network.nedges, NULL, read_batch,
	                     host_copy(&(Batches){graph}, 1, sizeof(Batches))};

	return host_copy(&stream, 1, sizeof(stream));
}

int64_t
passes_over(const EdgeStream *stream)
{
	return ((const Batches *) stream->source)->npasses;
}
