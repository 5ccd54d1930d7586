/* One level of a multilevel search: merged vertices, with their arcs, nets and loads. */
#ifndef SSFM_LEVEL_H
#define SSFM_LEVEL_H

#include "base/footprint.h"
#include "base/graph/sparse_rows.h"
#include "base/store/arc_file.h"
#include "constraint/rules/rules.h"
#include "heuristic/multilevel/pair_table.h"
#include "heuristic/multilevel/tuning.h"

#define NO_PART (-1)
#define NO_VERTEX (-1)

/* What a split pays for a hyperedge of three or more pins. */
typedef struct Net
{
	Weight per_part; /* for each part that it touches, after the first */
	Weight once;     /* if it touches a second part at all */
} Net;

/*
 * A graph that each part must be connected in. A vertex has one node for each of its own pieces,
 * which is just one unless vertices that are not adjacent were merged.
 */
typedef struct Links
{
	struct Level *graph; /* of the nodes; it has only arcs and nets */
	int *vertex_of;      /* by node */
	Buckets nodes;       /* of each vertex */
	bool are_own;        /* they are the level's own edges */
} Links;

/* Costs are those of the total value, so an edge's arcs have twice its weight. */
typedef struct Level
{
	int n;
	int *first; /* the arcs of v are first[v] up to first[v + 1] */
	Arc *arcs;
	ArcFile *stored; /* or NULL. Then the arcs are there, and `first` shows none. */
	Room room;       /* for one level in plain arrays, and a search on it */
	bool is_dense; /* it kept most arcs of the stored level before it, so it needs large clusters */
	Network nets;  /* their pins alone */
	Net *costs;    /* by net */
	Buckets incidence;
	bool has_terms; /* other than loads, which keep a state for each bin */
	int nloads;
	Wide *loads;      /* vertex by vertex */
	Buckets elements; /* of each vertex; only if the rules need them */
	SparseRows codes; /* of the rules' tallies: how many of the vertex's elements have each */
	SparseRows assignment_costs; /* a head is a part; the weight is paid unless it is there */
	SparseRows starts; /* those of them that are for leaving a start, where there are others */
	PairTable *tables;
	int ntables;
	struct Level *metered; /* or NULL: the edges at their true proportions, and the outside last */
	int *pinned;           /* by vertex, or NULL: the part that it must be in, or NO_PART */
	Links *links;
	int nlinks;
	struct Level *conflicts; /* or NULL: the edges that shapes allow only few of within a part */
	Effort *effort;          /* of the search that it belongs to */
} Level;

/* Counts steps against the search's budgets. The count must not depend on the order of the rows. */
static inline void
level_spend(const Level *level, int64_t steps)
{
	effort_spend(level->effort, steps);
}

static inline const Wide *
level_loads(const Level *level, int vertex)
{
	return level->loads + (size_t) vertex * level->nloads;
}

static inline int
level_degree(const Level *level, int vertex)
{
	return level->first[vertex + 1] - level->first[vertex] + level->incidence.first[vertex + 1] -
	       level->incidence.first[vertex];
}

/* For a walk that stops at the nets too. They are numbered after the vertices. */
static inline int
level_stop_degree(const Level *graph, int stop)
{
	const int *first_pin = graph->nets.first_pin;

	return stop < graph->n ? level_degree(graph, stop)
	                       : first_pin[stop - graph->n + 1] - first_pin[stop - graph->n];
}

static inline int
level_neighbour(const Level *graph, int stop, int index)
{
	if (stop >= graph->n)
		return graph->nets.pins[graph->nets.first_pin[stop - graph->n] + index];

	int narcs = graph->first[stop + 1] - graph->first[stop];

	return index < narcs
	           ? graph->arcs[graph->first[stop] + index].head
	           : graph->n + graph->incidence.items[graph->incidence.first[stop] + index - narcs];
}

/* Over a vertex's neighbours, through its nets too. One may come twice, and so may the vertex. */
typedef struct Walk
{
	int vertex;
	int index;
	int pin;
	int reached;
} Walk;

static inline bool
level_walk(const Level *graph, Walk *walk)
{
	if (walk->index == level_degree(graph, walk->vertex))
		return false;

	int stop = level_neighbour(graph, walk->vertex, walk->index);

	level_spend(graph, 1);
	walk->reached = stop < graph->n ? stop : level_neighbour(graph, stop, walk->pin++);
	walk->pin = stop < graph->n || walk->pin == level_stop_degree(graph, stop) ? 0 : walk->pin;
	walk->index += walk->pin == 0;
	return true;
}

static inline int64_t
level_arc_count(const Level *level)
{
	return level->stored != NULL ? level->stored->narcs : level->first[level->n];
}

/* What a search takes on a level of that size, with this one's loads and terms. */
static inline int64_t
level_bytes_for(const Level *level, int64_t n, int64_t narcs)
{
	return search_bytes(level->nloads, level->has_terms, n, narcs);
}

/* Whether that may be in plain arrays. */
static inline bool
level_would_fit(const Level *level, int64_t n, int64_t narcs)
{
	return level->room.bytes == 0 ||
	       (level_bytes_for(level, n, narcs) <= level->room.bytes && narcs <= NETWORK_MAX_PINS);
}

/* About what one pass over it costs. */
static inline int64_t
level_size(const Level *level)
{
	return level->n + level_arc_count(level) + 2 * (int64_t) level->incidence.first[level->n];
}

static inline bool
level_is_pinned(const Level *level, int vertex)
{
	return level->pinned != NULL && level->pinned[vertex] != NO_PART;
}

/* What the vertex pays for being in that part. */
static inline Weight
level_assignment_cost(const Level *level, int vertex, int part)
{
	Weight cost = 0;

	foreach_entry (entry, &level->assignment_costs, vertex)
		cost += entry->head != part ? entry->weight : 0;
	return cost;
}

/* The heads are the parts that the vertices' elements start in. */
static inline const SparseRows *
level_starts(const Level *level)
{
	return level->starts.first != NULL ? &level->starts : &level->assignment_costs;
}

/* Of the vertex's starts, how many are not that part. */
static inline int
level_other_starts(const Level *level, int vertex, int part)
{
	int count = 0;

	foreach_entry (start, level_starts(level), vertex)
		count += start->head != part;
	return count;
}

static inline int
links_count(const Links *links, int vertex)
{
	return links->nodes.first[vertex + 1] - links->nodes.first[vertex];
}

/* For a level that has no arcs yet. It loads them if they fit, and else stores them. */
extern void level_take_arcs(Level *level, ArcFile *file);

/* Arcs of the least weight along the links let the search see where a vertex can go. */
extern void level_add_faint_arcs(Level *level);

extern void level_destroy(Level *level);

/*
 * By node: the lowest node that it is connected to within its part. Parts are under `nparts`, and
 * NULL puts all in one.
 */
extern int *links_pieces(const Links *links, const int *part, int nparts);

/* What the split costs. */
extern Weight level_cost(const Level *level, const int *part, int nparts);

#endif
