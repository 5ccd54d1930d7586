/* Writes the arcs of one class after another, in time linear in the arcs that it reads. */
#include "base/graph/contract.h"

#define PREFETCH_DISTANCE 4

typedef struct ArcWriter
{
	Arc *arcs;
	int *place; /* by head: one more than the index of the latest arc to it */
	int first;  /* of the class in hand */
	int count;
} ArcWriter;

static inline void
write_arc(ArcWriter *writer, int head, Weight weight)
{
	if (writer->place[head] > writer->first)
		writer->arcs[writer->place[head] - 1].weight += weight;
	else
	{
		writer->arcs[writer->count++] = (Arc){weight, head};
		writer->place[head] = writer->count;
	}
}

/* For the first `nclasses`. `to` has room for their arcs. */
static void
write_classes(Graph *to, const Graph from, const int *label, const Buckets *classes, int nclasses,
              const Graph *more)
{
	ArcWriter writer = {to->arcs, NEW_ZEROED(int, to->n)};
	const int *members = classes->items;
	int nmembers = classes->first[nclasses];
	unsigned n = to->n;

	to->first[0] = 0;
	for (int tail = 0; tail < nclasses; tail++)
	{
		Weight to_sink = 0;

		writer.first = writer.count;
		for (int at = classes->first[tail]; at < classes->first[tail + 1]; at++)
		{
			int v = members[at];

			host_tick(1 + graph_arc_count(&from, v));
			if (at + 2 * PREFETCH_DISTANCE < nmembers)
			{
				__builtin_prefetch(&from.first[members[at + 2 * PREFETCH_DISTANCE]]);
				__builtin_prefetch(&from.arcs[from.first[members[at + PREFETCH_DISTANCE]]]);
			}
			to_sink += from.to_sink != NULL ? from.to_sink[v] : 0;
			for (int a = from.first[v], end = from.first[v + 1]; a < end; a++)
			{
				int head = label[from.arcs[a].head];

				if (head == tail)
					continue;
				if ((unsigned) head >= n)
					to_sink += from.arcs[a].weight;
				else
					write_arc(&writer, head, from.arcs[a].weight);
			}
		}
		for (int i = 0; more != NULL && i < graph_arc_count(more, tail); i++)
			write_arc(&writer, more->arcs[more->first[tail] + i].head,
			          more->arcs[more->first[tail] + i].weight);
		to->first[tail + 1] = writer.count;
		if (to->to_sink != NULL)
			to->to_sink[tail] = to_sink;
	}
	host_free(writer.place);
}

void
contract_arcs(Graph *to, const Graph *from, const int *label, const Buckets *classes,
              const Graph *more)
{
	size_t most = more != NULL ? more->first[more->n] : 0;

	for (int at = 0; at < classes->first[to->n]; at++)
	{
		host_tick_at(at);
		most += graph_arc_count(from, classes->items[at]);
	}
	to->arcs = NEW_ARRAY(Arc, LESSER(most, (size_t) to->n * to->n));
	write_classes(to, *from, label, classes, to->n, more);
	to->arcs = host_resize(to->arcs, to->first[to->n], sizeof(Arc));
}

Graph *
graph_induced(const Graph *graph, const int *vertices, int count, int *label)
{
	Graph *part = graph_create(count);
	Buckets singles = {identity_array(count + 1), (int *) vertices};

	for (int i = 0; i < count; i++)
	{
		host_tick_at(i);
		ASSERT(label[vertices[i]] == -1);
		label[vertices[i]] = i;
		part->degree[i] = graph->degree[vertices[i]];
	}
	contract_arcs(part, graph, label, &singles, NULL);
	for (int i = 0; i < count; i++)
	{
		host_tick_at(i);
		label[vertices[i]] = -1;
	}
	host_free(singles.first);
	return part;
}

/* The last class's arcs are the reverse of the arcs to it, so its own need not be read. */
static void
mirror_last_class(Graph *to, const Graph *from, const int *label)
{
	int last = to->n - 1;
	int narcs = to->first[last];

	for (int v = 0; v < last; v++)
	{
		host_tick(1 + graph_arc_count(to, v));
		for (int a = to->first[v]; a < to->first[v + 1]; a++)
			if (to->arcs[a].head == last)
				to->arcs[narcs++] = (Arc){to->arcs[a].weight, v};
	}
	for (int v = 0; v < from->n; v++)
	{
		host_tick_at(v);
		if (label[v] == last)
			to->to_sink[last] += from->to_sink[v];
		if (label[v] <= last)
			continue;
		host_tick(graph_arc_count(from, v));
		for (int a = from->first[v]; a < from->first[v + 1]; a++)
			if (label[from->arcs[a].head] == last)
				to->to_sink[last] += from->arcs[a].weight;
	}
	to->first[last + 1] = narcs;
}

Graph *
graph_contract(const Graph *graph, const int *label, int n)
{
	Graph *to = graph_create(n);
	size_t sunk_arcs = 0;
	size_t last_arcs = 0;

	if (n == 0)
		return to;
	for (int v = 0; v < graph->n; v++)
	{
		host_tick_at(v);
		sunk_arcs += label[v] == n ? graph_arc_count(graph, v) : 0;
		last_arcs += label[v] == n - 1 ? graph_arc_count(graph, v) : 0;
	}

	size_t other_arcs = graph->first[graph->n] - sunk_arcs - last_arcs;
	bool mirror = last_arcs > sunk_arcs + other_arcs / 4;
	Buckets classes = buckets_by_label(label, graph->n, n - mirror);

	to->arcs = NEW_ARRAY(Arc, LESSER(other_arcs + LESSER(last_arcs, (size_t) n), (size_t) n * n));
	write_classes(to, *graph, label, &classes, n - mirror, NULL);
	if (mirror)
		mirror_last_class(to, graph, label);
	to->arcs = host_resize(to->arcs, to->first[n], sizeof(Arc));
	buckets_free(&classes);
	return graph_add_up_degrees(to);
}
