/* A limit on groups binds a few large sets, which moves between many small parts reshape badly. */
#include "heuristic/split/search/groups_first.h"

#include "heuristic/split/search/new_plan.h"
#include "heuristic/split/search/v_cycle.h"

/* The first that a meter has, unless the level tells single parts apart or has no edges. */
static const Grouping *
find_groups(const Model *model, const Level *level)
{
	if (level->pinned != NULL || level->assignment_costs.first != NULL ||
	    model->rules.rest != NULL || level->nlinks > 0 ||
	    level_size(level) < 2 * (int64_t) level->n || !model_uses(model, "groups first"))
		return NULL;
	for (const Meter *meter = model->meters; meter < model->meters + model->nmeters; meter++)
		if (meter->quantity->groups.count > 1 && meter->quantity->groups.count < model->nparts)
			return &meter->quantity->groups;
	return NULL;
}

/* Each group keeps a little of the room to spare, for the split among its parts. */
static void
add_up_ranges(Model *coarse, const Model *model, const Grouping *groups)
{
	for (int group = 0; group < groups->count; group++)
		for (int load = 0; load < model->nloads; load++)
		{
			size_t at = model_row(coarse, group) + load;
			bool adds_up = load < model->rules.nloads && !model_is_signed(model, load);
			Wide spare =
				adds_up ? (Wide) GREATER(model_room(model, load, model->nparts) / FEW_TRIES, 0) : 0;

			coarse->least[at] = adds_up ? 0 : -WIDE_LIMIT;
			coarse->most[at] = adds_up || (load >= model->rules.nloads && model->scale[load] == 0)
			                       ? 0
			                       : WIDE_LIMIT;
			for (int i = groups->parts.first[group]; adds_up && i < groups->parts.first[group + 1];
			     i++)
			{
				Wide most = model_most(model, groups->parts.items[i], load);

				host_tick(2);
				coarse->least[at] =
					LESSER(coarse->least[at] + model_least(model, groups->parts.items[i], load),
				           model->rules.totals[load]);
				coarse->most[at] =
					LESSER(coarse->most[at] + most - LESSER(spare, most / SAMPLE_SIZE),
				           model->rules.totals[load]);
			}
		}
}

/* By vertex. Of the limits on groups, it knows only those on crowding. */
static int *
split_among_groups(Attempt *attempt, const Level *level, const Grouping *groups)
{
	const Model *model = attempt->model;
	Model coarse = *model;
	Attempt own = {&coarse, attempt->seed, .deadline = attempt->deadline, .nfinest = level->n};

	coarse.rules = rules_copy(&model->rules);
	coarse.nparts = coarse.nrows = coarse.nnamed = groups->count;
	coarse.nmeters = coarse.has_groups = 0;
	coarse.is_closed = NULL;
	coarse.least = NEW_ARRAY(Wide, (size_t) coarse.nrows * coarse.nloads);
	coarse.most = NEW_ARRAY(Wide, (size_t) coarse.nrows * coarse.nloads);
	add_up_ranges(&coarse, model, groups);
	for (Tally *tally = coarse.rules.tallies; tally < coarse.rules.tallies + coarse.rules.ntallies;
	     tally++)
	{
		tally->limit = tally->group_of == groups->of ? tally_limit(tally, model->nparts) : INT_MAX;
		tally->limit_by_part = NULL;
		tally->group_of = NULL;
	}

	Plan plan = plan_for_the_cut(&own, level);

	keep_better_plan(&plan, v_cycle(&own, level, plan, &plan));
	penalties_destroy(&own.penalties);
	rules_free_copy(&coarse.rules);
	host_free(coarse.least);
	host_free(coarse.most);
	return plan.part;
}

Plan
plan_by_groups(Attempt *attempt, const Level *level)
{
	const Model *model = attempt->model;
	const Grouping *groups = find_groups(model, level);

	if (groups == NULL)
		return (Plan){0};

	int *group = split_among_groups(attempt, level, groups);
	int *by_element = NEW_ARRAY(int, model->rules.nelements);
	Model confined = *model;

	for (int v = 0; v < level->n; v++)
		for (int at = level->elements.first[v]; at < level->elements.first[v + 1]; at++)
		{
			host_tick_at(at);
			by_element[level->elements.items[at]] = group[v];
		}
	confined.group_of_element = by_element;
	confined.group_of_part = groups->of;
	attempt->model = &confined;

	Plan plan = plan_for_the_cut(attempt, level);

	attempt->model = model;
	host_free(group);
	host_free(by_element);
	return settled(attempt, level, plan, (Settling){BALANCING});
}
