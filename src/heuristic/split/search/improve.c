/* Runs the local searches in turn, each for a number of passes over the level. */
#include "heuristic/split/search/improve.h"

#include "base/container/random.h"
#include "heuristic/multilevel/windows.h"
#include "heuristic/split/refine/fm.h"
#include "heuristic/split/refine/jet.h"
#include "heuristic/split/search/tuning.h"

/* Past the caches each step is slower, so a very large level gets fewer passes. */
void
improve(Goal *goal, Placement *placement)
{
	int64_t size = level_size(placement->level);
	Refinement options = {goal->exactly && goal->table == NULL, 0, &goal->seed};
	int passes = REFINING_PASSES;

	if (placement->level->is_rough)
	{
		refine(placement, &options);
		return;
	}
	if (may_refine_by_jet(placement))
	{
		refine(placement, &options);
		refine_by_jet(placement, UNCONSTRAINED_PASSES * size);
		passes = FOLLOWING_PASSES;
	}
	options.credit = LEAST_REFINING + LESSER(passes * size, FEWEST_PASSES * size + FULL_REFINING);
	refine(placement, &options);
}

static Placement
place_window(const Goal *goal, const Windows *windows, const Wide *leeway, const int *part)
{
	if (goal->table != NULL)
		return placement_create(windows->window, goal->table, leeway, part, true);

	Bins bins = bins_create(windows->window, goal->rules, windows->nparts, leeway);

	bins_fill(&bins, part);
	return placement_of_bins(bins);
}

static bool
is_worth_more(const Windows *windows, Weight gain)
{
	return (double) gain > windows->boundary / LEAST_PASS_GAIN;
}

/* A narrow band costs far less to search than to load, so it may be searched again. */
static Weight
improve_window(Goal *goal, const Windows *windows, Placement *placement)
{
	const Level *window = windows->window;
	int64_t nrounds = LESSER(level_size(windows->level) / level_size(window), WINDOW_ROUNDS);
	Weight before = level_cost(window, placement->part, windows->nparts + 1);
	Weight cost = before;
	Weight last;

	do
	{
		last = cost;
		improve(goal, placement);
		cost = level_cost(window, placement->part, windows->nparts + 1);
	} while (--nrounds > 0 && windows->end - windows->first == windows->nmovable &&
	         is_worth_more(windows, last - cost));
	return before - cost;
}

void
improve_in_windows(Goal *goal, const Level *level, const Wide *leeway, Split *split)
{
	for (int pass = 0; pass < WINDOW_PASSES; pass++)
	{
		Windows windows =
			windows_start(level, split->part, split->nparts, random_mix(++goal->seed));
		Weight gain = 0;

		for (int *part; (part = windows_next(&windows)) != NULL;)
		{
			Placement placement = place_window(goal, &windows, leeway, part);

			host_free(part);
			gain += improve_window(goal, &windows, &placement);
			windows_apply(&windows, placement_finish(&placement));
		}
		if (!is_worth_more(&windows, gain))
			break;
	}
}
