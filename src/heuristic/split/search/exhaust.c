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
	const Referee *referee;
	int64_t credit; /* once it has a plan */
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
	Weight least = brancher->first_cost + partition->cost;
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
	return least < brancher->best.cost || brancher->referee != NULL ? next.head : NO_VERTEX;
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
	for (int i = 0; model->has_groups && i < partition->penalties->broken.count; i++)
		if (partition->penalties->broken.items[i] < limit_on_moves(partition))
			return false;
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
	const Referee *referee = brancher->referee;
	Plan plan = {partition->part, partition->nparts};

	if (partition_violation(partition) > 0 ||
	    (referee == NULL && brancher->first_cost + partition->cost >= brancher->best.cost) ||
	    count_stray_pieces(level, plan.part, plan.nparts) > 0)
		return;
	if (referee == NULL || brancher->best.part == NULL)
		keep_better_plan(&brancher->best, plan_copy(level, plan_add_cut(level, plan)));
	if (referee != NULL)
		referee->consider(referee->context, plan_copy(level, plan));
}

/* Whether the part is empty, and like any other that is. */
static bool
is_blank(const Partition *partition, int part)
{
	const Model *model = partition->model;

	return partition->bins.bins[part].size == 0 &&
	       (model->are_alike || (model->may_be_empty && part >= model->nnamed));
}

/* A referee prunes nothing, so it is worth the time only if it can see every split. */
static int64_t
credit_for_referee(const Model *model, const Level *level)
{
	double count = 1;

	for (int v = 0; v < level->n; v++)
		if (!level_is_pinned(level, v))
			count *=
				model->are_alike || model->may_be_empty
					? LESSER(model->nparts, (model->are_alike ? 0 : model->nnamed) + 1 + v / 2.0)
					: model->nparts;
	return count <= MOST_ENUMERATED ? RESCUE_WORK : 0;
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
	bool has_tried_blank = false;

	note_if_best(brancher);
	if (v == NO_VERTEX)
		return true;
	count_unplaced(brancher, v, -1);
	for (int to = 0; has_time && to < partition->nparts; to++)
	{
		if (has_tried_blank && is_blank(partition, to))
			continue;
		level_spend(partition->level, 1);
		has_time = !effort_is_past(
			effort, begun + (brancher->best.part ? brancher->credit : TIGHT_UNIT_WORK));
		if ((brancher->has_signs || bins_have_room(&partition->bins, v, to)) &&
		    filter_apply(partition, &(Move){v, to}, 1, true) && may_be_completed(brancher, to))
			has_time = has_time && branch(brancher, begun);
		partition_undo(partition, length);
		has_tried_blank |= is_blank(partition, to);
	}
	count_unplaced(brancher, v, 1);
	return has_time;
}

Plan
exhaust(const Model *model, const Level *level, const Referee *referee, bool *finished)
{
	const int *fixed = referee != NULL ? referee->fixed : NULL;
	Plan pins = {NEW_ARRAY(int, level->n), model->nparts};
	Penalties penalties = {0};

	for (int v = 0; v < level->n; v++)
		pins.part[v] = fixed != NULL               ? fixed[v]
		               : level_is_pinned(level, v) ? level->pinned[v]
		                                           : model->nparts;

	Brancher brancher = {partition_create(model, level, &penalties, pins, NULL),
	                     .unplaced = NEW_ZEROED(Wide, level->nloads),
	                     .best = {NULL, model->nparts, .cost = WEIGHT_MAX}, referee,
	                     referee != NULL && fixed == NULL ? credit_for_referee(model, level)
	                                                      : UNIT_WORK};
	Partition *partition = &brancher.partition;

	brancher.first_cost = level_cost(level, partition->part, model->nparts + 1);
	for (int v = 0; v < level->n; v++)
		count_unplaced(&brancher, v, partition->part[v] == model->nparts);
	for (int load = 0; load < level->nloads; load++)
		brancher.has_signs |= model_is_signed(model, load);
	ASSERT(partition->nunassigned <= MOST_EXHAUSTED);
	*finished = branch(&brancher, level->effort->spent);
	*finished &= partition->cache.is_exact || referee != NULL || brancher.best.part == NULL;
	host_free(partition_finish(partition).part);
	penalties_destroy(&penalties);
	host_free(brancher.unplaced);
	return brancher.best;
}
