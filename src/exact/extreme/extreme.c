/*
 * Finds candidates for the extreme sets by splitting what cascade.c leaves from the top down.
 *
 * A task is a set T, with everything else in the sink. Its minimal minimizers go
 * first: no feasible extreme set crosses or holds one. Then flows find
 * further such sets, in blocking.c. Each set found becomes a task.
 *
 * Each level of nesting costs a solve, which is near-linear in practice but has no
 * good bound. So tiny tasks, and all tasks once O(nm) work is spent, go to
 * min_degree.c, which keeps the whole within O(nm log n).
 */
#include "exact/extreme/extreme.h"

#include "base/graph/contract.h"
#include "exact/cut/graph_round.h"

#define TINY_TASK 10

/* Vertex v of the graph is the element at order[start + v]. */
typedef struct Task
{
	Graph *graph;
	int start;
} Task;

typedef struct Splitter
{
	Family *family;
	Candidates candidates;
	Task *tasks; /* a stack; their sets are disjoint */
	int ntasks;
	size_t task_capacity;
	int *vertex_of; /* by element: scratch */
	int *position;  /* for graph_induced */
	Effort effort;
	int64_t effort_limit;
} Splitter;

/* The minimal minimizers among the task's feasible proper subsets, as vertices of its graph. */
static SetList
cheapest_parts(Splitter *splitter, Task task)
{
	Family *family = splitter->family;
	const int *elements = splitter->candidates.order + task.start;
	int n = task.graph->n;
	int max_size = family->max_size;

	family->max_size = LESSER(max_size, n - 1);

	Quotient *quotient = graph_quotient(task.graph, &splitter->effort, false);
	SetList parts = search_minimize(quotient, false, family, elements);

	host_free(quotient);
	splitter->effort.spent += graph_size(task.graph);
	family->max_size = max_size;
	for (int v = 0; v < n; v++)
	{
		host_tick_at(v);
		splitter->vertex_of[elements[v]] = v;
	}
	for (size_t i = 0; i < parts.nmembers; i++)
	{
		host_tick_at(i);
		parts.members[i] = splitter->vertex_of[parts.members[i]];
	}
	return parts;
}

static Span
whole_span(const Graph *graph, int start)
{
	Span span = {.start = start, .size = graph->n};

	for (int v = 0; v < span.size; v++)
	{
		host_tick_at(v);
		span.value += graph->to_sink[v];
	}
	return span;
}

static void
push_task(Splitter *splitter, Graph *graph, int start)
{
	candidates_add(&splitter->candidates, whole_span(graph, start));
	RESERVE(splitter->tasks, splitter->task_capacity, splitter->ntasks + 1);
	splitter->tasks[splitter->ntasks++] = (Task){graph, start};
}

/* Makes each part a span and a task. A part keeps its vertices' order, and so their locality. */
static void
push_parts(Splitter *splitter, Task task, const SetList *parts)
{
	int n = task.graph->n;
	int *order = splitter->candidates.order + task.start;
	int *elements = host_copy(order, n, sizeof(int));
	int *bucket = NEW_ZEROED(int, n);

	for (int part = 0; part < parts->count; part++)
	{
		host_tick(parts->sets[part].size);
		for (int i = 0; i < parts->sets[part].size; i++)
			bucket[set_members(parts, part)[i]] = part + 1;
	}

	Buckets buckets = buckets_by_label(bucket, n, parts->count + 1);

	for (int at = 0; at < n; at++)
	{
		host_tick_at(at);
		order[at] = elements[buckets.items[at]];
	}
	for (int part = 0; part < parts->count; part++)
	{
		int first = buckets.first[part + 1];
		int size = parts->sets[part].size;

		if (size > 1)
			push_task(splitter,
			          graph_induced(task.graph, buckets.items + first, size, splitter->position),
			          task.start + first);
	}
	buckets_free(&buckets);
	host_free(bucket);
	host_free(elements);
}

static bool
split_task(Splitter *splitter, Task task)
{
	SetList parts = cheapest_parts(splitter, task);
	bool finished = parts.count == 0 || add_blocking_parts(task.graph, &parts, &splitter->effort,
	                                                       splitter->effort_limit);

	if (finished)
		push_parts(splitter, task, &parts);
	set_list_free(&parts);
	return finished;
}

