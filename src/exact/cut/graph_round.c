/*
 * One round on a graph: cycles, peel and order, lighter cycles, sweep, until one achieves enough.
 *
 * Peeling and the half-weight merge rest on one fact. If a set holds v and
 * something more, and half of v's weight leaves it, then it does no worse without
 * v, so it is not a minimal minimizer. The set {v} itself is safe from both rules
 * while its value is under the threshold. Cost: O(m log n), and O(m) on most graphs.
 */
#include "exact/cut/graph_round.h"

#include "base/container/random.h"
#include "base/graph/contract.h"
#include "exact/cut/cycles.h"
#include "exact/engine/ordering.h"
#include "exact/sweep/sweep.h"

#define PREFETCH_DISTANCE 4
#define CACHED_VERTICES 100000
#define CHAIN_ARCS 2

/* Only a vertex with so few arcs looks for a partner to be peeled with. */
#define PAIRING_ARCS 4

/*
 * An ordering is judged once it has seen this share of the graph, by whether as many of those
 * merged.
 */
#define TRIAL_RATIO 32
#define LEAST_TRIAL 64

/* With more arcs than this a vertex, a sweep costs too much to go before a whole ordering. */
#define SPARSE_ARCS 6

static inline void
peel_if_half_sunk(Ordering *ordering, int vertex)
{
	Weight degree = ordering->value[vertex];

	if (ordering_is_open(ordering, vertex) && ordering->key[vertex] >= half_of(degree) &&
	    degree >= ordering->cap)
		ordering_sink(ordering, vertex);
}

/* Whether no answer holds the vertex without the other end of an edge of this weight. */
static inline bool
needs_partner(const Ordering *ordering, int vertex, Weight weight)
{
	return ordering_is_open(ordering, vertex) && ordering->value[vertex] >= ordering->cap &&
	       ordering->key[vertex] + weight >= half_of(ordering->value[vertex]);
}

/* Two that need each other are as one vertex. So a ladder is peeled a rung at a time. */
static inline void
peel_with_partner(const Graph *graph, Ordering *ordering, int vertex)
{
	if (!ordering_is_open(ordering, vertex) || graph_arc_count(graph, vertex) > PAIRING_ARCS)
		return;
	for (int a = graph->first[vertex]; a < graph->first[vertex + 1]; a++)
	{
		Arc arc = {.head = graph->arcs[a].head};

		/* Arcs may be parallel. */
		for (int other = graph->first[vertex]; other < graph->first[vertex + 1]; other++)
			arc.weight += graph->arcs[other].head == arc.head ? graph->arcs[other].weight : 0;
		if (!needs_partner(ordering, vertex, arc.weight) ||
		    !needs_partner(ordering, arc.head, arc.weight))
			continue;

		Weight value =
			ordering->value[vertex] - arc.weight + ordering->value[arc.head] - arc.weight;

		if (value >= ordering->cap &&
		    ordering->key[vertex] + ordering->key[arc.head] >= half_of(value))
		{
			ordering_sink(ordering, vertex);
			ordering_sink(ordering, arc.head);
		}
	}
}

PREFETCHER void
prefetch_queued(const Graph *graph, const Ordering *ordering)
{
	int ahead = ordering->nvisited + PREFETCH_DISTANCE;

	if (ahead + PREFETCH_DISTANCE < ordering->nqueued)
	{
		const char *arcs = (const char *) &graph->arcs[graph->first[ordering->order[ahead]]];

		__builtin_prefetch(&graph->first[ordering->order[ahead + PREFETCH_DISTANCE]]);
		__builtin_prefetch(arcs);
		__builtin_prefetch(arcs + 64);

		/* The next vertex's arcs have arrived by now, and say which keys it will raise. */
		int next = ordering->order[ordering->nvisited];
		int end = LESSER(graph->first[next + 1], graph->first[next] + 4 * PREFETCH_DISTANCE);

		for (int a = graph->first[next]; graph->n > CACHED_VERTICES && a < end; a++)
			__builtin_prefetch(&ordering->key[graph->arcs[a].head]);
	}
}

static void
peel(const Graph *graph, Ordering *ordering)
{
	for (int v = 0; v < graph->n; v++)
	{
		host_tick_at(v);
		peel_if_half_sunk(ordering, v);
	}
	for (int v; (v = ordering_next_sunk(ordering)) >= 0;)
	{
		if (ordering->nqueued == graph->n)
			continue;
		host_tick(1 + graph_arc_count(graph, v));
		prefetch_queued(graph, ordering);
		for (int a = graph->first[v]; a < graph->first[v + 1]; a++)
		{
			ordering_raise(ordering, graph->arcs[a].head, graph->arcs[a].weight);
			peel_if_half_sunk(ordering, graph->arcs[a].head);
			peel_with_partner(graph, ordering, graph->arcs[a].head);
		}
	}
}

/*
 * A vertex gathers half its value on average, so few can merge where values are near the
 * threshold. But where weights differ, an ordering is worth finishing for the cuts that it finds.
 */
static bool
is_uniform(const Graph *graph, Weight threshold)
{
	int64_t narcs = graph->first[graph->n];
	int nheavy = 0;

	for (int64_t i = 0; i < LEAST_TRIAL && narcs > 0; i++)
	{
		if (graph->arcs[random_mix(i) % narcs].weight != graph->arcs[0].weight)
			return false;
		nheavy += graph->degree[i * graph->n / LEAST_TRIAL] - threshold > threshold / 2;
	}
	return nheavy < LEAST_TRIAL / 8;
}

