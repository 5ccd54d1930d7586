/*
 * Builds the finest level, in id order throughout, so that no seeded choice sees the rows'
 * order.
 */
#include "core/union_find.h"
#include "multilevel/level.h"

typedef struct Builder
{
	const Network *network;
	int *rank; /* by element, and one more for the outside */
	const Guide *guide;
	bool exact;
} Builder;

static int
rank_of(const Builder *builder, int pin)
{
	return builder->rank[LESSER(pin, builder->network->nvertices)];
}

/* Each arc goes to its head's list, which leaves those lists sorted. Parallel arcs then add up. */
static void
sort_arcs(Level *level, const Graph *graph)
{
	int *end = host_copy(graph->first, level->n + 1, sizeof(int));
	Arc *arcs = NEW_ZEROED(Arc, graph->first[level->n]);
	int count = 0;

	for (int v = 0; v < level->n; v++)
	{
		host_tick(1 + graph_arc_count(graph, v));
		for (int a = graph->first[v]; a < graph->first[v + 1]; a++)
			arcs[end[graph->arcs[a].head]++] = (Arc){graph->arcs[a].weight, v};
	}
	for (int v = 0; v < level->n; v++)
	{
		host_tick(1 + graph_arc_count(graph, v));
		level->first[v] = count;
		for (int a = graph->first[v]; a < graph->first[v + 1]; a++)
			if (count > level->first[v] && arcs[count - 1].head == arcs[a].head)
				arcs[count - 1].weight += arcs[a].weight;
			else
				arcs[count++] = arcs[a];
	}
	level->first[level->n] = count;
	level->arcs = arcs;
	host_free(end);
}

static void
add_graph(Level *level, const Builder *builder)
{
	const Network *network = builder->network;
	Network ranked = {level->n, .pins = NEW_ARRAY(int, 2 * (size_t) network->nedges),
	                  .weights = NEW_ARRAY(Weight, network->nedges)};

	for (int edge = 0; edge < network->nedges; edge++)
	{
		int a = rank_of(builder, network->pins[2 * (size_t) edge]);
		int b = rank_of(builder, network->pins[2 * (size_t) edge + 1]);

		host_tick(2);
		if (a != b)
			network_add_edge(&ranked, a, b, 2 * guide_weight(builder->guide, edge));
	}

	Graph *graph = graph_from_network(&ranked);

	network_free(&ranked);
	sort_arcs(level, graph);
	graph_destroy(graph);
	level->nets = (Network){level->n, .first_pin = NEW_ZEROED(int, 1)};
}

/* As they come. Contracting the level then puts them in order. */
static void
add_nets(Level *level, Builder *builder)
{
	const Network *network = builder->network;
	Network *nets = &level->nets;

	*nets = (Network){level->n, .pins = NEW_ARRAY(int, network->first_pin[network->nedges]),
	                  .first_pin = NEW_ZEROED(int, network->nedges + 1)};
	level->costs = NEW_ARRAY(Net, network->nedges);
	for (int edge = 0; edge < network->nedges; edge++)
	{
		int size = network->first_pin[edge + 1] - network->first_pin[edge];
		int end = nets->first_pin[nets->nedges];
		Net cost = {guide_weight(builder->guide, edge), guide_weight(builder->guide, edge)};

		host_tick(size);
		builder->exact &= size <= LARGEST_NET;
		if (size > LARGEST_NET || cost.per_part == 0)
			continue;
		for (int at = network->first_pin[edge]; at < network->first_pin[edge + 1]; at++)
		{
			int rank = rank_of(builder, network->pins[at]);

			if (rank < level->n)
				nets->pins[end++] = rank;
			else
				cost.once = 0;
		}
		level->costs[nets->nedges++] = cost;
		nets->first_pin[nets->nedges] = end;
	}
}

static void
add_contents(Level *level, const int *by_id, const Rules *rules)
{
	int n = rules->nelements;

	for (int v = 0; v < n; v++)
	{
		host_tick(rules->nloads);
		for (int load = 0; load < rules->nloads; load++)
			level->loads[(size_t) v * rules->nloads + load] = rules_amount(rules, load, by_id[v]);
	}
	if (level->n > n)
		level->loads[(size_t) n * rules->nloads] = (Wide) n + 1;
	if (rules->rest == NULL)
		return;
	level->elements = (Buckets){identity_array(level->n + 1), host_copy(by_id, n, sizeof(int))};
	level->elements.first[level->n] = n;
}

Level *
level_of_edges(const Guide *guide, const int *by_id, const Rules *rules, bool with_outside,
               Effort *effort, bool *exact)
{
	const Weighted *edges = guide->edges;
	int nelements = rules->nelements;
	int n = nelements + with_outside;
	Builder builder = {&edges->network, identity_array(nelements + 1), guide, guide->exact};
	Level *level = NEW_ZEROED(Level, 1);

	*level = (Level){.n = n,
	                 .effort = effort,
	                 .first = NEW_ZEROED(int, n + 1),
	                 .nloads = rules->nloads,
	                 .loads = NEW_ZEROED(Wide, (size_t) n * rules->nloads)};
	for (int v = 0; v < nelements; v++)
	{
		host_tick_at(v);
		builder.rank[by_id[v]] = v;
	}
	add_contents(level, by_id, rules);
	if (edges->network.first_pin == NULL)
	{
		add_graph(level, &builder);
		level->incidence = network_incidence(&level->nets);
	}
	else
	{
		int *same = identity_array(n);
		Level *unsorted = level;

		add_nets(unsorted, &builder);
		level = level_contract(unsorted, same, n);
		level_destroy(unsorted);
		host_free(same);
	}
	*exact = builder.exact;
	host_free(builder.rank);
	return level;
}
