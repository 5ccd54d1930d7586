/*
 * Each bisection is a multilevel search of its own: coarsen, grow one side greedily from several
 * starts, and refine the best on the way back.
 */
#include "heuristic/split/initial/bisect.h"

#include <math.h>

#include "base/container/random.h"
#include "base/container/union_find.h"
#include "heuristic/multilevel/coarsen.h"
#include "heuristic/multilevel/contraction.h"
#include "heuristic/multilevel/grower.h"
#include "heuristic/split/initial/shares.h"
#include "heuristic/split/refine/fm.h"
#include "heuristic/split/search/tuning.h"

typedef struct Halving
{
	Wide limits[2];
	Wide total;
	uint64_t *seed;
} Halving;

typedef struct Halves
{
	int *side;
	Wide overload;
	Weight cost;
} Halves;

/* Large vertices cannot meet a tight limit, so a coarse level's is looser by a few of them. */
static Bins
two_bins(const Level *level, const Halving *halving, bool coarse)
{
	Bins bins = bins_create(level, NULL, 2, halving->limits);
	Wide slack = halving->limits[0] + halving->limits[1] - halving->total;
	Wide relief = coarse ? GREATER(halving->total * COARSE_SLACK / level->n - slack, 0) / 2 : 0;

	bins.room[0] = halving->limits[0] + relief;
	bins.room[1] = halving->limits[1] + relief;
	return bins;
}

/* Grows one side until it would have less room than the other, which gets the rest. */
static void
grow_side(Bins *bins, const Halving *halving, int side)
{
	int n = bins->level->n;
	Wide least_room = (bins->room[0] + bins->room[1] - halving->total) / 2;
	const int *pinned = bins->level->pinned;
	Grower grower = grower_create(bins);
	bool *barred = pinned != NULL ? NEW_ARRAY(bool, n) : NULL;

	grower.barred = barred;
	for (int v = 0; pinned != NULL && v < n; v++)
		if (!(barred[v] = pinned[v] == !side) && pinned[v] == side)
			grower_add(&grower, v, side);
	for (int start = random_below(halving->seed, n), tried = 0;
	     bins->room[side] > least_room && tried < n;)
		if (grower_add_next(&grower, side) < 0)
			grower_add(&grower, (start + tried++) % n, side);
	grower_destroy(&grower);
	for (int v = 0; v < n; v++)
		if (bins->of[v] == NO_BIN)
			bins_move(bins, v, pinned != NULL && pinned[v] != NO_PART ? pinned[v] : !side);
	host_free(barred);
}

/* Refines the bins, and destroys them. */
static Halves
refine_halves(Bins *bins, uint64_t *seed)
{
	const Level *level = bins->level;
	Placement placement = placement_of_bins(*bins);

	refine(&placement, &(Refinement){false, REFINING_PASSES * level_size(level), seed});

	Wide room = LESSER(placement_room(&placement, 0, 0), placement_room(&placement, 1, 0));
	int *side = placement_finish(&placement);

	return (Halves){side, -LESSER(room, 0), level_cost(level, side, 2)};
}

static void
keep_better(Halves *best, Halves other)
{
	bool better = best->side == NULL || other.overload < best->overload ||
	              (other.overload == best->overload && other.cost < best->cost);

	host_free(better ? best->side : other.side);
	if (better)
		*best = other;
}

static Halves
bisect_once(const Level *level, const Halving *halving)
{
	Wide largest = GREATER(LESSER(halving->limits[0], halving->limits[1]) / CLUSTERS_PER_SIDE, 1);
	Steps steps = coarsen(level, &(Coarsening){.limits = &largest,
	                                           .zone = level->pinned,
	                                           .enough = BISECTED_VERTICES,
	                                           .seed = halving->seed});
	Halves best = {0};

	for (int start = 0; start < BISECTION_STARTS; start++)
	{
		Bins bins = two_bins(coarsest(&steps), halving, steps.count > 1);

		grow_side(&bins, halving, start % 2);
		keep_better(&best, refine_halves(&bins, halving->seed));
	}
	while (steps.count > 1)
	{
		int *side = steps_descend(&steps, best.side);
		Bins bins = two_bins(coarsest(&steps), halving, steps.count > 1);

		bins_fill(&bins, side);
		host_free(side);
		best = refine_halves(&bins, halving->seed);
	}
	steps_free(&steps);
	return best;
}