/* Vertex v stands for order[v]. Uses up the graph. */
static Candidates
split_from_the_top(Graph *graph, int *order, Family *family, Engine engine)
{
	int n = graph->n;
	Splitter splitter = {.family = family,
	                     .candidates.order = order,
	                     .vertex_of = NEW_ARRAY(int, family->nelements),
	                     .position = filled_array(n, -1),
	                     .effort_limit = ((int64_t) n + 1000) * graph_size(graph)};
	int tiny = engine == ENGINE_REFERENCE ? INT_MAX : engine == ENGINE_FLOWS ? 2 : TINY_TASK;

	push_task(&splitter, graph, 0);
	while (splitter.ntasks > 0)
	{
		Task task = splitter.tasks[--splitter.ntasks];

		if (task.graph->n <= tiny || splitter.effort.spent > splitter.effort_limit ||
		    !split_task(&splitter, task))
			min_degree_candidates(task.graph, &splitter.candidates, task.start);
		graph_destroy(task.graph);
	}
	host_free(splitter.tasks);
	host_free(splitter.vertex_of);
	host_free(splitter.position);
	return splitter.candidates;
}

/* Puts each merged vertex's elements where `outer` has its first one, and joins the two lists. */
static void
expand_candidates(Candidates *inner, const Buckets *contents, const Candidates *outer, int count,
                  int n)
{
	int *order = host_copy(inner->order, n, sizeof(int));
	int *place = NEW_ARRAY(int, n); /* by element: first its merged vertex, then its position */
	int *start = NEW_ARRAY(int, count + 1);

	for (int v = 0; v < count; v++)
		place[contents->items[contents->first[v]]] = v;
	start[0] = contents->first[0];
	for (int at = 0; at < count; at++)
	{
		const int *first = &contents->first[place[outer->order[at]]];

		host_tick(first[1] - first[0]);
		memcpy(order + start[at], contents->items + first[0], (first[1] - first[0]) * sizeof(int));
		start[at + 1] = start[at] + first[1] - first[0];
	}
	for (int at = 0; at < n; at++)
	{
		host_tick_at(at);
		place[order[at]] = at;
	}
	for (int i = 0; i < inner->count; i++)
		inner->spans[i].start = place[inner->spans[i].start];
	for (const Span *span = outer->spans; count > 0 && span < outer->spans + outer->count; span++)
		candidates_add(inner, (Span){span->value, start[span->start],
		                             start[span->start + span->size] - start[span->start]});
	host_free(inner->order);
	inner->order = order;
	host_free(place);
	host_free(start);
}

/* A merged vertex is judged by its first element, which can only admit more. */
static Candidates
split_after_cascade(Graph *graph, Family *family)
{
	int n = graph->n;
	Candidates candidates = {NEW_ARRAY(int, n)};
	Span whole = whole_span(graph, 0);
	Buckets contents;
	Graph *rest = cascade_candidates(graph, family, &candidates, &contents);
	int count = rest->n;
	int *firsts = NEW_ARRAY(int, count);

	graph_destroy(graph);
	for (int v = 0; v < count; v++)
		firsts[v] = contents.items[contents.first[v]];

	Candidates outer = split_from_the_top(rest, firsts, family, ENGINE_AUTO);

	expand_candidates(&candidates, &contents, &outer, count, n);
	candidates_add(&candidates, whole);
	host_free(contents.first);
	host_free(outer.order);
	host_free(outer.spans);
	return candidates;
}

ExtremeSets
extreme_sets(const Network *network, Family *family, Engine engine)
{
	if (needs_wide_build(network))
		return extreme_sets_wide(network, family, engine);

	int n = network->nvertices;
	Graph *graph = graph_from_network(network);
	Weight *degree = host_copy(graph->degree, n, sizeof(Weight));
	Candidates candidates = engine == ENGINE_AUTO
	                            ? split_after_cascade(graph, family)
	                            : split_from_the_top(graph, identity_array(n), family, engine);
	ExtremeSets sets = nest_candidates(&candidates, degree, family);

	host_free(degree);
	return sets;
}
