/*
 * Builds the finest level, in id order throughout, so that no seeded choice sees the rows'
 * order.
 */
#include "multilevel/first_level.h"

#include "graph/contract.h"
#include "multilevel/rivals.h"

typedef struct Builder
{
	const Network *network;
	const int *rank;    /* by element, and one more for the outside */
	const Guide *guide; /* NULL for the least weight on each edge */
	Weight least;       /* 1 where an edge of weight 0 must stay */
	Metric metric;
	int largest_net; /* 0 for any */
} Builder;

static Weight
weight_of(const Builder *builder, int edge)
{
	Weight weight = builder->guide != NULL ? guide_weight(builder->guide, edge) : 0;

	return GREATER(weight, builder->least);
}

/* A net that costs nothing for each part would not show which parts it touches. */
static Net
cost_of(const Builder *builder, int edge)
{
	Weight weight = weight_of(builder, edge);
	Weight per_part = builder->metric == METRIC_VALUE    ? weight
	                  : builder->metric == METRIC_FANOUT ? 2 * weight
	                                                     : weight > 0;

	return (Net){per_part, 2 * weight - per_part};
}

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
			network_add_edge(&ranked, a, b, 2 * weight_of(builder, edge));
	}

	Graph *graph = graph_from_network(&ranked);

	network_free(&ranked);
	sort_arcs(level, graph);
	graph_destroy(graph);
	level->nets = (Network){level->n, .first_pin = NEW_ZEROED(int, 1)};
}

/*
 * A set of limited size pays for a larger net whenever it touches it. Sharing that out among the
 * pins spares each set from reading them all.
 */
static void
add_shares_of_net(Level *level, const Builder *builder, int edge)
{
	const Network *network = builder->network;
	Network *nets = &level->nets;
	Weight share = 1 + weight_of(builder, edge) / builder->largest_net;

	for (int at = network->first_pin[edge]; at < network->first_pin[edge + 1]; at++)
	{
		int *pins = nets->pins + nets->first_pin[nets->nedges];

		pins[0] = rank_of(builder, network->pins[at]);
		pins[1] = level->n - 1;
		level->costs[nets->nedges++] = (Net){share, share};
		nets->first_pin[nets->nedges] = nets->first_pin[nets->nedges - 1] + 2;
	}
}

static bool
is_shared_out(const Builder *builder, int edge)
{
	const int *first = &builder->network->first_pin[edge];

	return builder->largest_net > 0 &&
	       first[1] - first[0] > GREATER(builder->largest_net, LARGE_NET);
}

