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
#include "heuristic/split/initial/shares.h"
#include "heuristic/split/refine/presets.h"

/* A model of two parts and one load. */
typedef struct Halving
{
	Wide limits[2];
	Wide total;
	uint64_t *seed;
	Penalties *penalties;
	const char *without;
} Halving;

/* One random vertex, from which that side grows as the other sheds its load. */
static int *
seed_side(const Level *level, int side, uint64_t *seed)
{
	int *side_of = filled_array(level->n, !side);

	side_of[random_below(seed, level->n)] = side;
	return side_of;
}

static Plan
refine_halves(const Steps *steps, Halving *halving, int *side)
{
	const Level *level = coarsest(steps);
	Model model = {{level->n, 1, .totals = &halving->total, .limits = &halving->total},
	               .nparts = 2,
	               .nloads = 1,
	               .nrows = 2,
	               .least = (Wide[]){-WIDE_LIMIT, -WIDE_LIMIT},
	               .most = halving->limits,
	               .scale = &(double){1},
	               .step = &(double){0},
	               .without = halving->without};
	Partition partition =
		partition_create(&model, level, halving->penalties, (Plan){side, 2}, NULL);

	run_refiners(&partition, BISECTING, 0, halving->seed);
	return partition_finish(&partition);
}

static int *
bisect_once(const Level *level, Halving *halving)
{
	Wide largest = GREATER(LESSER(halving->limits[0], halving->limits[1]) / CLUSTERS_A_PART, 1);
	Steps steps = coarsen(
		level,
		&(Coarsening){.limits = &largest, .enough = 2 * VERTICES_A_PART, .seed = halving->seed});
	Plan best = {0};

	for (int start = 0; start < FEW_TRIES - 1; start++)
		keep_better_plan(&best, plan_add_cut(coarsest(&steps),
		                                     refine_halves(&steps, halving,
		                                                   seed_side(coarsest(&steps), start % 2,
		                                                             halving->seed))));
	while (steps.count > 1)
		best = refine_halves(&steps, halving, steps_descend(&steps, best.part));
	steps_free(&steps);
	return best.part;
}

/* Some vertices of the first level, to be split into a run of the shares' parts. */
typedef struct Region
{
	Level *level;
	int *vertices;
	const int *parts;
	int nparts;
} Region;

typedef struct Bisector
{
	const Model *model;
	Shares shares;
	uint64_t *seed;
	Penalties penalties;
} Bisector;

/* The slack is spread evenly over the bisections still to come. */
static Halving
plan_halving(Bisector *bisector, const Region *region, int middle)
{
	Halving halving = {.seed = bisector->seed,
	                   .penalties = &bisector->penalties,
	                   .without = bisector->model->without};
	int nparts[2] = {middle, region->nparts - middle};
	double most[2] = {0};
	double least[2] = {0};
	double targets[2];
	double depth = ceil(log2(region->nparts));

	for (int v = 0; v < region->level->n; v++)
		halving.total += region->level->loads[v];
	for (int i = 0; i < region->nparts; i++)
	{
		most[i >= middle] += (double) bisector->shares.most[region->parts[i]] + 1e-9;
		least[i >= middle] += (double) bisector->shares.least[region->parts[i]];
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

static int *
find_sides(Bisector *bisector, const Region *region, int middle)
{
	const Shares *shares = &bisector->shares;
	int component = shares->component_of_part[region->parts[middle]];

	if (component != shares->component_of_part[region->parts[0]])
	{
		int *side = NEW_ARRAY(int, region->level->n);

		for (int v = 0; v < region->level->n; v++)
			side[v] = shares->component[region->vertices[v]] >= component;
		return side;
	}

	Halving halving = plan_halving(bisector, region, middle);

	return bisect_once(region->level, &halving);
}

/* The nearest place to the middle where the component changes, if it does. */
static int
middle_of(const Bisector *bisector, const Region *region)
{
	const int *component = bisector->shares.component_of_part;
	int first = region->nparts / 2;
	int end = first;

	while (first > 0 && component[region->parts[first - 1]] == component[region->parts[end]])
		first--;
	while (end < region->nparts && component[region->parts[end]] == component[region->parts[first]])
		end++;
	host_tick(end - first);
	return end - first == region->nparts ? end / 2 : first > region->nparts - end ? first : end;
}

static Region
half_of_region(const Region *region, const int *side_of, int middle, int side)
{
	int n = region->level->n;
	int *label = NEW_ARRAY(int, n);
	Region half = {.vertices = NEW_ARRAY(int, n),
	               .parts = side == 0 ? region->parts : region->parts + middle,
	               .nparts = side == 0 ? middle : region->nparts - middle};
	int count = 0;

	for (int v = 0; v < n; v++)
	{
		host_tick_at(v);
		label[v] = side_of[v] == side ? count : DROPPED;
		if (side_of[v] == side)
			half.vertices[count++] = region->vertices[v];
	}
	half.level = level_contract(region->level, label, count);
	host_free(label);
	return half;
}

int *
bisect_recursively(const Level *level, const Model *model, int nparts, double slack, uint64_t *seed)
{
	Bisector bisector = {model, shares_create(level, model, nparts, slack), seed};
	Region *stack = NEW_ARRAY(Region, bisector.shares.nparts);
	int *part = NEW_ARRAY(int, level->n);

	stack[0] = (Region){bisector.shares.level, identity_array(level->n), bisector.shares.parts,
	                    bisector.shares.nparts};
	for (int depth = 1; depth > 0;)
	{
		Region region = stack[--depth];

		if (region.nparts == 1 || region.level->n <= 1)
			for (int v = 0; v < region.level->n; v++)
				part[region.vertices[v]] = region.parts[0];
		else
		{
			int middle = middle_of(&bisector, &region);
			int *side_of = find_sides(&bisector, &region, middle);

			for (int side = 0; side < 2; side++)
				stack[depth++] = half_of_region(&region, side_of, middle, side);
			host_free(side_of);
		}
		level_destroy(region.level);
		host_free(region.vertices);
	}
	shares_destroy(&bisector.shares);
	penalties_destroy(&bisector.penalties);
	host_free(stack);
	return part;
}
