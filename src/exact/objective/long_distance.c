/*
 * Distances whose lengths are decimals. Those that fit 37 digits go to distance.c as whole
 * units. For the others, the same tree is grown in exact arithmetic, which is many times
 * slower, and the ranks of its edges' lengths serve in their place.
 */
#include "base/container/union_find.h"
#include "exact/objective/distance.h"

#define HEAP_KEY Decimal
#define HEAP_BELOW(a, b) (decimals_compare(&(a), &(b)) > 0)
#include "base/container/heap_template.h"

#define UNREACHED (-1)

typedef struct Explorer
{
	const Weighted *graph;
	Buckets incidence;
	Heap heap;
	Decimal *distance; /* by vertex; owns its digits */
} Explorer;

static void
relax(Explorer *explorer, int vertex, int edge)
{
	const Network *network = &explorer->graph->network;
	const int *pins = network->pins + network_first_pin(network, edge);
	int head = pins[pins[0] == vertex];
	Decimal *known = &explorer->distance[head];

	host_tick(8);
	if (known->mantissa != UNREACHED && explorer->heap.place[head] == 0)
		return;

	Decimal length = true_weight(explorer->graph, edge);
	Decimal spare = decimal_add(&explorer->distance[vertex], &length);

	if (known->mantissa == UNREACHED || decimals_compare(&spare, known) < 0)
	{
		Decimal shorter = spare;

		spare = *known;
		*known = shorter;
		heap_raise(&explorer->heap, head, shorter);
	}
	decimal_free(&spare);
}

static void
explore_from(Explorer *explorer, int source)
{
	const Buckets *incidence = &explorer->incidence;

	for (int v = 0; v < explorer->graph->network.nvertices; v++)
	{
		decimal_free(&explorer->distance[v]);
		explorer->distance[v].mantissa = v == source ? 0 : UNREACHED;
	}
	heap_raise(&explorer->heap, source, explorer->distance[source]);
	while (explorer->heap.count > 0)
	{
		int v = heap_pop(&explorer->heap);

		for (int at = incidence->first[v]; at < incidence->first[v + 1]; at++)
			relax(explorer, v, incidence->items[at]);
	}
}

/* Prim's algorithm. `lengths` gets, by vertex, that of the edge that brought it in. */
static TreeEdge *
grow_tree(const Weighted *graph, Decimal *lengths)
{
	int n = graph->network.nvertices;
	Explorer explorer = {graph, network_incidence(&graph->network), heap_create(n),
	                     NEW_ZEROED(Decimal, n)};
	TreeEdge *tree = NEW_ZEROED(TreeEdge, n);
	bool *joined = NEW_ZEROED(bool, n);

	for (int done = 0, newest = 0; done < n - 1; done++)
	{
		int farthest = -1;

		joined[newest] = true;
		host_counters.oracle_calls++;
		host_progress("solving", (double) done / n, NULL);
		explore_from(&explorer, newest);
		for (int v = 0; v < n; v++)
		{
			if (!joined[v] && decimals_compare(&explorer.distance[v], &lengths[v]) >= 0)
			{
				decimal_free(&lengths[v]);
				lengths[v] = explorer.distance[v];
				explorer.distance[v] = (Decimal){0};
				tree[v] = (TreeEdge){.ends = {newest, v}};
			}
			if (!joined[v] &&
			    (farthest < 0 || decimals_compare(&lengths[v], &lengths[farthest]) > 0))
				farthest = v;
		}
		newest = farthest;
	}
	return tree;
}

static int
compare_lengths(int left, int right, void *context)
{
	const Decimal *lengths = context;

	return decimals_compare(&lengths[left], &lengths[right]);
}

static SetList
minimize_by_rank(const Weighted *graph, Family *family, Decimal *value)
{
	int n = graph->network.nvertices;
	Decimal *lengths = NEW_ZEROED(Decimal, n);
	TreeEdge *tree = grow_tree(graph, lengths);
	int *order = identity_array(n);

	sort_items(order, n, compare_lengths, lengths);
	for (int i = 1; i < n; i++)
		tree[order[i]].length =
			compare_lengths(order[i - 1], order[i], lengths) == 0 ? tree[order[i - 1]].length : i;

	SetList answers = distance_minimize_on_tree(tree, n, family);

	if (answers.count > 0)
		*value = lengths[order[(int) answers.sets[0].value.whole]];
	return answers;
}

SetList
distance_minimize_decimal(const Weighted *graph, Family *family, bool reference, Decimal *value)
{
	int nedges = graph->network.nedges;
	int exponent = host_counters.value_exponent = decimal_list_exponent(&graph->weights);
	bool weighted = graph->weights.count > 0;
	Wide *lengths =
		weighted ? decimal_list_units(&graph->weights, exponent) : NEW_ARRAY(Wide, nedges);

	if (lengths == NULL)
		return minimize_by_rank(graph, family, value);
	for (int edge = 0; !weighted && edge < nedges; edge++)
	{
		host_tick_at(edge);
		lengths[edge] = 1;
	}

	SetList answers = distance_minimize(&graph->network, lengths, family, reference);

	if (answers.count > 0)
		*value = (Decimal){answers.sets[0].value.whole, exponent};
	return answers;
}
