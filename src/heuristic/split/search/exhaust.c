/*
 * Branch and bound. The vertices are placed in a maximum-adjacency order, so that cost shows early.
 * A branch ends when it costs too much, breaks a hereditary rule, or leaves too little for the
 * lower limits.
 */
#include "heuristic/split/search/exhaust.h"

#include "heuristic/multilevel/rating_map.h"
#include "heuristic/split/refine/mend.h"
#include "heuristic/split/search/tuning.h"

typedef struct Brancher
{
	const Level *level;
	Placement placement;
	int order[MOST_EXHAUSTED];
	int rank[MOST_EXHAUSTED];
	Weight cost[MOST_EXHAUSTED + 1]; /* by depth: among the vertices before it */
	Wide *unplaced;                  /* by load */
	int *latest_stamp;               /* by part */
	int stamp;
} Brancher;

static void
choose_order(Brancher *brancher)
{
	const Level *level = brancher->level;
	RatingMap ratings = rating_map_create(level->n);
	int *waiting = identity_array(level->n);

	for (int depth = 0; depth < level->n; depth++)
	{
		int next = -1;

		for (int v = 0; v < level->n; v++)
			if (waiting[v] >= 0 &&
			    (next < 0 || level_is_pinned(level, v) ||
			     (!level_is_pinned(level, next) && ratings.sums[v] > ratings.sums[next])))
				next = v;
		brancher->order[depth] = next;
		brancher->rank[next] = depth;
		waiting[next] = -1;
		rate_neighbours(&ratings, level, waiting, next);
	}
	rating_map_destroy(&ratings);
	host_free(waiting);
}

static Weight
added_by_net(Brancher *brancher, int net, int depth, int to)
{
	const Level *level = brancher->level;
	int ntouched = 0;

	brancher->stamp++;
	for (int at = level->nets.first_pin[net]; at < level->nets.first_pin[net + 1]; at++)
	{
		int part = brancher->placement.part[level->nets.pins[at]];

		level_spend(level, 1);
		if (brancher->rank[level->nets.pins[at]] >= depth)
			continue;
		if (part == to)
			return 0;
		ntouched += brancher->latest_stamp[part] != brancher->stamp;
		brancher->latest_stamp[part] = brancher->stamp;
	}
	return ntouched == 0
	           ? 0
	           : level->costs[net].per_part + (ntouched == 1 ? level->costs[net].once : 0);
}

static Weight
added_cost(Brancher *brancher, int depth, int to)
{
	const Level *level = brancher->level;
	int v = brancher->order[depth];
	Weight cost = 0;

	level_spend(level, 1 + level_degree(level, v));
	for (const Arc *arc = level->arcs + level->first[v]; arc < level->arcs + level->first[v + 1];
	     arc++)
		if (brancher->rank[arc->head] < depth && brancher->placement.part[arc->head] != to)
			cost += arc->weight;
	for (int i = level->incidence.first[v]; i < level->incidence.first[v + 1]; i++)
		cost += added_by_net(brancher, level->incidence.items[i], depth, to);
	return cost + level_assignment_cost(level, v, to);
}

static bool
may_be_completed(Brancher *brancher, int latest_part)
{
	Placement *placement = &brancher->placement;

	for (int load = 0; load < brancher->level->nloads; load++)
	{
		Wide left = brancher->unplaced[load];

		if (placement->table->is_signed[load])
			continue;
		level_spend(brancher->level, placement->width != NULL ? placement->unassigned : 1);
		for (int part = 0; placement->width != NULL && part < placement->unassigned && left >= 0;
		     part++)
			left += LESSER(placement_spare(placement, part, load), 0);
		if (left < 0 || placement_room(placement, latest_part, load) < 0)
			return false;
	}
	return placement->movers == NULL || movers_excess(placement->movers) == 0;
}

static void
count_out(Brancher *brancher, int v, int sign)
{
	for (int load = 0; load < brancher->level->nloads; load++)
		brancher->unplaced[load] -= sign * level_loads(brancher->level, v)[load];
}

static void
unplace(Brancher *brancher, int v)
{
	if (level_is_pinned(brancher->level, v))
		return;
	placement_move(&brancher->placement, v, brancher->placement.unassigned);
	count_out(brancher, v, -1);
}

/* Of parts that are alike, only the first empty one is tried. */
static bool
place(Brancher *brancher, int depth, int to, Weight bound)
{
	Placement *placement = &brancher->placement;
	int v = brancher->order[depth];

	level_spend(brancher->level, 1);
	if (level_is_pinned(brancher->level, v)
	        ? to != brancher->level->pinned[v]
	        : placement->table->are_alike && to > 0 && placement->bins.bins[to - 1].size == 0)
		return false;
	brancher->cost[depth + 1] = brancher->cost[depth] + added_cost(brancher, depth, to);
	if (brancher->cost[depth + 1] >= bound)
		return false;
	if (level_is_pinned(brancher->level, v))
		return true;
	if (!placement_try_moves(placement, &(Move){v, to}, 1, true))
		return false;
	count_out(brancher, v, 1);
	if (may_be_completed(brancher, to))
		return true;
	unplace(brancher, v);
	return false;
}

static Brancher
brancher_create(const Goal *goal, const Level *level)
{
	int *nowhere = filled_array(level->n, goal->most);
	Brancher brancher = {level, placement_create(level, goal->table, NULL, nowhere, true),
	                     .unplaced = NEW_ZEROED(Wide, level->nloads),
	                     .latest_stamp = NEW_ZEROED(int, goal->most)};

	for (int v = 0; v < level->n; v++)
		if (!level_is_pinned(level, v))
			count_out(&brancher, v, -1);
	choose_order(&brancher);
	host_free(nowhere);
	return brancher;
}

Split
exhaust(Goal *goal, const Level *level, int64_t credit, bool *finished)
{
	ASSERT(level->n <= MOST_EXHAUSTED);

	Brancher brancher = brancher_create(goal, level);
	const int *part = brancher.placement.part;
	int64_t deadline = goal->effort.spent + credit;
	int next[MOST_EXHAUSTED + 1] = {0}; /* by depth: the part to try */
	Split best = {NULL, goal->most, WEIGHT_MAX};
	int depth = 0;

	while (depth >= 0 && goal->effort.spent < deadline)
	{
		if (depth < level->n && next[depth] < goal->most)
		{
			if (place(&brancher, depth, next[depth]++, best.cost))
				next[++depth] = 0;
			continue;
		}
		if (depth == level->n && placement_violation(&brancher.placement) == 0 &&
		    count_stray_pieces(level, part, goal->most) == 0)
		{
			host_free(best.part);
			best.part = host_copy(part, level->n, sizeof(int));
			best.cost = brancher.cost[depth];
			ASSERT(best.cost == level_cost(level, part, goal->most));
		}
		if (--depth >= 0)
			unplace(&brancher, brancher.order[depth]);
	}
	*finished = depth < 0;
	host_free(placement_finish(&brancher.placement));
	host_free(brancher.unplaced);
	host_free(brancher.latest_stamp);
	return best;
}
