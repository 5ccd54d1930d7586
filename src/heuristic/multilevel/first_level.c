/* Builds the level in id order throughout, so that no seeded choice sees the rows' order. */
#include "heuristic/multilevel/first_level.h"

#include "base/graph/mirror.h"
#include "base/store/arc_sorter.h"
#include "constraint/term/shape.h"
#include "heuristic/multilevel/contraction.h"

typedef struct Builder
{
	const EdgeStream *edges;
	const int *rank;          /* by element, and one more for the outside */
	const WeightScale *scale; /* NULL for the least weight on each edge */
	Weight least;             /* 1 where an edge of weight 0 must stay */
	Metric metric;
	int largest_net; /* 0 for any */
	const double *blend;
} Builder;

static inline Weight
weight_of(const Builder *builder, const Weighted *edges, int edge)
{
	Weight weight =
		builder->scale != NULL ? scaled_weight(builder->scale, &edges->weights, edge) : 0;

	return GREATER(weight, builder->least);
}

/* A net that costs nothing for each part would not show which parts it touches. */
static Net
cost_of(const Builder *builder, int edge)
{
	Weight weight = weight_of(builder, builder->edges->whole, edge);
	Weight per_part = builder->metric == METRIC_VALUE    ? weight
	                  : builder->metric == METRIC_FANOUT ? 2 * weight
	                                                     : weight > 0;

	if (builder->blend != NULL)
	{
		double share = builder->blend[METRIC_VALUE] + 2 * builder->blend[METRIC_FANOUT];

		per_part = LESSER(GREATER((Weight) (share * (double) weight), 1), 2 * weight);
	}
	return (Net){per_part, 2 * weight - per_part};
}

static int
rank_of(const Builder *builder, int pin)
{
	return builder->rank[LESSER(pin, builder->edges->nvertices)];
}

/* Goes through a graph's edges that give arcs. */
typedef struct EdgeWalk
{
	const Builder *builder;
	int n;
	EdgeCursor at;
	int low; /* the ends of the one in hand */
	int high;
	Weight weight;
} EdgeWalk;

static EdgeWalk
walk_edges(const Builder *builder, int n)
{
	return (EdgeWalk){builder, n, stream_start(builder->edges)};
}

static inline bool
next_edge(EdgeWalk *walk)
{
	const Builder *builder = walk->builder;

	while (stream_next(&walk->at))
	{
		const int *pins = walk->at.edges->network.pins + 2 * (size_t) walk->at.edge;
		int a = rank_of(builder, pins[0]);
		int b = rank_of(builder, pins[1]);

		host_tick_at(walk->at.edge);
		walk->low = LESSER(a, b);
		walk->high = GREATER(a, b);
		walk->weight = 2 * weight_of(builder, walk->at.edges, walk->at.edge);
		if (a != b && walk->high < walk->n && walk->weight > 0)
			return true;
	}
	return false;
}

static void
sort_arcs_in_memory(Level *level, const Builder *builder)
{
	int n = level->n;
	int *first = level->first;
	int *middle = NEW_ZEROED(int, n + 1);

	for (EdgeWalk walk = walk_edges(builder, n); next_edge(&walk);)
	{
		first[walk.low + 1]++;
		first[walk.high + 1]++;
	}
	counts_to_starts(first, n);
	level->arcs = NEW_ZEROED(Arc, first[n]);
	memcpy(middle, first, n * sizeof(int));
	for (EdgeWalk walk = walk_edges(builder, n); next_edge(&walk);)
		level->arcs[middle[walk.high]++] = (Arc){walk.weight, walk.low};
	level->arcs = mirror_and_sort_arcs((Graph){n, first, level->arcs}, middle);
	host_free(middle);
}

static void
sort_arcs_in_files(Level *level, const Builder *builder)
{
	ArcSorter sorter = arc_sorter_create(level->n, level->room);

	for (EdgeWalk walk = walk_edges(builder, level->n); next_edge(&walk);)
	{
		arc_sorter_add(&sorter, walk.low, walk.high, walk.weight);
		arc_sorter_add(&sorter, walk.high, walk.low, walk.weight);
	}
	level_take_arcs(level, arc_sorter_finish(&sorter));
}

/*
 * A set of limited size pays for a larger net whenever it touches it. Sharing that out among the
 * pins spares each set from reading them all.
 */
static void
add_shares_of_net(Level *level, const Builder *builder, int edge)
{
	const Network *network = &builder->edges->whole->network;
	Network *nets = &level->nets;
	Weight share = 1 + weight_of(builder, builder->edges->whole, edge) / builder->largest_net;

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
	const int *first = &builder->edges->whole->network.first_pin[edge];

	return builder->largest_net > 0 &&
	       first[1] - first[0] > GREATER(builder->largest_net, LARGE_NET);
}