/* ordering_raise for each arc, without its unpredictable branches. Returns the greatest weight. */
static inline Weight
raise_heads(Ordering *ordering, const Arc *arc, const Arc *end)
{
	Weight greatest = 0;

	/* Along a chain the branches are easy, and let the next step start early. */
	if (end - arc <= CHAIN_ARCS)
	{
		for (; arc < end; arc++)
		{
			ordering_raise(ordering, arc->head, arc->weight);
			greatest = GREATER(greatest, arc->weight);
		}
		return greatest;
	}

	Weight *keys = ordering->key;
	Weight cap = ordering->cap;
	int *queued = ordering->order + ordering->nqueued;
	int *risen = ordering->risen + ordering->nrisen;
	const int *full = ordering->risen + ordering->search->sink;

	for (; arc < end; arc++)
	{
		Arc read = *arc;
		Weight key = keys[read.head];

		keys[read.head] = key + read.weight;
		*queued = *risen = read.head;
		queued += (key < cap) - (key + read.weight < cap);
		risen += (key + read.weight < cap) & (risen < full);
		greatest = GREATER(greatest, read.weight);
	}
	ordering->nqueued = (int) (queued - ordering->order);
	ordering->nrisen = (int) (risen - ordering->risen);
	return greatest;
}

/* Returns false if it gave up. */
static bool
order_vertices(const Graph *graph, Ordering *ordering, bool may_give_up)
{
	const Weight *degree = graph->degree;
	Weight *change = ordering->gathered;
	int trial = LEAST_TRIAL + graph->n / TRIAL_RATIO;
	int judged_at = may_give_up ? ordering->nsunk + trial : -1;
	int merges_wanted = ordering->search->merges + trial / TRIAL_RATIO;

	for (int v; (v = ordering_next(ordering)) >= 0;)
	{
		int at = ordering->nvisited - 1;
		Weight half = degree[v] >= ordering->cap ? half_of(degree[v]) : WEIGHT_MAX;
		const Arc *end = graph->arcs + graph->first[v + 1];

		if (at == judged_at && ordering->search->merges < merges_wanted &&
		    is_uniform(graph, ordering->cap))
			return false;
		host_tick(1 + graph_arc_count(graph, v));
		prefetch_queued(graph, ordering);
		change[at] = degree[v] - 2 * ordering->gathered[at];
		if (raise_heads(ordering, graph->arcs + graph->first[v], end) < half)
			continue;

		/* Both ends must qualify: the one-ended test of Padberg and Rinaldi is unsound here. */
		for (const Arc *arc = graph->arcs + graph->first[v]; arc < end; arc++)
			if (arc->weight >= half && arc->weight >= half_of(degree[arc->head]) &&
			    degree[arc->head] >= ordering->cap)
				search_merge(ordering->search, v, arc->head);
	}
	ordering_offer_suffixes(ordering, change);
	return true;
}

static bool
peel_and_order(const Graph *graph, Search *search, bool may_give_up)
{
	Ordering ordering = ordering_start(search, graph->degree, graph->to_sink);

	peel(graph, &ordering);

	bool finished = order_vertices(graph, &ordering, may_give_up);

	ordering_end(&ordering);
	return finished;
}

int64_t
graph_find_merges(const Graph *graph, Search *search)
{
	int64_t steps = graph_size(graph);
	int nsunk = search->merges;

	merge_cycles(graph, search, 2);
	if (search->merges - nsunk > search->sink / 2)
		return steps;

	Weight threshold = search->threshold;
	bool is_whole = peel_and_order(graph, search, graph->first[graph->n] / SPARSE_ARCS <= graph->n);

	if (sweep_is_due(search, threshold))
		merge_cycles(graph, search, 3);
	if (!search->held_by_ties && sweep_is_due(search, threshold))
		steps += sweep_graph(graph, search);

	/* Only a whole ordering is sure to merge. */
	if (!is_whole && !search->held_by_ties && search->merges < search->sink / 2)
		peel_and_order(graph, search, false);
	return steps;
}

typedef struct GraphQuotient
{
	Quotient base;
	Graph *graph;
	Effort *effort;
	bool sweep_first;
} GraphQuotient;

static void
find_merges(const Quotient *quotient, Search *search)
{
	const GraphQuotient *self = (const GraphQuotient *) quotient;
	int before = search->merges;
	int64_t steps = self->sweep_first ? sweep_graph(self->graph, search) : 0;

	if (search->merges == before)
		steps += graph_find_merges(self->graph, search);
	if (self->effort != NULL)
		self->effort->spent += steps;
}

static Quotient *
contract(const Quotient *quotient, const int *label, int n)
{
	const GraphQuotient *self = (const GraphQuotient *) quotient;

	return graph_quotient(graph_contract(self->graph, label, n), self->effort, self->sweep_first);
}

static void
destroy(Quotient *quotient)
{
	graph_destroy(((GraphQuotient *) quotient)->graph);
	host_free(quotient);
}

Quotient *
graph_quotient(Graph *graph, Effort *effort, bool sweep_first)
{
	static const QuotientOps ops = {find_merges, contract, destroy};
	GraphQuotient quotient = {{&ops, graph->n, graph->degree}, graph, effort, sweep_first};

	return host_copy(&quotient, 1, sizeof(quotient));
}
