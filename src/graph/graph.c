/* Builds, contracts and restricts graphs, each in time linear in the arcs that it reads. */
#include "graph/graph.h"

static Quotient *graph_contract(const Quotient *quotient, const int *label, int n);

static void
destroy_quotient(Quotient *quotient)
{
	graph_destroy((Graph *) quotient);
}

static const QuotientOps graph_ops = {graph_find_merges, graph_contract, destroy_quotient};

static Graph *
new_graph(int n)
{
	Graph graph = {.base = {.ops = &graph_ops, .n = n, .value = NEW_ARRAY(Weight, n)},
	               .first = NEW_ZEROED(int, n + 1),
	               .to_sink = NEW_ZEROED(Weight, n)};

	return host_copy(&graph, 1, sizeof(graph));
}

void
graph_destroy(Graph *graph)
{
	host_free(graph->base.value);
	host_free(graph->first);
	host_free(graph->arcs);
	host_free(graph->to_sink);
	host_free(graph);
}

static Graph *
with_degrees(Graph *graph)
{
	for (int v = 0; v < graph->base.n; v++)
	{
		Weight degree = graph->to_sink[v];

		host_tick(1 + graph_arc_count(graph, v));
		for (int a = graph->first[v]; a < graph->first[v + 1]; a++)
			degree += graph->arcs[a].weight;
		graph->base.value[v] = degree;
	}
	return graph;
}

Graph *
graph_from_network(const Network *network)
{
	const Network copy = *network; /* no store can change it, so it stays in registers */
	int n = copy.nvertices;
	Graph *graph = new_graph(n);
	int *first = graph->first;

	for (int edge = 0; edge < copy.nedges; edge++)
	{
		Weight weight = network_weight(&copy, edge);
		int a = copy.pins[2 * (size_t) edge];
		int b = copy.pins[2 * (size_t) edge + 1];

		host_tick_at(edge);
		if (a < n && b < n)
		{
			first[a] += weight > 0;
			first[b] += weight > 0;
		}
		else if (LESSER(a, b) < n)
			graph->to_sink[LESSER(a, b)] += weight;
	}

	Arc *arcs = graph->arcs = NEW_ZEROED(Arc, counts_to_ends(first, n));

	for (int edge = copy.nedges - 1; edge >= 0; edge--)
	{
		Weight weight = network_weight(&copy, edge);
		int a = copy.pins[2 * (size_t) edge];
		int b = copy.pins[2 * (size_t) edge + 1];

		host_tick_at(edge);
		if (a < n && b < n && weight > 0)
		{
			arcs[--first[a]] = (Arc){weight, b};
			arcs[--first[b]] = (Arc){weight, a};
		}
	}
	return with_degrees(graph);
}

Graph *
graph_induced(const Graph *graph, const int *vertices, int count, int *position)
{
	Graph *part = new_graph(count);
	int narcs = 0;

	for (int i = 0; i < count; i++)
	{
		host_tick_at(i);
		position[vertices[i]] = i + 1;
		narcs += graph_arc_count(graph, vertices[i]);
	}
	part->sweep_first = graph->sweep_first;
	part->arcs = NEW_ARRAY(Arc, narcs);
	narcs = 0;
	for (int i = 0; i < count; i++)
	{
		int v = vertices[i];

		host_tick(1 + graph_arc_count(graph, v));
		part->base.value[i] = graph->base.value[v];
		part->to_sink[i] = graph->to_sink[v];
		for (int a = graph->first[v]; a < graph->first[v + 1]; a++)
		{
			Arc arc = graph->arcs[a];

			if (position[arc.head] > 0)
				part->arcs[narcs++] = (Arc){arc.weight, position[arc.head] - 1};
			else
				part->to_sink[i] += arc.weight;
		}
		part->first[i + 1] = narcs;
	}
	for (int i = 0; i < count; i++)
	{
		host_tick_at(i);
		position[vertices[i]] = 0;
	}
	return part;
}

