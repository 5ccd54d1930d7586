/*
 * From the coarsest level down, grows a set from each promising cluster. These compete with the
 * sets from the level above: the sparsest goes first, is polished, and keeps its vertices.
 */
#include "heuristic/pocket/candidates.h"

#include <math.h>

#include "heuristic/multilevel/coarsen.h"
#include "heuristic/pocket/polish.h"
#include "heuristic/pocket/tuning.h"

static int64_t
deadline_for(const Level *level, int passes)
{
	return level->effort->spent + passes * level_size(level) + LEAST_WORK;
}

/* When the work runs out, each further cluster stands alone. */
static void
add_grown_sets(Polisher *polisher, SetList *sets)
{
	const Level *level = polisher->bins->level;
	int64_t deadline = deadline_for(level, GROWING_PASSES);
	Keyed *seeds = NEW_ARRAY(Keyed, level->n);
	bool *covered = NEW_ZEROED(bool, level->n);

	for (int v = 0; v < level->n; v++)
	{
		host_tick_at(v);
		seeds[v] = (Keyed){real_sort_key(polisher_ratio_of(polisher, v)), v};
	}
	sort_keyed(seeds, level->n);
	for (int i = 0; i < level->n; i++)
	{
		int v = seeds[i].item;
		size_t start = sets->nmembers;

		level_spend(level, 1);
		if (level->effort->spent >= deadline)
		{
			if (level_loads(level, v)[0] > 1 && isfinite(polisher_ratio_of(polisher, v)))
				*set_list_append(sets, 1, (Value){.real = polisher_ratio_of(polisher, v)}) = v;
		}
		else if (!covered[v] && polisher_grow(polisher, v, GROWTH_STEPS))
		{
			polisher_hand_over(polisher, sets);
			for (size_t at = start; at < sets->nmembers; at++)
				covered[sets->members[at]] = true;
		}
	}
	host_free(seeds);
	host_free(covered);
}

static int
count_free(const Polisher *polisher, const SetList *sets, int set)
{
	int count = 0;

	level_spend(polisher->bins->level, sets->sets[set].size);
	for (int i = 0; i < sets->sets[set].size; i++)
		count += !polisher->barred[set_members(sets, set)[i]];
	return count;
}

/* When the work runs out, a set stays as it is, or else is dropped. */
static SetList
choose_disjoint(Polisher *polisher, const SetList *sets)
{
	int64_t deadline = deadline_for(polisher->bins->level, POLISHING_PASSES);
	Keyed *order = NEW_ARRAY(Keyed, sets->count);
	SetList chosen = {0};

	for (int i = 0; i < sets->count; i++)
	{
		host_tick_at(i);
		order[i] = (Keyed){real_sort_key(sets->sets[i].value.real), i};
	}
	sort_keyed(order, sets->count);
	for (int i = 0; i < sets->count; i++)
	{
		const Set *set = &sets->sets[order[i].item];
		const int *members = set_members(sets, order[i].item);
		int nfree = count_free(polisher, sets, order[i].item);
		size_t start = chosen.nmembers;

		if (polisher->bins->level->effort->spent < deadline &&
		    nfree * (int64_t) LEAST_REMNANT > set->size)
		{
			polisher_take(polisher, members, set->size);
			polish(polisher);
			polisher_hand_over(polisher, &chosen);
		}
		else if (nfree == set->size)
			memcpy(set_list_append(&chosen, nfree, set->value), members, nfree * sizeof(int));
		for (size_t at = start; at < chosen.nmembers; at++)
			polisher->barred[chosen.members[at]] = true;
	}
	host_free(order);
	return chosen;
}

/* Drops the coarsest level, and returns its sets as those of the next. */
static SetList
carry_down(Steps *steps, const SetList *sets)
{
	int *set_of = NEW_ARRAY(int, coarsest(steps)->n);

	memset(set_of, -1, coarsest(steps)->n * sizeof(int));
	for (int set = 0; set < sets->count; set++)
	{
		host_tick(sets->sets[set].size);
		for (int i = 0; i < sets->sets[set].size; i++)
			set_of[set_members(sets, set)[i]] = set;
	}
	set_of = steps_descend(steps, set_of);

	SetList fine = sets_by_label(set_of, coarsest(steps)->n, sets->count);

	for (int set = 0; set < sets->count; set++)
		fine.sets[set].value = sets->sets[set].value;
	host_free(set_of);
	return fine;
}

SetList
find_candidates(const Level *level, const Rules *rules, int budget_load, uint64_t *seed)
{
	Steps steps = coarsen(level, &(Coarsening){rules, rules->limits, NULL, 2, true, seed});
	SetList sets = {0};

	for (;;)
	{
		Polisher polisher = polisher_create(coarsest(&steps), rules, budget_load);

		add_grown_sets(&polisher, &sets);

		SetList chosen = choose_disjoint(&polisher, &sets);

		polisher_destroy(&polisher);
		set_list_free(&sets);
		if (steps.count == 1)
		{
			steps_free(&steps);
			return chosen;
		}
		sets = carry_down(&steps, &chosen);
		set_list_free(&chosen);
	}
}
