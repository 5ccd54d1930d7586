/*
 * Each bisection is a multilevel search of its own: coarsen, grow one side greedily from several
 * starts, and refine the best on the way back. The loads are blended into one for this.
 */
#include "partition/bisect.h"

#include <math.h>

#include "core/random.h"
#include "core/union_find.h"
#include "multilevel/coarsen.h"
#include "multilevel/grower.h"
#include "partition/refine.h"
#include "partition/tuning.h"

/* What a part can hold of the blended load, where there are several. */
#define BLENDED_LIMIT 1e9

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
	Grower grower = grower_create(bins);

	for (int start = random_below(halving->seed, n), tried = 0;
	     bins->room[side] > least_room && tried < n;)
		if (grower_add_next(&grower, side) < 0)
			grower_add(&grower, (start + tried++) % n, side);
	grower_destroy(&grower);
	for (int v = 0; v < n; v++)
		if (bins->of[v] == NO_BIN)
			bins_move(bins, v, !side);
}

/* Refines the bins, and destroys them. */
static Halves
refine_halves(Bins *bins, uint64_t *seed)
{
	const Level *level = bins->level;

	refine(bins, &(Refinement){false, REFINING_PASSES * level_size(level), seed});

	Halves halves = {host_copy(bins->of, level->n, sizeof(int)),
	                 -LESSER(LESSER(bins->room[0], bins->room[1]), 0),
	                 level_cost(level, bins->of, 2)};

	bins_destroy(bins);
	return halves;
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
	Steps steps = coarsen(
		level,
		&(Coarsening){.limits = &largest, .enough = BISECTED_VERTICES, .seed = halving->seed});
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

/* Some vertices of the first level, to be split into the parts from `first_part` on. */
typedef struct Task
{
	Level *level;
	int *vertices;
	int first_part;
	int nparts;
} Task;

/* The slack is spread evenly over the bisections still to come. */
static Halving
plan_halving(const Task *task, Wide limit, uint64_t *seed)
{
	Halving halving = {.seed = seed};

	for (int v = 0; v < task->level->n; v++)
		halving.total += task->level->loads[v];

	double average = GREATER((double) halving.total / task->nparts, 1e-9);
	double growth = pow(GREATER((double) limit / average, 1), 1 / ceil(log2(task->nparts)));

	for (int side = 0; side < 2; side++)
	{
		int nparts = (task->nparts + side) / 2;
		Wide even = (halving.total + task->nparts - 1) / task->nparts * nparts;

		halving.limits[side] = nparts == 1 ? limit : (Wide) ceil(average * nparts * growth);
		if ((double) limit * nparts < (double) halving.limits[side] && limit * nparts >= even)
			halving.limits[side] = limit * nparts;
	}
	return halving;
}

static Task
half_of_task(const Task *task, const int *side_of, int side)
{
	int n = task->level->n;
	int *label = NEW_ARRAY(int, n);
	Task half = {.vertices = NEW_ARRAY(int, n),
	             .first_part = task->first_part + side * (task->nparts / 2),
	             .nparts = (task->nparts + side) / 2};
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

/* Loads count by how nearly they fill the parts. A single one that matters stays exact. */
static Level *
with_one_load(const Level *level, const Rules *rules, Wide *limit)
{
	Level blended = *level;
	int *same = identity_array(level->n);
	int tightest = 0;
	int ntight = 0;

	for (int load = 0; load < rules->nloads; load++)
		if (rules_demand(rules, load) > rules_demand(rules, tightest))
			tightest = load;

	double least = TIGHT_ENOUGH * rules_demand(rules, tightest);

	for (int load = 0; load < rules->nloads; load++)
		ntight += rules_demand(rules, load) >= least;
	*limit = ntight == 1 ? rules->limits[tightest] : (Wide) (ntight * BLENDED_LIMIT);
	blended.nloads = 1;
	blended.loads = NEW_ZEROED(Wide, level->n);
	blended.elements = (Buckets){0};
	for (int v = 0; v < level->n; v++)
		for (int load = 0; load < rules->nloads; load++)
		{
			Wide amount = level_loads(level, v)[load];

			level_spend(level, 1);
			if (rules_demand(rules, load) >= least)
				blended.loads[v] +=
					ntight == 1
						? amount
						: (Wide) (BLENDED_LIMIT * (double) amount / (double) rules->limits[load] *
				                  rules_demand(rules, tightest) / rules_demand(rules, load));
		}

	Level *copy = level_contract(&blended, same, level->n);

	host_free(blended.loads);
	host_free(same);
	return copy;
}

int *
bisect_recursively(const Level *level, const Rules *rules, int nparts, uint64_t *seed)
{
	Wide limit;
	Task stack[8 * sizeof(int) + 1] = {
		{with_one_load(level, rules, &limit), identity_array(level->n), 0, nparts}};
	int *part = NEW_ARRAY(int, level->n);

	for (int depth = 1; depth > 0;)
	{
		Task task = stack[--depth];

		if (task.nparts == 1 || task.level->n <= 1)
			for (int v = 0; v < task.level->n; v++)
				part[task.vertices[v]] = task.first_part;
		else
		{
			Halving halving = plan_halving(&task, limit, seed);
			Halves best = bisect_once(task.level, &halving);

			for (int side = 0; side < 2; side++)
				stack[depth++] = half_of_task(&task, best.side, side);
			host_free(best.side);
		}
		level_destroy(task.level);
		host_free(task.vertices);
	}
	return part;
}
