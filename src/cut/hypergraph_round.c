/*
 * One round on a hypergraph: peel, scan, and sweep if those achieved little.
 *
 * A vertex's key is the weight of its nets that touch a visited vertex (Klimmek
 * and Wagner), so each net raises its pins once. A vertex is peeled when adding it
 * to the sink does not raise the sink's value: by posimodularity, a set that holds
 * it then does no worse without it.
 */
#include "core/ordering.h"
#include "cut/hypergraph.h"
#include "sweep/sweep.h"

typedef struct Scan
{
	const Hypergraph *hypergraph;
	Ordering ordering;
	int *pins_left;  /* by net: its unvisited pins */
	Weight *closing; /* by vertex: the weight of the nets on which it is the last unvisited pin */
	bool *visited;
	bool peeling;
} Scan;

static void
peel_if_no_worse(Scan *scan, int vertex)
{
	Ordering *ordering = &scan->ordering;
	Weight value = ordering->value[vertex];

	if (scan->peeling && ordering_is_open(ordering, vertex) && value >= ordering->cap &&
	    value - ordering->key[vertex] <= scan->closing[vertex])
		ordering_sink(ordering, vertex);
}

/* A net of two pins that carries half the weight of both merges them, as in a graph. */
static void
merge_if_heavy(Scan *scan, const int *pins, Weight weight)
{
	const Ordering *ordering = &scan->ordering;

	for (int i = 0; i < 2; i++)
		if (ordering->value[pins[i]] < ordering->cap || weight < ordering->value[pins[i]] - weight)
			return;
	search_merge(ordering->search, pins[0], pins[1]);
}

/* One more pin of the net has been visited. Returns the change in the visited set's value. */
static Weight
visit_net(Scan *scan, int net)
{
	const Network *nets = &scan->hypergraph->nets;
	const int *pins = nets->pins + nets->first_pin[net];
	int size = nets->first_pin[net + 1] - nets->first_pin[net];
	int left = --scan->pins_left[net];
	bool opened = left == size - 1;
	Weight weight = nets->weights[net];

	if (!opened && left != 1)
		return left == 0 ? -weight : 0;
	host_tick(size);
	for (int i = 0; i < size; i++)
	{
		if (scan->visited[pins[i]])
			continue;
		if (opened)
			ordering_raise(&scan->ordering, pins[i], weight);
		if (left == 1)
			scan->closing[pins[i]] += weight;
		peel_if_no_worse(scan, pins[i]);
	}
	if (size == 2 && !scan->peeling)
		merge_if_heavy(scan, pins, weight);
	return opened ? weight : 0;
}

static Weight
visit(Scan *scan, int vertex)
{
	const Buckets *incidence = &scan->hypergraph->incidence;
	Weight change = 0;

	host_tick(1 + incidence->first[vertex + 1] - incidence->first[vertex]);
	scan->visited[vertex] = true;
	for (int at = incidence->first[vertex]; at < incidence->first[vertex + 1]; at++)
		change += visit_net(scan, incidence->items[at]);
	return change;
}

static void
peel_and_scan(const Hypergraph *hypergraph, Search *search)
{
	const Quotient *quotient = &hypergraph->base;
	const Network *nets = &hypergraph->nets;
	int sink = quotient->n;
	Scan scan = {.hypergraph = hypergraph,
	             .ordering = ordering_start(search, quotient, NULL),
	             .pins_left = NEW_ARRAY(int, nets->nedges),
	             .closing = NEW_ZEROED(Weight, sink),
	             .visited = NEW_ZEROED(bool, sink + 1),
	             .peeling = true};
	Ordering *ordering = &scan.ordering;
	Weight *change = ordering->gathered;

	scan.visited[sink] = true;
	for (int net = 0; net < nets->nedges; net++)
	{
		host_tick_at(net);
		scan.pins_left[net] = nets->first_pin[net + 1] - nets->first_pin[net];
		if (nets->pins[nets->first_pin[net]] == sink)
			visit_net(&scan, net);
	}
	for (int v; (v = ordering_next_sunk(ordering)) >= 0;)
		visit(&scan, v);
	scan.peeling = false;
	for (int v; (v = ordering_next(ordering)) >= 0;)
		change[ordering->nvisited - 1] = visit(&scan, v);
	ordering_offer_suffixes(ordering, change);
	ordering_end(ordering);
	host_free(scan.pins_left);
	host_free(scan.closing);
	host_free(scan.visited);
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

	peel_and_scan(hypergraph, search);
	if (sweep_is_due(search, threshold))
		hypergraph_sweep(hypergraph, search);
}
