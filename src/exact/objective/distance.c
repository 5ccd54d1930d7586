/*
 * Minimizes the greatest distance across a cut.
 *
 * Rizzi's ordering for this function is Prim's algorithm for a maximum spanning tree
 * of the distances, and the greatest distance across any cut is that of a tree edge.
 * So one ordering proves every merge: join the tree's edges from the longest down,
 * and a part's value is the length of the next edge to touch it. The cost is n
 * shortest-path searches, O(nm log n), with no distance matrix.
 */
#include "exact/objective/distance.h"

#include "base/container/union_find.h"

#define HEAP_KEY Wide
#include "base/container/heap_template.h"

typedef struct Road
{
	Wide length;
	int head;
} Road;

typedef struct Map
{
	int n;
	int *first;
	Road *roads;
	Heap heap;
} Map;

typedef struct DistanceMatrix
{
	Objective base;
	Wide *cells;
} DistanceMatrix;

int
distance_unreachable_vertex(const Network *graph)
{
	int *parent = identity_array(graph->nvertices);
	const int *pins = graph->pins;
	int unreachable = -1;

	for (int edge = 0; edge < graph->nedges; edge++, pins += 2)
	{
		int root = find_root(parent, pins[0]);

		host_tick_at(edge);
		parent[root] = find_root(parent, pins[1]);
	}
	for (int v = graph->nvertices - 1; v > 0; v--)
		if (find_root(parent, v) != find_root(parent, 0))
			unreachable = v;
	host_free(parent);
	return unreachable;
}

static Map
draw_map(const Network *graph, const Wide *lengths)
{
	Buckets incidence = network_incidence(graph);
	int n = graph->nvertices;
	Map map = {n, incidence.first, NEW_ARRAY(Road, incidence.first[n]), heap_create(n)};

	for (int v = 0; v < n; v++)
		for (int at = map.first[v]; at < map.first[v + 1]; at++)
		{
			const int *pins = graph->pins + network_first_pin(graph, incidence.items[at]);

			host_tick_at(at);
			map.roads[at] = (Road){lengths[incidence.items[at]], pins[0] == v ? pins[1] : pins[0]};
		}
	host_free(incidence.items);
	return map;
}

/* Dijkstra's algorithm. */
static void
find_distances(Map *map, int source, Wide *distance)
{
	for (int v = 0; v < map->n; v++)
		distance[v] = WIDE_LIMIT;
	distance[source] = 0;
	heap_raise(&map->heap, source, 0);
	while (map->heap.count > 0)
	{
		int v = heap_pop(&map->heap);

		host_tick(map->first[v + 1] - map->first[v]);
		for (int at = map->first[v]; at < map->first[v + 1]; at++)
		{
			const Road *road = &map->roads[at];
			Wide reach = distance[v] + road->length;

			if (reach < distance[road->head])
			{
				distance[road->head] = reach;
				heap_raise(&map->heap, road->head, -reach);
			}
		}
	}
}

/* Entry v, for each v but 0, is the edge that brought v into the tree. */
static TreeEdge *
farthest_tree(Map *map)
{
	TreeEdge *tree = NEW_ZEROED(TreeEdge, map->n);
	Wide *distance = NEW_ARRAY(Wide, map->n);
	int *waiting = identity_array(map->n);

	for (int done = 0; done < map->n - 1; done++)
	{
		int newest = waiting[done];

		host_counters.oracle_calls++;
		host_progress("solving", (double) done / map->n, NULL);
		find_distances(map, newest, distance);
		for (int at = done + 1; at < map->n; at++)
		{
			int v = waiting[at];

			if (distance[v] >= tree[v].length)
				tree[v] = (TreeEdge){distance[v], {newest, v}};
			if (tree[v].length > tree[waiting[done + 1]].length)
			{
				waiting[at] = waiting[done + 1];
				waiting[done + 1] = v;
			}
		}
	}
	host_free(distance);
	host_free(waiting);
	return tree;
}

static int
longest_first(int left, int right, void *context)
{
	const TreeEdge *tree = context;

	return (tree[left].length < tree[right].length) - (tree[left].length > tree[right].length);
}

