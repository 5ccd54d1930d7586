/*
 * What lies behind the corridor stays in its part, so its arcs become excesses and deficits. A net
 * of three or more nodes becomes two more, as in Lawler's network.
 */
#include "heuristic/split/refine/corridor.h"

#include "heuristic/split/model/filter.h"

/* In `node_of`, until the vertices have their order. */
#define TAKEN 0

typedef struct Grower
{
	Corridor *corridor;
	int from;
	int to;
	Wide *room;  /* by load */
	double arcs; /* that it may still take */
	bool is_full;
} Grower;

typedef struct Wiring
{
	Corridor *corridor;
	FlowLinks links;
	DecimalList capacities;
	size_t pin_capacity;
	Weight *pull; /* by node: its excess */
	size_t pull_capacity;
	int *pins; /* scratch */
} Wiring;

Corridor
corridor_create(const Partition *partition)
{
	const Level *level = partition->level;

	return (Corridor){partition, .vertices = NEW_ARRAY(int, level->n),
	                  .node_of = filled_array(level->n, NO_VERTEX),
	                  .net_seen = NEW_ZEROED(int, level->nets.nedges)};
}

void
corridor_destroy(Corridor *corridor)
{
	host_free(corridor->vertices);
	host_free(corridor->node_of);
	host_free(corridor->net_seen);
}

static inline void
take(Grower *grower, int v)
{
	Corridor *corridor = grower->corridor;
	const Partition *partition = corridor->partition;
	const Wide *loads = level_loads(partition->level, v);

	if (partition->part[v] != grower->from || corridor->node_of[v] != NO_VERTEX ||
	    !filter_may_allow(partition, v, grower->to))
		return;
	for (int load = 0; load < partition->level->nloads; load++)
		if (loads[load] > grower->room[load])
		{
			grower->is_full = true;
			return;
		}
	for (int load = 0; load < partition->level->nloads; load++)
		grower->room[load] -= GREATER(loads[load], 0);
	grower->arcs -= 1 + level_degree(partition->level, v);
	corridor->node_of[corridor->vertices[corridor->count++] = v] = TAKEN;
}

static void
take_neighbours(Grower *grower, int v)
{
	Corridor *corridor = grower->corridor;
	const Level *level = corridor->partition->level;

	level_spend(level, 1 + level_degree(level, v));
	for (int a = level->first[v]; a < level->first[v + 1]; a++)
		take(grower, level->arcs[a].head);
	for (int i = level->incidence.first[v]; i < level->incidence.first[v + 1]; i++)
	{
		int net = level->incidence.items[i];
		const int *first = &level->nets.first_pin[net];

		if (corridor->net_seen[net] == corridor->stamp || first[1] - first[0] > LARGEST_RATED_NET)
			continue;
		corridor->net_seen[net] = corridor->stamp;
		level_spend(level, first[1] - first[0]);
		for (int at = first[0]; at < first[1]; at++)
			take(grower, level->nets.pins[at]);
	}
}

/*
 * Breadth first, for what the other part has room for and a share more. Some of the part stays
 * behind, or the flow would have no terminal.
 */
static void
grow_side(Corridor *corridor, int side, const int *border, int count)
{
	const Partition *partition = corridor->partition;
	Grower grower = {corridor, corridor->parts[side], corridor->parts[!side], partition->scratch,
	                 CORRIDOR_SHARE * (double) level_size(partition->level) / partition->nparts};
	int at = corridor->count;

	for (int load = 0; load < partition->level->nloads; load++)
	{
		double own = wide_as_real(bins_loads(&partition->bins, grower.from)[load]);
		double room = wide_as_real(GREATER(partition_room(partition, grower.to, load, 1), 0));

		grower.room[load] =
			model_is_signed(partition->model, load)
				? WIDE_LIMIT
				: (Wide) (LESSER(room, CORRIDOR_SHARE * own) + CORRIDOR_SHARE * own);
	}
	corridor->stamp++;
	level_spend(partition->level, count);
	for (int i = 0; i < count; i++)
		take(&grower, border[i]);
	for (int layer = 1; layer < CORRIDOR_LAYERS && !grower.is_full; layer++)
		for (int end = corridor->count; at < end && grower.arcs >= 0; at++)
			take_neighbours(&grower, corridor->vertices[at]);
}

static inline void
add_link(Wiring *wiring, int one, int other, Weight capacity)
{
	Network *network = &wiring->links.network;

	RESERVE(network->pins, wiring->pin_capacity, 2 * (size_t) network->nedges + 2);
	network_add_edge(network, one, other, 0);
	decimal_list_append(&wiring->capacities, &(Decimal){capacity});
}

/* For what the node is tied to outside the corridor. */
static inline Weight
pull_of(const Corridor *corridor, int part, Weight weight)
{
	return part == corridor->parts[0] ? weight : part == corridor->parts[1] ? -weight : 0;
}

