/*
 * Branch and bound, always on the vertex that is most drawn to a part, so that cost shows early. A
 * branch ends when it costs too much, breaks a hereditary rule, or leaves too little for the lower
 * limits.
 */
#include "heuristic/split/search/exhaust.h"

#include "heuristic/split/refine/refiner.h"

typedef struct Brancher
{
	Partition partition;
	Weight first_cost; /* with only the pins in parts */
	Wide *unplaced;    /* by load */
	Plan best;
	bool has_signs; /* so a load that is past its limit may come back */
} Brancher;

/*
 * Returns NO_VERTEX if all are placed, or if no way to place the rest can beat the best plan. Each
 * of them gains at most its strongest connection, and what its nets cost for being cut at all.
 */
static int
next_vertex(const Brancher *brancher)
{
	const Partition *partition = &brancher->partition;
	const Level *level = partition->level;
	Weight least = brancher->first_cost + partition->cost - partition_goals(partition);
	Arc next = {-1, NO_VERTEX};

	for (int v = 0; v < level->n; v++)
	{
		if (partition->part[v] != partition->nparts)
			continue;

		Weight pull = strongest_connection(&partition->cache, v).weight;

		level_spend(level, 1 + level->incidence.first[v + 1] - level->incidence.first[v]);
		for (int i = level->incidence.first[v]; i < level->incidence.first[v + 1] && least > 0; i++)
			least -= level->costs[level->incidence.items[i]].once;
		least = GREATER(least - pull, 0);
		next = pull > next.weight ? (Arc){pull, v} : next;
	}
	return least < brancher->best.cost ? next.head : NO_VERTEX;
}

static bool
may_be_completed(const Brancher *brancher, int latest_part)
{
	const Partition *partition = &brancher->partition;
	const Model *model = partition->model;

	for (int load = 0; load < model->nloads; load++)
	{
		bool has_floors = load < model->rules.nloads &&
		                  (!model->are_alike || model_least(model, latest_part, load) > 0);
		Wide left = has_floors ? brancher->unplaced[load] : 0;

		if (model_is_signed(model, load))
			continue;
		level_spend(partition->level, has_floors ? partition->nparts : 1);
		for (int part = 0; has_floors && part < partition->nparts && left >= 0; part++)
			left += LESSER(partition_room(partition, part, load, -1), 0);
		if (left < 0 || partition_room(partition, latest_part, load, 1) < 0)
			return false;
	}
	return partition->penalties->violations[limit_on_moves(partition)] == 0;
}

static void
count_unplaced(Brancher *brancher, int v, int sign)
{
	const Level *level = brancher->partition.level;

	for (int load = 0; load < level->nloads; load++)
		brancher->unplaced[load] += sign * level_loads(level, v)[load];
}

static void
note_if_best(Brancher *brancher)
{
	const Partition *partition = &brancher->partition;
	const Level *level = partition->level;
	Plan plan = {partition->part, partition->nparts, .cost = partition_goals(partition)};

	if (partition_violation(partition) == 0 &&
	    brancher->first_cost + partition->cost < brancher->best.cost &&
	    count_stray_pieces(level, plan.part, plan.nparts) == 0)
		keep_better_plan(&brancher->best, plan_copy(level, plan_add_cut(level, plan)));
}

/*
 * Its depth is at most MOST_EXHAUSTED. Of parts that are alike, only the first empty one is tried.
 * It goes on longer for a first plan, and returns false once its time is up.
 */
static bool
branch(Brancher *brancher, int64_t begun)
{
	Partition *partition = &brancher->partition;
	const Effort *effort = partition->level->effort;
	size_t length = partition->nlogged;
	int v = next_vertex(brancher);
	bool has_time = true;

	note_if_best(brancher);
	if (v == NO_VERTEX)
		return true;
	count_unplaced(brancher, v, -1);
	for (int to = 0; has_time && to < partition->nparts; to++)
	{
		level_spend(partition->level, 1);
		has_time = effort->spent - begun < (brancher->best.part ? UNIT_WORK : TIGHT_UNIT_WORK);
		if ((brancher->has_signs || bins_have_room(&partition->bins, v, to)) &&
		    filter_apply(partition, &(Move){v, to}, 1, true) && may_be_completed(brancher, to))
			has_time = has_time && branch(brancher, begun);
		partition_undo(partition, length);
		if (partition->model->are_alike && partition->bins.bins[to].size == 0)
			break;
	}
	count_unplaced(brancher, v, 1);
	return has_time;
}

Plan
exhaust(const Model *model, const Level *level, bool *finished)
{
	ASSERT(level->n <= MOST_EXHAUSTED);

	Plan pins = {NEW_ARRAY(int, level->n), model->nparts};
	Penalties penalties = {0};

	for (int v = 0; v < level->n; v++)
		pins.part[v] = level_is_pinned(level, v) ? level->pinned[v] : model->nparts;

	Brancher brancher = {partition_create(model, level, &penalties, pins, NULL),
	                     .unplaced = NEW_ZEROED(Wide, level->nloads),
	                     .best = {NULL, model->nparts, .cost = WEIGHT_MAX}};
	Partition *partition = &brancher.partition;

	brancher.first_cost =
		level_cost(level, partition->part, model->nparts + 1) + partition_goals(partition);
	for (int v = 0; v < level->n; v++)
		count_unplaced(&brancher, v, !level_is_pinned(level, v));
	for (int load = 0; load < level->nloads; load++)
		brancher.has_signs |= model_is_signed(model, load);
	*finished = branch(&brancher, level->effort->spent);
	*finished &= partition->cache.is_exact || brancher.best.part == NULL;
	host_free(partition_finish(partition).part);
	penalties_destroy(&penalties);
	host_free(brancher.unplaced);
	return brancher.best;
}