typedef struct Parts
{
	Family *family;
	int *parent;
	VertexGroup *groups; /* by root; empty once the part holds an outside vertex */
	bool *judged;        /* by root: since the part last grew */
	SetList answers;
} Parts;

static void
judge_part(Parts *parts, int vertex, Wide value)
{
	int root = find_root(parts->parent, vertex);
	VertexGroup *group = &parts->groups[root];

	if (parts->judged[root] || group->size == 0 || !family_admits(parts->family, group))
		return;
	parts->judged[root] = true;
	if (parts->answers.count > 0 && value < parts->answers.sets[0].value.whole)
		set_list_free(&parts->answers);
	group_members(parts->family, group,
	              set_list_append(&parts->answers, group->size, (Value){.whole = value}));
}

static void
join_parts(Parts *parts, const TreeEdge *edge)
{
	int into = find_root(parts->parent, edge->ends[0]);
	int from = find_root(parts->parent, edge->ends[1]);

	parts->parent[from] = into;
	parts->judged[into] = false;
	if (parts->groups[into].size > 0 && parts->groups[from].size > 0)
		group_merge(parts->family, &parts->groups[into], &parts->groups[from]);
	else
	{
		group_forget(parts->family, &parts->groups[into]);
		group_forget(parts->family, &parts->groups[from]);
		parts->groups[into].size = 0;
	}
}

SetList
distance_minimize_on_tree(TreeEdge *tree, int n, Family *family)
{
	Parts parts = {.family = family,
	               .parent = identity_array(n),
	               .groups = NEW_ZEROED(VertexGroup, n),
	               .judged = NEW_ZEROED(bool, n)};
	int *order = identity_array(n);

	host_counters.rounds++;
	for (int v = 0; v < family->nelements; v++)
		parts.groups[v] = group_of(v);
	sort_items(order + 1, n - 1, longest_first, tree);
	for (int begin = 1, end = 1; begin < n; begin = end)
	{
		for (; end < n && tree[order[end]].length == tree[order[begin]].length; end++)
			for (int side = 0; side < 2; side++)
				judge_part(&parts, tree[order[end]].ends[side], tree[order[end]].length);
		for (int at = begin; at < end; at++)
			join_parts(&parts, &tree[order[at]]);
	}
	group_forget(family, &parts.groups[find_root(parts.parent, 0)]);
	host_free(parts.parent);
	host_free(parts.groups);
	host_free(parts.judged);
	host_free(order);
	host_free(tree);
	return parts.answers;
}

static Value
farthest_pair(Objective *objective, const int *a, int a_count, const int *b, int b_count)
{
	const Wide *cells = ((const DistanceMatrix *) objective)->cells;
	Value value = {0};

	for (int i = 0; i < a_count; i++)
	{
		const Wide *row = cells + (size_t) a[i] * objective->nelements;

		host_tick(b_count);
		for (int j = 0; j < b_count; j++)
			value.whole = GREATER(value.whole, row[b[j]]);
	}
	return value;
}

static SetList
minimize_on_matrix(Map *map, Family *family)
{
	DistanceMatrix matrix = {.base = {.nelements = map->n,
	                                  .exact = true,
	                                  .value = value_from_between,
	                                  .between = farthest_pair,
	                                  .pendant_pair = rizzi_pendant_pair},
	                         .cells = NEW_ARRAY(Wide, (size_t) map->n * map->n)};

	for (int v = 0; v < map->n; v++)
		find_distances(map, v, matrix.cells + (size_t) v * map->n);

	SetList answers = reference_minimize(&matrix.base, family, false);

	host_free(matrix.cells);
	return answers;
}

SetList
distance_minimize(const Network *graph, const Wide *lengths, Family *family, bool reference)
{
	if (graph->nvertices < 2)
		return (SetList){0};

	Map map = draw_map(graph, lengths);
	SetList answers = reference ? minimize_on_matrix(&map, family)
	                            : distance_minimize_on_tree(farthest_tree(&map), map.n, family);

	host_free(map.first);
	host_free(map.roads);
	heap_destroy(&map.heap);
	return answers;
}
