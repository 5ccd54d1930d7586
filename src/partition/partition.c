/*
 * Each unit of effort finds a new split and crosses it with the best so far. A higher effort
 * takes the same steps first, and a result replaces the best only if it is truly cheaper.
 */
#include "partition/partition.h"

#include "partition/tuning.h"
#include "partition/v_cycle.h"

static ValuedSets
valued_parts(const PartitionInput *input, const Split *split)
{
	ValuedSets parts = {sets_by_label(split->part, input->rules->nelements, split->nparts),
	                    NEW_ZEROED(SetNumbers, split->nparts), split->nparts};
	Boundary boundary = boundary_create(&input->edges->network);

	for (size_t i = 0; i < parts.list.nmembers; i++)
	{
		host_tick_at(i);
		parts.list.members[i] = input->by_id[parts.list.members[i]];
	}
	for (int i = 0; i < parts.list.count; i++)
		parts.numbers[i].value = true_cut_value(
			input->edges, &boundary, set_members(&parts.list, i), parts.list.sets[i].size);
	boundary_destroy(&boundary);
	return parts;
}

static Decimal
total_value(const PartitionInput *input, const Split *split)
{
	ValuedSets parts = valued_parts(input, split);
	Decimal total = {0};

	for (int i = 0; i < parts.list.count; i++)
		total = decimal_add(&total, &parts.numbers[i].value);
	valued_sets_free(&parts);
	return total;
}

static bool
is_truly_cheaper(const PartitionInput *input, const Split *split, const Split *other)
{
	Decimal total = total_value(input, split);
	Decimal other_total = total_value(input, other);

	return decimals_compare(&total, &other_total) < 0;
}

/* A new split, crossed with the best so far, if any. */
static Split
attempt(Goal *goal, const Level *level, const Split *best)
{
	Split found = split_afresh(goal, level, true);
	bool is_quick =
		goal->rules->rest == NULL || goal->rules->reversible || level->n <= MAX_JUDGED_SINGLY;

	if (is_quick && found.nparts > goal->most && (best->part == NULL || best->nparts > goal->most))
		keep_better_split(goal, &found, split_afresh(goal, level, false));

	const Split *other = best->part != NULL ? best : &found;
	bool leads = split_is_better(goal, &found, best);

	keep_better_split(goal, &found,
	                  v_cycle(goal, level, leads ? &found : other, leads ? other : &found));
	join_parts(goal, level, &found);
	return found;
}

static bool
is_unbeatable(const Goal *goal, const Split *split)
{
	return split->part != NULL && split->nparts <= goal->most && split->cost == 0;
}

static int64_t
rescue_work(const Goal *goal, const Split *best)
{
	int excess = best->nparts - goal->most;

	return excess > 0 && excess <= 1 + goal->most / RESCUE_RATIO ? RESCUE_WORK : 0;
}

/*
 * Weights that fall away with no gap may still outspan the guide. A first split then shows which
 * of them matter: none that outweighs it is worth cutting, so those are capped.
 */
static Level *
level_in_focus(const PartitionInput *input, Goal *goal, bool *exact, Split *best)
{
	for (int cap = NO_CAP, round = 0;; round++)
	{
		Guide guide = guide_create(input->edges, cap);
		Level *level =
			level_of_edges(&guide, input->by_id, input->rules, false, &goal->effort, exact);

		guide_destroy(&guide);
		if (best->part != NULL)
			best->cost = level_cost(level, best->part, best->nparts);
		if (*exact)
			return level;
		keep_better_split(goal, best, attempt(goal, level, best));
		if (round == MAX_FOCUSINGS || best->nparts > goal->most || best->cost == 0 ||
		    best->cost > TRUSTED_UNITS * (Weight) input->edges->network.nedges)
			return level;

		Decimal total = total_value(input, best);

		if (total.mantissa == 0 || decimal_magnitude(&total) + 1 >= cap)
			return level;
		cap = decimal_magnitude(&total) + 1;
		level_destroy(level);
	}
}

static Split
search(const PartitionInput *input, Goal *goal)
{
	bool exact;
	Split best = {0};
	int64_t start = goal->effort.spent;
	Level *level = level_in_focus(input, goal, &exact, &best);

	for (int unit = 0; unit < input->effort && !is_unbeatable(goal, &best);
	     unit++, start = goal->effort.spent)
	{
		int64_t deadline = (best.part != NULL ? start : goal->effort.spent) + UNIT_WORK;

		host_progress("solving", (double) unit / input->effort, NULL);
		for (int tries = 0;
		     tries < MAX_ATTEMPTS && goal->effort.spent < deadline + rescue_work(goal, &best);
		     tries++)
		{
			Split found = attempt(goal, level, &best);

			if (exact || best.part == NULL || best.nparts > goal->most ||
			    is_truly_cheaper(input, &found, &best))
				keep_better_split(goal, &best, found);
			else
				host_free(found.part);
		}
	}
	level_destroy(level);
	return best;
}

ValuedSets
partition(const PartitionInput *input)
{
	const Rules *rules = input->rules;
	int most = GREATER(input->most, rules_least_parts(rules));
	Goal goal = {rules, LESSER(most, rules->nelements), input->exactly};

	if (rules->nelements == 0)
		return (ValuedSets){0};

	Split best = search(input, &goal);
	ValuedSets parts = valued_parts(input, &best);

	host_free(best.part);
	return parts;
}