static void
wire_arcs(Wiring *wiring, int node)
{
	Corridor *corridor = wiring->corridor;
	const Level *level = corridor->partition->level;
	int v = corridor->vertices[node];
	Weight pull = 0;

	level_spend(level, 4 + 2 * (int64_t) level_degree(level, v));
	for (const Arc *arc = level->arcs + level->first[v]; arc < level->arcs + level->first[v + 1];
	     arc++)
	{
		int other = corridor->node_of[arc->head];

		if (other == NO_VERTEX)
			pull += pull_of(corridor, corridor->partition->part[arc->head], arc->weight);
		else if (other > node)
			add_link(wiring, node, other, arc->weight);
		corridor->cut += node < corridor->nfirst && other >= corridor->nfirst ? arc->weight : 0;
	}
	foreach_entry (cost, &level->assignment_costs, v)
		pull += pull_of(corridor, cost->head, cost->weight);
	wiring->pull[node] += pull;
}

/* Flow enters a net at its second node, and leaves it from the first. */
static void
add_net_nodes(Wiring *wiring, int npins, Weight cost, Weight pull)
{
	int out = wiring->links.network.nvertices;
	int in = out + 1;

	wiring->links.network.nvertices += 2;
	RESERVE(wiring->pull, wiring->pull_capacity, out + 2);
	wiring->pull[in] = GREATER(pull, 0);
	wiring->pull[out] = LESSER(pull, 0);
	add_link(wiring, in, out, cost);
	for (int i = 0; i < npins; i++)
	{
		if (pull <= 0)
			add_link(wiring, wiring->pins[i], in, cost);
		if (pull >= 0)
			add_link(wiring, out, wiring->pins[i], cost);
	}
}

/* One that has pins behind both sides is cut whatever happens. */
static void
wire_net(Wiring *wiring, int net)
{
	Corridor *corridor = wiring->corridor;
	const Level *level = corridor->partition->level;
	const int *first = &level->nets.first_pin[net];
	int behind = 0; /* a bit for each side, and a third for other parts */
	int sides = 0;
	int npins = 0;

	for (int at = first[0]; at < first[1] && (behind & 3) != 3; at++)
	{
		int v = level->nets.pins[at];
		int part = corridor->partition->part[v];
		int bit = part == corridor->parts[0] ? 1 : part == corridor->parts[1] ? 2 : 4;

		level_spend(level, 2);
		sides |= bit;
		if (corridor->node_of[v] != NO_VERTEX)
			wiring->pins[npins++] = corridor->node_of[v];
		else
			behind |= bit;
	}
	if ((behind & 3) == 3)
		return;

	Weight cost = level->costs[net].per_part + (behind & 4 ? 0 : level->costs[net].once);
	Weight pull = behind & 1 ? cost : behind & 2 ? -cost : 0;

	if (npins == 1)
		wiring->pull[wiring->pins[0]] += pull;
	else if (npins == 2 && pull == 0)
		add_link(wiring, wiring->pins[0], wiring->pins[1], cost);
	else
		add_net_nodes(wiring, npins, cost, pull);
	corridor->cut += npins > 1 && (sides & 3) == 3 ? cost : 0;
}

static void
wire(Corridor *corridor)
{
	const Level *level = corridor->partition->level;
	int n = corridor->count;
	Wiring wiring = {corridor,
	                 {{n}, n},
	                 .pull = NEW_ZEROED(Weight, n),
	                 .pull_capacity = n,
	                 .pins = NEW_ARRAY(int, level->nets.nedges > 0 ? n : 0)};

	corridor->cut = 0;
	corridor->stamp++;
	for (int node = 0; node < n; node++)
	{
		const int *first = &level->incidence.first[corridor->vertices[node]];

		wire_arcs(&wiring, node);
		for (const int *net = level->incidence.items + first[0];
		     net < level->incidence.items + first[1]; net++)
			if (corridor->net_seen[*net] != corridor->stamp)
			{
				corridor->net_seen[*net] = corridor->stamp;
				wire_net(&wiring, *net);
			}
		corridor->cut +=
			GREATER(node < corridor->nfirst ? -wiring.pull[node] : wiring.pull[node], 0);
	}
	level_spend(level, 2 * (int64_t) wiring.links.network.nedges);
	corridor->network = residual_create(&wiring.links, &wiring.capacities, 0);
	corridor->nnodes = wiring.links.network.nvertices;
	for (int node = 0; node < corridor->nnodes; node++)
		corridor->network.nodes[node].excess = wiring.pull[node];
	network_free(&wiring.links.network);
	decimal_list_free(&wiring.capacities);
	host_free(wiring.pull);
	host_free(wiring.pins);
}

void
corridor_open(Corridor *corridor, const int *parts, const int *border, int count)
{
	int *vertices = corridor->vertices;

	memcpy(corridor->parts, parts, sizeof(corridor->parts));
	corridor->count = 0;
	grow_side(corridor, 0, border, count);
	corridor->nfirst = corridor->count;
	for (int low = 0, high = corridor->nfirst - 1; low < high; low++, high--)
	{
		int v = vertices[low];

		vertices[low] = vertices[high];
		vertices[high] = v;
	}
	grow_side(corridor, 1, border, count);
	for (int node = 0; node < corridor->count; node++)
		corridor->node_of[vertices[node]] = node;
	wire(corridor);
}

void
corridor_close(Corridor *corridor)
{
	for (int node = 0; node < corridor->count; node++)
		corridor->node_of[corridor->vertices[node]] = NO_VERTEX;
	residual_destroy(&corridor->network);
}