/* Some vertices of the first level, to be split into a run of the shares' parts. */
typedef struct Task
{
	Level *level;
	int *vertices;
	const int *parts;
	int nparts;
} Task;

typedef struct Bisector
{
	const PartTable *table;
	Shares shares;
	bool heeds;
	int *side_of_part; /* NO_PART outside the task in hand */
	uint64_t *seed;
} Bisector;

/* The slack is spread evenly over the bisections still to come. */
static Halving
plan_halving(const Bisector *bisector, const Task *task, int middle)
{
	Halving halving = {.seed = bisector->seed};
	int nparts[2] = {middle, task->nparts - middle};
	double most[2] = {0};
	double least[2] = {0};
	double targets[2];
	double depth = ceil(log2(task->nparts));

	for (int v = 0; v < task->level->n; v++)
		halving.total += task->level->loads[v];
	for (int i = 0; i < task->nparts; i++)
	{
		most[i >= middle] += (double) bisector->shares.most[task->parts[i]] + 1e-9;
		least[i >= middle] += (double) bisector->shares.least[task->parts[i]];
	}

	double total = GREATER((double) halving.total, 1e-9);
	double growth = pow(GREATER((most[0] + most[1]) / total, 1), 1 / depth);
	double fill = (total - least[0] - least[1]) / (most[0] + most[1] - least[0] - least[1] + 1e-9);

	for (int side = 0; side < 2; side++)
		targets[side] = fill < 0   ? total * least[side] / (least[0] + least[1])
		                : fill > 1 ? total * most[side] / (most[0] + most[1])
		                           : least[side] + fill * (most[side] - least[side]);
	for (int side = 0; side < 2; side++)
	{
		double limit =
			nparts[side] == 1 ? most[side] : LESSER(ceil(targets[side] * growth), most[side]);
		double spare = (targets[!side] - least[!side]) / (nparts[!side] == 1 ? 1 : depth);

		if (least[!side] > 0)
			limit = LESSER(limit, targets[side] + spare);
		halving.limits[side] =
			(Wide) LESSER(GREATER(limit, ceil(targets[side] - 1e-6)), (double) WIDE_LIMIT);
	}
	return halving;
}

/* The one side that has a part for the vertex, or NO_PART. */
static int
only_side(const Bisector *bisector, const Task *task, int v)
{
	const Level *level = task->level;
	bool has_part[2] = {0};

	if (level_is_pinned(level, v))
		return bisector->side_of_part[level->pinned[v]];
	for (int i = 0; bisector->table->rules->neligibility > 0 && i < task->nparts; i++)
	{
		int side = bisector->side_of_part[task->parts[i]];

		host_tick_at(i);
		has_part[side] = has_part[side] || part_may_take(bisector->table, task->parts[i], level, v);
	}
	return has_part[0] == has_part[1] ? NO_PART : has_part[1];
}

/* Gives the level sides in place of its homes and pins. */
static void
show_sides(const Bisector *bisector, const Task *task, Level *view)
{
	const Level *level = task->level;

	view->pinned = NEW_ARRAY(int, level->n);
	for (int v = 0; v < level->n; v++)
		view->pinned[v] = only_side(bisector, task, v);
	if (level->assignment_costs == NULL)
		return;
	view->first_assignment_cost = NEW_ZEROED(int, level->n + 1);
	view->assignment_costs = NEW_ARRAY(Arc, level->first_assignment_cost[level->n]);
	for (int v = 0, count = 0; v < level->n; v++)
	{
		host_tick_at(v);
		for (int i = level->first_assignment_cost[v]; i < level->first_assignment_cost[v + 1]; i++)
			if (bisector->side_of_part[level->assignment_costs[i].head] != NO_PART)
				view->assignment_costs[count++] =
					(Arc){level->assignment_costs[i].weight,
				          bisector->side_of_part[level->assignment_costs[i].head]};
		view->first_assignment_cost[v + 1] = count;
	}
}

