/*
 * A vertex enters the part where its conflicts weigh least, and they leave for unassigned, as in
 * Bloechliger and Zufferey's partial colouring. It then weighs more itself, so that the search does
 * not circle.
 */
#include "heuristic/split/refine/displace.h"

#include "base/container/random.h"
#include "heuristic/multilevel/rating_map.h"
#include "heuristic/split/refine/tuning.h"

typedef struct Displacer
{
	Placement *placement;
	uint64_t *seed;
	int *weight;  /* by vertex */
	int *left;    /* by vertex: the part that it was last pushed out of */
	int *waiting; /* unassigned */
	int nwaiting;
	RatingMap resistance;
} Displacer;

static void
weigh_conflicts(Displacer *displacer, int v)
{
	const Level *graph = displacer->placement->level->conflicts;
	const int *part = displacer->placement->part;

	level_spend(graph, 1 + level_degree(graph, v));
	for (const Arc *arc = graph->arcs + graph->first[v]; arc < graph->arcs + graph->first[v + 1];
	     arc++)
		rating_map_add(&displacer->resistance, part[arc->head], displacer->weight[arc->head]);
	for (int i = graph->incidence.first[v]; i < graph->incidence.first[v + 1]; i++)
	{
		const int *first = &graph->nets.first_pin[graph->incidence.items[i]];

		level_spend(graph, first[1] - first[0]);
		for (const int *pin = graph->nets.pins + first[0]; pin < graph->nets.pins + first[1]; pin++)
			rating_map_add(&displacer->resistance, part[*pin], displacer->weight[*pin]);
	}
}

/* Going straight back, or past a limit, counts as further resistance. */
static int
weakest_part(Displacer *displacer, int v)
{
	const Placement *placement = displacer->placement;
	int first = random_below(displacer->seed, placement->unassigned);
	int best = NO_PART;
	Weight least = WEIGHT_LIMIT;

	level_spend(placement->level, placement->unassigned);
	for (int i = 0; i < placement->unassigned && least > 0; i++)
	{
		int part = (first + i) % placement->unassigned;
		Weight resistance =
			2 * displacer->resistance.sums[part] * (part == displacer->left[v] ? 3 : 1);

		if (resistance >= least || !placement_may_move(placement, v, part))
			continue;
		resistance += !placement_fits(placement, v, part, 1);
		if (resistance < least)
		{
			least = resistance;
			best = part;
		}
	}
	return best;
}

/* A shape may allow some of the conflicts back. */
static bool
push_in(Displacer *displacer, int v, int part)
{
	Placement *placement = displacer->placement;
	int conflicts[MOST_DISPLACED];
	Move moves[MOST_DISPLACED + 1];
	int count = placement_conflicts(placement, v, part, MOST_DISPLACED, conflicts);

	for (int i = 0; i <= count; i++)
		moves[i] = i < count ? (Move){conflicts[i], placement->unassigned} : (Move){v, part};
	if (count < 0 || !placement_try_moves(placement, moves, count + 1, false))
		return false;
	for (int i = 0; i < count; i++)
		if (!placement_try_moves(placement, &(Move){conflicts[i], part}, 1, false))
		{
			displacer->waiting[displacer->nwaiting++] = conflicts[i];
			displacer->left[conflicts[i]] = part;
		}
	return true;
}

static bool
place(Displacer *displacer, int v)
{
	bool is_placed = false;

	weigh_conflicts(displacer, v);
	for (int tries = 0, part;
	     !is_placed && tries < LESSER(displacer->placement->unassigned, PARTS_TRIED_FOR_ROOM) &&
	     (part = weakest_part(displacer, v)) != NO_PART;
	     tries++)
	{
		is_placed = push_in(displacer, v, part);
		rating_map_add(&displacer->resistance, part,
		               WEIGHT_LIMIT / 8 - displacer->resistance.sums[part] + 1);
	}
	rating_map_clear(&displacer->resistance);
	displacer->weight[v] += displacer->weight[v] < INT_MAX;
	return is_placed;
}

void
displace_conflicts(Placement *placement, int64_t credit, uint64_t *seed)
{
	const Level *level = placement->level;
	int64_t deadline = level->effort->spent + credit;
	Displacer displacer = {placement,
	                       seed,
	                       filled_array(level->n, FIRST_RESISTANCE),
	                       filled_array(level->n, NO_PART),
	                       NEW_ARRAY(int, level->n),
	                       0,
	                       rating_map_create(placement->unassigned + 1)};

	for (int v = 0; v < level->n; v++)
	{
		host_tick_at(v);
		if (placement->part[v] == placement->unassigned)
			displacer.waiting[displacer.nwaiting++] = v;
	}
	for (int nfailed = 0; nfailed < 2 * displacer.nwaiting && level->effort->spent < deadline;)
	{
		int at = random_below(seed, displacer.nwaiting);
		int v = displacer.waiting[at];

		displacer.waiting[at] = displacer.waiting[--displacer.nwaiting];
		nfailed = place(&displacer, v) ? 0 : nfailed + 1;
		if (nfailed > 0)
			displacer.waiting[displacer.nwaiting++] = v;
	}
	host_free(displacer.weight);
	host_free(displacer.left);
	host_free(displacer.waiting);
	rating_map_destroy(&displacer.resistance);
}
