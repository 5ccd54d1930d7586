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

typedef struct Bisector
{
	Shares shares;
	uint64_t *seed;
	Penalties penalties;
} Bisector;

/* A model of two parts and one load. */
typedef struct Halving
{
	Wide limits[2];
	Wide total;
	Bisector *bisector;
} Halving;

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
	               .without = halving->bisector->shares.model->without};
	Partition partition =
		partition_create(&model, level, &halving->bisector->penalties, (Plan){side, 2}, NULL);

	run_refiners(&partition, BISECTING, 0, halving->bisector->seed);
	return partition_finish(&partition);
}

static int *
bisect_once(const Level *level, Halving *halving)
{
	uint64_t *seed = halving->bisector->seed;
	Wide largest = GREATER(LESSER(halving->limits[0], halving->limits[1]) / CLUSTERS_A_PART, 1);
	Steps steps = coarsen(
		level, &(Coarsening){.limits = &largest, .enough = 2 * VERTICES_A_PART, .seed = seed});
	Plan best = {0};

	/* A side grows from one random vertex, as the other sheds its load. */
	for (int start = 0, n = coarsest(&steps)->n; start < FEW_TRIES - 1; start++)
	{
		int *side = filled_array(n, start % 2 == 0);

		side[random_below(seed, n)] = start % 2;
		keep_better_plan(&best,
		                 plan_add_cut(coarsest(&steps), refine_halves(&steps, halving, side)));
	}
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

/* The slack is spread evenly over the bisections still to come. */
static Halving
plan_halving(Bisector *bisector, const Region *region, int middle)
{
	Halving halving = {.bisector = bisector};
	int nparts[2] = {middle, region->nparts - middle};
	Capacity sides[2] = {0};
	double targets[2];
	double depth = ceil(log2(region->nparts));

	for (int v = 0; v < region->level->n; v++)
		halving.total += region->level->loads[v];
	for (int i = 0; i < region->nparts; i++)
		capacity_add(&sides[i >= middle], bisector->shares.model, region->parts[i],
		             bisector->shares.load);

	double total = GREATER((double) halving.total, 1e-9);
	double most = sides[0].most + sides[1].most;
	double least = sides[0].least + sides[1].least;
	double growth = pow(GREATER(most / total, 1), 1 / depth);
	double fill = (total - least) / (most - least + 1e-9);

	for (int side = 0; side < 2; side++)
		targets[side] = fill < 0 ? total * sides[side].least / least
		                : fill > 1
		                    ? total * sides[side].most / most
		                    : sides[side].least + fill * (sides[side].most - sides[side].least);
	for (int side = 0; side < 2; side++)
	{
		double limit =
			LESSER(nparts[side] == 1 ? INFINITY : ceil(targets[side] * growth), sides[side].most);
		double spare = (targets[!side] - sides[!side].least) / (nparts[!side] == 1 ? 1 : depth);

		if (sides[!side].least > 0)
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
bisect_recursively(const Level *level, const Model *model, int nparts, uint64_t *seed)
{
	Bisector bisector = {shares_create(level, model, nparts), seed};
	Region *stack = NEW_ARRAY(Region, bisector.shares.nparts);
	int *part = NEW_ARRAY(int, level->n);
	Level whole = {level->n,
	               level->first,
	               level->arcs,
	               .nets = level->nets,
	               level->costs,
	               level->incidence,
	               .nloads = 1,
	               NEW_ARRAY(Wide, level->n),
	               .effort = level->effort};

	for (int v = 0; v < level->n; v++)
		whole.loads[v] = level_loads(level, v)[bisector.shares.load];
	stack[0] =
		(Region){&whole, identity_array(level->n), bisector.shares.parts, bisector.shares.nparts};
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
		if (region.level != &whole)
			level_destroy(region.level);
		host_free(region.vertices);
	}
	shares_destroy(&bisector.shares);
	penalties_destroy(&bisector.penalties);
	host_free(whole.loads);
	host_free(stack);
	return part;
}