/* As they come. Contracting the level then puts them in order. */
static void
add_nets(Level *level, const Builder *builder)
{
	const Network *network = builder->network;
	Network *nets = &level->nets;
	size_t nshares = 0;

	for (int edge = 0; edge < network->nedges; edge++)
		nshares += is_shared_out(builder, edge)
		               ? network->first_pin[edge + 1] - network->first_pin[edge]
		               : 0;
	*nets =
		(Network){level->n, .pins = NEW_ARRAY(int, network->first_pin[network->nedges] + nshares),
	              .first_pin = NEW_ZEROED(int, network->nedges + nshares + 1)};
	level->costs = NEW_ARRAY(Net, network->nedges + nshares);
	for (int edge = 0; edge < network->nedges; edge++)
	{
		int size = network->first_pin[edge + 1] - network->first_pin[edge];
		int end = nets->first_pin[nets->nedges];
		Net cost = cost_of(builder, edge);

		host_tick(size);
		if (cost.per_part > 0 && is_shared_out(builder, edge))
			add_shares_of_net(level, builder, edge);
		if (cost.per_part == 0 || is_shared_out(builder, edge))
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
	if (!rules->needs_elements)
		return;
	level->elements = (Buckets){identity_array(level->n + 1), host_copy(by_id, n, sizeof(int))};
	level->elements.first[level->n] = n;
}

/* Fills in a level that has its contents, and may replace it. */
static Level *
with_edges(Level *level, const Builder *builder)
{
	level->first = NEW_ZEROED(int, level->n + 1);
	if (builder->network->first_pin == NULL)
	{
		add_graph(level, builder);
		level->incidence = network_incidence(&level->nets);
		return level;
	}
	add_nets(level, builder);

	int *same = identity_array(level->n);
	Level *sorted = level_contract(level, same, level->n);

	level_destroy(level);
	host_free(same);
	return sorted;
}

static void
add_homes(Level *level, const LevelInput *input)
{
	int count = 0;

	level->first_home = NEW_ZEROED(int, level->n + 1);
	level->homes = NEW_ARRAY(Arc, level->n);
	for (int v = 0; v < level->n; v++)
	{
		int home = input->home[input->by_id[v]];
		Weight cost = 2 * guide_weight(input->guide, input->network->nedges + input->by_id[v]);

		host_tick(2);
		if (home >= 0 && home < input->rules->nparts && cost > 0)
			level->homes[count++] = (Arc){cost, home};
		level->first_home[v + 1] = count;
	}
}

/* Links of the least weight make the search see where a vertex can go. A net becomes a path. */
static void
add_faint_arcs(Level *level, const Level *links)
{
	const Network *nets = &links->nets;
	size_t most = (size_t) links->first[links->n] / 2 + nets->first_pin[nets->nedges];
	Network faint = {level->n, .pins = NEW_ARRAY(int, 2 * most)};

	for (int v = 0; v < links->n; v++)
		for (int a = links->first[v]; a < links->first[v + 1]; a++)
		{
			host_tick_at(a);
			if (links->arcs[a].head < v)
				network_add_edge(&faint, v, links->arcs[a].head, 1);
		}
	for (int net = 0; net < nets->nedges; net++)
		for (int at = nets->first_pin[net] + 1; at < nets->first_pin[net + 1]; at++)
		{
			host_tick_at(at);
			network_add_edge(&faint, nets->pins[at - 1], nets->pins[at], 1);
		}

	Graph *more = graph_from_network(&faint);
	Graph from = {level->n, level->first, level->arcs};
	Graph to = {level->n, NEW_ARRAY(int, level->n + 1)};
	int *same = identity_array(level->n + 1);

	contract_arcs(&to, &from, same, &(Buckets){same, same}, more);
	level->first = to.first;
	level->arcs = to.arcs;
	host_free(from.first);
	host_free(from.arcs);
	host_free(same);
	graph_destroy(more);
	network_free(&faint);
}

static Level *
bare_level(const Level *level, const Network *network, const int *rank)
{
	Level *bare = host_copy(&(Level){.n = level->n, .effort = level->effort}, 1, sizeof(Level));

	return with_edges(bare, &(Builder){network, rank, NULL, 1});
}

static void
add_links(Level *level, const LevelInput *input, const int *rank)
{
	int n = level->n;

	level->links = host_resize(level->links, input->nlinks, sizeof(Links));
	level->nlinks = input->nlinks;
	for (int i = 0; i < input->nlinks; i++)
	{
		level->links[i] = (Links){bare_level(level, input->links[i], rank),
		                          identity_array(n),
		                          {identity_array(n + 1), identity_array(n)},
		                          input->links[i] == input->network};
		if (!level->links[i].are_own)
			add_faint_arcs(level, level->links[i].graph);
	}
}

Level *
first_level(const LevelInput *input)
{
	const Rules *rules = input->rules;
	int n = rules->nelements + input->with_outside;
	int *rank = identity_array(rules->nelements + 1);
	Level *level = NEW_ZEROED(Level, 1);

	*level = (Level){.n = n,
	                 .nloads = rules->nloads,
	                 .loads = NEW_ZEROED(Wide, (size_t) n * rules->nloads),
	                 .effort = input->effort};
	for (int v = 0; v < rules->nelements; v++)
	{
		host_tick_at(v);
		rank[input->by_id[v]] = v;
	}
	add_contents(level, input->by_id, rules);
	level = with_edges(
		level, &(Builder){input->network, rank, input->guide, input->nlinks > 0, input->metric,
	                      input->with_outside ? (int) GREATER(rules->limits[0], 1) : 0});
	if (input->home != NULL)
		add_homes(level, input);
	add_links(level, input, rank);
	if (input->with_rivals)
	{
		Network rivals = rivals_network(rules);

		level->rivals = rivals.nedges > 0 ? bare_level(level, &rivals, rank) : NULL;
		network_free(&rivals);
	}
	host_free(rank);
	return level;
}