typedef struct Contractor
{
	const Graph *from;
	Graph *to;
	const int *label;
	int *arc_to; /* by new vertex: one more than the index of the latest arc to it */
	int narcs;
} Contractor;

/* Adds the arcs of an old vertex to those of its class, the latest new vertex. */
static void
gather_arcs(Contractor *contractor, int vertex)
{
	const Graph *from = contractor->from;
	Graph *to = contractor->to;
	int tail = contractor->label[vertex];
	int first = to->first[tail];
	int narcs = contractor->narcs;

	host_tick(1 + graph_arc_count(from, vertex));
	to->to_sink[tail] += from->to_sink[vertex];
	for (int a = from->first[vertex]; a < from->first[vertex + 1]; a++)
	{
		Weight weight = from->arcs[a].weight;
		int head = contractor->label[from->arcs[a].head];

		if (head == tail)
			continue;
		if (head == to->base.n)
			to->to_sink[tail] += weight;
		else if (contractor->arc_to[head] > first)
			to->arcs[contractor->arc_to[head] - 1].weight += weight;
		else
		{
			to->arcs[narcs++] = (Arc){weight, head};
			contractor->arc_to[head] = narcs;
		}
	}
	contractor->narcs = narcs;
}

/* The last class's arcs are the reverse of the arcs to it, so its own need not be read. */
static void
mirror_last_class(Contractor *contractor)
{
	const Graph *from = contractor->from;
	Graph *to = contractor->to;
	int last = to->base.n - 1;

	for (int v = 0; v < last; v++)
	{
		host_tick(1 + graph_arc_count(to, v));
		for (int a = to->first[v]; a < to->first[v + 1]; a++)
			if (to->arcs[a].head == last)
				to->arcs[contractor->narcs++] = (Arc){to->arcs[a].weight, v};
	}
	for (int v = 0; v < from->base.n; v++)
	{
		host_tick_at(v);
		if (contractor->label[v] == last)
			to->to_sink[last] += from->to_sink[v];
		if (contractor->label[v] <= last)
			continue;
		host_tick(graph_arc_count(from, v));
		for (int a = from->first[v]; a < from->first[v + 1]; a++)
			if (contractor->label[from->arcs[a].head] == last)
				to->to_sink[last] += from->arcs[a].weight;
	}
	to->first[last + 1] = contractor->narcs;
}

static Quotient *
graph_contract(const Quotient *quotient, const int *label, int n)
{
	const Graph *from = (const Graph *) quotient;
	Contractor contractor = {.from = from, .to = new_graph(n), .label = label};
	Graph *to = contractor.to;
	size_t sunk_arcs = 0;
	size_t last_arcs = 0;

	if (n == 0)
		return &to->base;
	for (int v = 0; v < quotient->n; v++)
	{
		host_tick_at(v);
		sunk_arcs += label[v] == n ? graph_arc_count(from, v) : 0;
		last_arcs += label[v] == n - 1 ? graph_arc_count(from, v) : 0;
	}

	size_t other_arcs = from->first[quotient->n] - sunk_arcs - last_arcs;
	bool mirror = last_arcs > sunk_arcs + other_arcs / 4;
	int nread = n - mirror;
	Buckets classes = buckets_by_label(label, quotient->n, nread);

	to->sweep_first = from->sweep_first;
	to->arcs = NEW_ARRAY(Arc, LESSER(other_arcs + LESSER(last_arcs, (size_t) n), (size_t) n * n));
	contractor.arc_to = NEW_ZEROED(int, n);
	for (int tail = 0; tail < nread; tail++)
	{
		for (int at = classes.first[tail]; at < classes.first[tail + 1]; at++)
			gather_arcs(&contractor, classes.items[at]);
		to->first[tail + 1] = contractor.narcs;
	}
	if (mirror)
		mirror_last_class(&contractor);
	to->arcs = host_resize(to->arcs, contractor.narcs, sizeof(Arc));
	buckets_free(&classes);
	host_free(contractor.arc_to);
	return &with_degrees(to)->base;
}