/* As they come. Contracting the level then puts them in order. */
static void
add_nets(Level *level, const Builder *builder)
{
	const Network *network = &builder->edges->whole->network;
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

static void
add_codes(Level *level, const int *by_id, const Rules *rules)
{
	SparseRows *rows = &level->codes;
	size_t capacity = 0;

	rows->first = NEW_ZEROED(int, level->n + 1);
	for (int v = 0, count = 0; v < level->n; rows->first[++v] = count)
		for (const Tally *tally = rules->tallies; tally < rules->tallies + rules->ntallies; tally++)
		{
			int ncodes;
			const int *codes = tally_codes(tally, by_id[v], &ncodes);

			host_tick(1 + ncodes);
			if (ncodes > NETWORK_MAX_PINS - count)
				host_fail("the constraint counts more than a billion values");
			RESERVE(rows->entries, capacity, count + ncodes);
			for (int i = 0; i < ncodes; i++)
				rows->entries[count++] = (Arc){1, tally->first_code + codes[i]};
		}
}

/* Fills in a level that has its contents, and may replace it. */
static Level *
with_edges(Level *level, const Builder *builder)
{
	level->first = NEW_ZEROED(int, level->n + 1);
	if (stream_is_graph(builder->edges))
	{
		if (level_would_fit(level, level->n, 2 * builder->edges->nedges))
			sort_arcs_in_memory(level, builder);
		else
			sort_arcs_in_files(level, builder);
		level->nets = (Network){level->n, .first_pin = NEW_ZEROED(int, 1)};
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

/* Of the true weights. If they are rounded: under the lightest, and lost in a total. */
static Weight
scaled_unit(const WeightScale *scale)
{
	if (scale->rate > 0)
		return 1;
	if (scale->exact)
		return (Weight) 1 << scale->shift;
	return (Weight) LESSER(scale->units[0] / 10, TIE_TOLERANCE * ((Weight) 1 << SCALED_BITS));
}

/* Each move costs a little more, so that fewer win a tie. All together weigh less than a unit. */
static void
add_assignment_costs(Level *level, const LevelInput *input)
{
	const WeightScale *scale = input->move_scale != NULL ? input->move_scale : input->scale;
	Weight surcharge = GREATER(scaled_unit(scale) / (level->n + 1), 1);
	int count = 0;

	level->assignment_costs = (SparseRows){NEW_ZEROED(int, level->n + 1), NEW_ARRAY(Arc, level->n)};
	for (int v = 0; v < level->n; v++)
	{
		int start = input->start[input->by_id[v]];
		Weight cost = 2 * scaled_weight(scale, input->move_costs, input->by_id[v]);

		host_tick(2);
		if (start >= 0 && start < input->nnamed)
			level->assignment_costs.entries[count++] = (Arc){cost + surcharge, start};
		level->assignment_costs.first[v + 1] = count;
	}
}

static Level *
bare_level(const Level *level, const Network *network, const int *rank)
{
	Level *bare = host_copy(&(Level){.n = level->n, .effort = level->effort}, 1, sizeof(Level));
	Weighted edges = {*network};
	EdgeStream stream = stream_of(&edges);

	return with_edges(bare, &(Builder){&stream, rank, NULL, 1});
}

static void
add_links(Level *level, const LevelInput *input, const int *rank)
{
	int n = level->n;

	level->links = host_resize(level->links, input->nlinks, sizeof(Links));
	level->nlinks = input->nlinks;
	for (int i = 0; i < input->nlinks; i++)
		level->links[i] = (Links){bare_level(level, input->links[i], rank),
		                          identity_array(n),
		                          {identity_array(n + 1), identity_array(n)},
		                          input->edges->whole != NULL &&
		                              input->links[i] == &input->edges->whole->network};
	level_add_faint_arcs(level);
}

/* Of the first shape that has any. They only suggest which members should make way for another. */
static Level *
conflict_graph(const Level *level, const Family *rest, const int *rank)
{
	for (int i = 0; rest != NULL && i < rest->nterms; i++)
		if (shape_conflicts(rest->terms[i]) != NULL)
			return bare_level(level, shape_conflicts(rest->terms[i]), rank);
	return NULL;
}

/* By element, and one more for the outside. */
static int *
ranks_of(const LevelInput *input)
{
	int *rank = identity_array(input->rules->nelements + 1);

	for (int v = 0; v < input->rules->nelements; v++)
	{
		host_tick_at(v);
		rank[input->by_id[v]] = v;
	}
	return rank;
}

Level *
metered_graph(const LevelInput *input)
{
	int *rank = ranks_of(input);
	Level graph = {input->rules->nelements + 1, .room = input->room, .effort = input->effort};
	Level *metered = with_edges(host_copy(&graph, 1, sizeof(graph)),
	                            &(Builder){input->edges, rank, input->scale});

	host_free(rank);
	return metered;
}

Level *
first_level(const LevelInput *input)
{
	const Rules *rules = input->rules;
	int n = rules->nelements + input->with_outside;
	int *rank = ranks_of(input);
	Level *level = NEW_ZEROED(Level, 1);

	*level = (Level){.n = n,
	                 .nloads = rules->nloads,
	                 .loads = NEW_ZEROED(Wide, (size_t) n * rules->nloads),
	                 .room = input->room,
	                 .has_terms = rules->rest != NULL || rules->ntallies > 0,
	                 .effort = input->effort};
	add_contents(level, input->by_id, rules);
	level = with_edges(
		level,
		&(Builder){input->edges, rank, input->scale, input->nlinks > 0, input->metric,
	               input->with_outside ? (int) GREATER(rules->limits[0], 1) : 0, input->blend});
	if (input->start != NULL)
		add_assignment_costs(level, input);
	add_links(level, input, rank);
	if (rules->ntallies > 0)
		add_codes(level, input->by_id, rules);
	if (input->with_conflicts)
		level->conflicts = conflict_graph(level, rules->rest, rank);
	host_free(rank);
	return level;
}
