/* Clusters and contracts in turn, and carries labels up and down the levels. */
#include "heuristic/multilevel/coarsen.h"

#include "heuristic/multilevel/agglomerate.h"
#include "heuristic/multilevel/contraction.h"

/* Frees the fine labels. */
static int *
carry_up(int *label, const int *merged_into, int n, int ncoarse)
{
	int *coarse = NEW_ARRAY(int, ncoarse);

	for (int v = 0; v < n; v++)
	{
		host_tick_at(v);
		coarse[merged_into[v]] = label[v];
	}
	host_free(label);
	return coarse;
}

Steps
steps_of(const Level *level)
{
	Steps steps = {0};

	RESERVE(steps.steps, steps.capacity, 1);
	steps.steps[steps.count++] = (Step){level};
	return steps;
}

int *
steps_climb(Steps *steps, int *merged_into, int count, int *label)
{
	const Level *fine = coarsest(steps);
	const Level *level = level_contract(fine, merged_into, count);

	RESERVE(steps->steps, steps->capacity, steps->count + 1);
	steps->steps[steps->count - 1].merged_into = merged_into;
	steps->steps[steps->count++] = (Step){level};
	return label != NULL ? carry_up(label, merged_into, fine->n, count) : NULL;
}

/*
 * Merging may leave nearly all the arcs. A large level of that kind gives way to the next, so
 * that the sizes of those that are kept fall geometrically.
 */
static const Level *
add_step(Steps *steps, int *label, int count)
{
	int64_t size = level_size(coarsest(steps));
	int64_t room = coarsest(steps)->room.bytes;
	int64_t large = room > 0 ? LESSER(LARGE_LEVEL, room / LARGE_LEVELS_ROOM) : LARGE_LEVEL;

	if (steps->count > 1 && size > large &&
	    size > level_size(steps->steps[steps->count - 2].level) / 5 * 3)
		label = steps_descend(steps, label);

	steps_climb(steps, label, count, NULL);
	return coarsest(steps);
}

static int
count_with_neighbours(const Level *level)
{
	int count = 0;

	if (level->stored != NULL)
		return level->n;
	for (int v = 0; v < level->n; v++)
	{
		host_tick_at(v);
		count += level_degree(level, v) > 0;
	}
	return count;
}

Steps
coarsen(const Level *level, const Coarsening *options)
{
	Steps steps = steps_of(level);
	int *zone = options->zone != NULL ? host_copy(options->zone, level->n, sizeof(int)) : NULL;

	while (level->n > options->enough && !host_counters.is_late)
	{
		int count;
		bool agglomerates = options->affinity != NULL && level->stored == NULL;
		int *label = (agglomerates ? agglomerate : cluster_level)(level, options, zone, &count);

		if (level->n - count <= (agglomerates             ? level->n / 100
		                         : options->only_adjacent ? count_with_neighbours(level) / 100
		                                                  : level->n / 10))
		{
			host_free(label);
			break;
		}
		if (zone != NULL)
			zone = carry_up(zone, label, level->n, count);
		level = add_step(&steps, label, count);
	}
	host_free(zone);
	return steps;
}

int *
steps_carry_up(const Steps *steps, const int *label)
{
	int *carried = host_copy(label, steps->steps[0].level->n, sizeof(int));

	for (const Step *step = steps->steps; step < steps->steps + steps->count - 1; step++)
		carried = carry_up(carried, step->merged_into, step->level->n, step[1].level->n);
	return carried;
}

int *
steps_descend(Steps *steps, int *label)
{
	level_destroy((Level *) steps->steps[--steps->count].level);

	Step *step = &steps->steps[steps->count - 1];
	int *fine = step->merged_into;

	for (int v = 0; label != NULL && v < step->level->n; v++)
	{
		host_tick_at(v);
		fine[v] = label[fine[v]];
	}
	step->merged_into = NULL;
	host_free(label);
	return fine;
}

void
steps_free(Steps *steps)
{
	while (steps->count > 1)
		host_free(steps_descend(steps, NULL));
	host_free(steps->steps);
}