static int *
find_sides(Bisector *bisector, const Task *task, int middle)
{
	const Shares *shares = &bisector->shares;
	int component = shares->component_of_part[task->parts[middle]];
	Level view = *task->level;

	if (component != shares->component_of_part[task->parts[0]])
	{
		int *side = NEW_ARRAY(int, view.n);

		for (int v = 0; v < view.n; v++)
			side[v] = shares->component[task->vertices[v]] >= component;
		return side;
	}

	Halving halving = plan_halving(bisector, task, middle);

	view.assignment_costs = NULL;
	view.first_assignment_cost = view.pinned = NULL;
	view.elements = (Buckets){0};
	for (int i = 0; i < task->nparts; i++)
		bisector->side_of_part[task->parts[i]] = i >= middle;
	if (bisector->heeds)
		show_sides(bisector, task, &view);

	int *side = bisect_once(&view, &halving).side;

	for (int i = 0; i < task->nparts; i++)
		bisector->side_of_part[task->parts[i]] = NO_PART;
	host_free(view.assignment_costs);
	host_free(view.first_assignment_cost);
	host_free(view.pinned);
	return side;
}

/* The nearest place to the middle where the component changes, or else who may enter. */
static int
middle_of(const Bisector *bisector, const Task *task)
{
	const int *component = bisector->shares.component_of_part;
	const uint64_t *kind = bisector->table->kind;
	bool by_component = component[task->parts[0]] != component[task->parts[task->nparts - 1]];
	int reach = by_component                               ? task->nparts
	            : bisector->table->rules->neligibility > 0 ? task->nparts / 2 + 2
	                                                       : 0;

	for (int i = 0; i < reach; i++)
	{
		int at = task->nparts / 2 + (i % 2 == 0 ? -i / 2 : (i + 1) / 2);

		if (at > 0 && at < task->nparts &&
		    (by_component ? component[task->parts[at - 1]] != component[task->parts[at]]
		                  : kind[task->parts[at - 1]] != kind[task->parts[at]]))
			return at;
	}
	return task->nparts / 2;
}

static Task
half_of_task(const Task *task, const int *side_of, int middle, int side)
{
	int n = task->level->n;
	int *label = NEW_ARRAY(int, n);
	Task half = {.vertices = NEW_ARRAY(int, n),
	             .parts = side == 0 ? task->parts : task->parts + middle,
	             .nparts = side == 0 ? middle : task->nparts - middle};
	int count = 0;

	for (int v = 0; v < n; v++)
	{
		host_tick_at(v);
		label[v] = side_of[v] == side ? count : DROPPED;
		if (side_of[v] == side)
			half.vertices[count++] = task->vertices[v];
	}
	half.level = level_contract(task->level, label, count);
	host_free(label);
	return half;
}

int *
bisect_recursively(const Level *level, const PartTable *table, double slack, bool heeds,
                   uint64_t *seed)
{
	Bisector bisector = {table, shares_create(level, table, slack), heeds,
	                     filled_array(table->count, NO_PART), seed};
	Task *stack = NEW_ARRAY(Task, bisector.shares.nparts);
	int *part = NEW_ARRAY(int, level->n);

	stack[0] = (Task){bisector.shares.level, identity_array(level->n), bisector.shares.parts,
	                  bisector.shares.nparts};
	for (int depth = 1; depth > 0;)
	{
		Task task = stack[--depth];

		if (task.nparts == 1 || task.level->n <= 1)
			for (int v = 0; v < task.level->n; v++)
				part[task.vertices[v]] = task.parts[0];
		else
		{
			int middle = middle_of(&bisector, &task);
			int *side_of = find_sides(&bisector, &task, middle);

			for (int side = 0; side < 2; side++)
				stack[depth++] = half_of_task(&task, side_of, middle, side);
			host_free(side_of);
		}
		level_destroy(task.level);
		host_free(task.vertices);
	}
	shares_destroy(&bisector.shares);
	host_free(bisector.side_of_part);
	host_free(stack);
	return part;
}
