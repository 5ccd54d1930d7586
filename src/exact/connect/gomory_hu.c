/*
 * Gomory and Hu's recursion, with all the cuts around one pivot taken at once. Each largest side
 * becomes a task of its own, in which a stand-in is all the rest. The tree's edge from the pivot
 * ends at the terminal that this stand-in is never parted from.
 */
#include "exact/connect/gomory_hu.h"

#include "base/container/random.h"
#include "base/graph/contract.h"
#include "exact/connect/pivot_cuts.h"

/* After so many lopsided tasks in a row, and each time that doubles, the pivot is drawn by lot. */
#define FIRST_DRAW 8

typedef struct Task
{
	Graph *graph;
	int nterminals; /* they come first, and the stand-ins follow */
	int *name;      /* by vertex: a terminal's rank, or a stand-in's edge of the tree */
	int pivot;
	int nlopsided;
} Task;

typedef struct Builder
{
	int *ends;
	Wide *values;
	int nedges;
	Task *tasks;
	size_t ntasks;
	size_t capacity;
	uint64_t seed;
} Builder;

/* With parallel edges added up, and each vertex's arcs in the order of their heads. */
static Graph *
canonical_graph(const Network *network, const int *rank)
{
	int n = network->nvertices;
	Graph *listed = graph_from_network(network);
	Graph *graph = graph_contract(listed, rank, n);

	graph_destroy(listed);

	Arc *sorted = NEW_ARRAY(Arc, graph->first[n]);
	int *next = host_copy(graph->first, n, sizeof(int));

	for (int v = 0; v < n; v++)
	{
		host_tick(1 + graph_arc_count(graph, v));
		for (int a = graph->first[v]; a < graph->first[v + 1]; a++)
			sorted[next[graph->arcs[a].head]++] = (Arc){graph->arcs[a].weight, v};
	}
	host_free(next);
	host_free(graph->arcs);
	graph->arcs = sorted;
	return graph;
}

/* The graph of a side, whose last vertex is all the rest. `place` numbers the members. */
static Graph *
side_graph(const Graph *graph, const PivotCuts *found, int cut, const int *members,
           const int *place)
{
	int size = found->cuts[cut].size;
	Graph *side = graph_create(size + 1);
	size_t room = 2 * (size_t) size;
	int narcs = 0;

	for (int i = 0; i < size; i++)
		room += graph_arc_count(graph, members[i]);
	side->arcs = NEW_ARRAY(Arc, room);
	for (int i = 0; i < size; side->first[++i] = narcs)
	{
		Weight outward = 0;

		host_tick(1 + graph_arc_count(graph, members[i]));
		for (int a = graph->first[members[i]]; a < graph->first[members[i] + 1]; a++)
			if (found->cut_of[graph->arcs[a].head] == cut)
				side->arcs[narcs++] = (Arc){graph->arcs[a].weight, place[graph->arcs[a].head]};
			else
				outward += graph->arcs[a].weight;
		if (outward > 0)
			side->arcs[narcs++] = (Arc){outward, size};
	}
	for (int i = 0; i < size; i++)
	{
		host_tick_at(i);
		if (graph_arc_count(side, i) > 0 && side->arcs[side->first[i + 1] - 1].head == size)
			side->arcs[narcs++] = (Arc){side->arcs[side->first[i + 1] - 1].weight, i};
	}
	side->first[size + 1] = narcs;
	return graph_add_up_degrees(side);
}

/* The source of the innermost side with most of this one is near the middle of its subtree. */
static int
next_pivot(const PivotCuts *found, const PivotCut *cut)
{
	int size = cut->size;

	while (cut->inner != NO_CUT && found->cuts[cut->inner].size > size / 2)
	{
		host_tick(1);
		cut = &found->cuts[cut->inner];
	}
	return cut->source;
}

/* `members` rise, so the terminals are first. */
static void
split_off(Builder *builder, const Task *task, const PivotCuts *found, const int *members,
          int *place)
{
	int cut = found->cut_of[members[0]];
	int size = found->cuts[cut].size;
	int edge = builder->nedges++;
	Task side = {0};

	builder->ends[2 * (size_t) edge] = task->name[task->pivot];
	builder->values[edge] = found->cuts[cut].value;
	if (size == 1 || members[1] >= task->nterminals)
	{
		builder->ends[2 * (size_t) edge + 1] = task->name[members[0]];
		for (int i = 1; i < size; i++)
			builder->ends[2 * (size_t) task->name[members[i]] + 1] = task->name[members[0]];
		return;
	}
	side.name = NEW_ARRAY(int, size + 1);
	for (int i = 0; i < size; i++)
	{
		host_tick_at(i);
		place[members[i]] = i;
		side.name[i] = task->name[members[i]];
		side.nterminals += members[i] < task->nterminals;
	}
	side.name[size] = edge;
	side.graph = side_graph(task->graph, found, cut, members, place);
	side.nlopsided =
		side.nterminals > task->nterminals - task->nterminals / 8 ? task->nlopsided + 1 : 0;
	side.pivot = side.nlopsided >= FIRST_DRAW && (side.nlopsided & (side.nlopsided - 1)) == 0
	                 ? random_below(&builder->seed, side.nterminals)
	                 : place[next_pivot(found, &found->cuts[cut])];
	RESERVE(builder->tasks, builder->capacity, builder->ntasks + 1);
	builder->tasks[builder->ntasks++] = side;
}

static void
do_task(Builder *builder, Task task)
{
	int n = task.graph->n;
	PivotCuts found = find_pivot_cuts(task.graph, task.nterminals, task.pivot);
	Buckets sides = buckets_by_label(found.cut_of, n, found.count);
	int *place = NEW_ARRAY(int, n);

	host_counters.rounds++;
	for (int v = task.nterminals; v < n; v++)
	{
		host_tick_at(v);
		if (found.cut_of[v] == NO_CUT)
			builder->ends[2 * (size_t) task.name[v] + 1] = task.name[task.pivot];
	}
	for (int cut = 0; cut < found.count; cut++)
	{
		host_tick(4);
		if (sides.first[cut] < sides.first[cut + 1])
			split_off(builder, &task, &found, sides.items + sides.first[cut], place);
	}
	host_free(place);
	buckets_free(&sides);
	pivot_cuts_free(&found);
	graph_destroy(task.graph);
	host_free(task.name);
}

void
PER_WIDTH(gomory_hu)(const Network *network, const int *rank, int *ends, Wide *values)
{
	int n = network->nvertices;
	Builder builder = {ends, values};
	Task whole = {canonical_graph(network, rank), n, identity_array(n)};

	for (int v = 1; v < n; v++)
	{
		host_tick_at(v);
		whole.pivot = whole.graph->degree[v] > whole.graph->degree[whole.pivot] ? v : whole.pivot;
	}
	do_task(&builder, whole);
	while (builder.ntasks > 0)
	{
		host_progress("solving", (double) builder.nedges / n, NULL);
		do_task(&builder, builder.tasks[--builder.ntasks]);
	}
	ASSERT(builder.nedges == n - 1);
	host_free(builder.tasks);
}
