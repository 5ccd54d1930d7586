/*
 * One round on a hypergraph: peel, order, and sweep if those achieved little.
 *
 * A vertex's key is the weight of its nets that touch a visited vertex (Klimmek
 * and Wagner), so each net raises its pins once. A vertex is peeled when adding it
 * to the sink does not raise the sink's value: by posimodularity, a set that holds
 * it then does no worse without it.
 */
#include "exact/cut/hypergraph.h"
#include "exact/engine/ordering.h"
#include "exact/sweep/sweep.h"

typedef struct Round
{
	const Hypergraph *hypergraph;
	Ordering ordering;
	int *pins_left;  /* by net: its unvisited pins */
	Weight *closing; /* by vertex: the weight of the nets on which it is the last unvisited pin */
	bool *visited;
	bool peeling;
} Round;

static void
peel_if_no_worse(Round *round, int vertex)
{
	Ordering *ordering = &round->ordering;
	Weight value = ordering->value[vertex];

	if (round->peeling && ordering_is_open(ordering, vertex) && value >= ordering->cap &&
	    value - ordering->key[vertex] <= round->closing[vertex])
		ordering_sink(ordering, vertex);
}

/* A net of two pins that carries half the weight of both merges them, as in a graph. */
static void
merge_if_heavy(Round *round, const int *pins, Weight weight)
{
	const Ordering *ordering = &round->ordering;

	for (int i = 0; i < 2; i++)
		if (ordering->value[pins[i]] < ordering->cap || weight < ordering->value[pins[i]] - weight)
			return;
	search_merge(ordering->search, pins[0], pins[1]);
}

/* One more pin of the net has been visited. Returns the change in the visited set's value. */
static Weight
visit_net(Round *round, int net)
{
	const Network *nets = &round->hypergraph->nets;
	const int *pins = nets->pins + nets->first_pin[net];
	int size = nets->first_pin[net + 1] - nets->first_pin[net];
	int left = --round->pins_left[net];
	bool opened = left == size - 1;
	Weight weight = nets->weights[net];

	if (!opened && left != 1)
		return left == 0 ? -weight : 0;
	host_tick(size);
	for (int i = 0; i < size; i++)
	{
		if (round->visited[pins[i]])
			continue;
		if (opened)
			ordering_raise(&round->ordering, pins[i], weight);
		if (left == 1)
			round->closing[pins[i]] += weight;
		peel_if_no_worse(round, pins[i]);
	}
	if (size == 2 && !round->peeling)
		merge_if_heavy(round, pins, weight);
	return opened ? weight : 0;
}

static Weight
visit(Round *round, int vertex)
{
	const Buckets *incidence = &round->hypergraph->incidence;
	Weight change = 0;

	host_tick(1 + incidence->first[vertex + 1] - incidence->first[vertex]);
	round->visited[vertex] = true;
	for (int at = incidence->first[vertex]; at < incidence->first[vertex + 1]; at++)
		change += visit_net(round, incidence->items[at]);
	return change;
}

static void
peel_and_order(const Hypergraph *hypergraph, Search *search)
{
	const Quotient *quotient = &hypergraph->base;
	const Network *nets = &hypergraph->nets;
	int sink = quotient->n;
	Round round = {.hypergraph = hypergraph,
	               .ordering = ordering_start(search, quotient->value, NULL),
	               .pins_left = NEW_ARRAY(int, nets->nedges),
	               .closing = NEW_ZEROED(Weight, sink),
	               .visited = NEW_ZEROED(bool, sink + 1),
	               .peeling = true};
	Ordering *ordering = &round.ordering;
	Weight *change = ordering->gathered;

	round.visited[sink] = true;
	for (int net = 0; net < nets->nedges; net++)
	{
		host_tick_at(net);
		round.pins_left[net] = nets->first_pin[net + 1] - nets->first_pin[net];
		if (nets->pins[nets->first_pin[net]] == sink)
			visit_net(&round, net);
	}
	for (int v; (v = ordering_next_sunk(ordering)) >= 0;)
		visit(&round, v);
	round.peeling = false;
	for (int v; (v = ordering_next(ordering)) >= 0;)
		change[ordering->nvisited - 1] = visit(&round, v);
	ordering_offer_suffixes(ordering, change);
	ordering_end(ordering);
	host_free(round.pins_left);
	host_free(round.closing);
	host_free(round.visited);
}

void
hypergraph_find_merges(const Quotient *quotient, Search *search)
{
	const Hypergraph *hypergraph = (const Hypergraph *) quotient;
	int before = search->merges;

	if (hypergraph->sweep_first)
		hypergraph_sweep(hypergraph, search);
	if (search->merges > before)
		return;

	Weight threshold = search->threshold;

	peel_and_order(hypergraph, search);
	if (sweep_is_due(search, threshold))
		hypergraph_sweep(hypergraph, search);
}
