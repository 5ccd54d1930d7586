/* A vertex may hold elements of several starts, so each move looks at its elements. */
#include "heuristic/split/model/movers.h"

Movers *
movers_create(const PartTable *table, const Level *level)
{
	const Rules *rules = table->moving;
	Movers movers = {rules,
	                 level,
	                 table->start,
	                 table->count,
	                 host_copy(rules->limits, rules->nloads, sizeof(Wide)),
	                 NEW_ZEROED(Wide, rules->nloads),
	                 .verdict = VERDICT_FEASIBLE};

	if (rules->rest != NULL)
	{
		movers.members = NEW_ARRAY(int, rules->nelements);
		movers.place = NEW_ARRAY(int, rules->nelements);
	}
	return host_copy(&movers, 1, sizeof(movers));
}

void
movers_destroy(Movers *movers)
{
	if (movers->rules->rest != NULL)
		group_forget(movers->rules->rest, &movers->state);
	host_free(movers->room);
	host_free(movers->change);
	host_free(movers->members);
	host_free(movers->place);
	host_free(movers);
}

/* 1 if the element joins the set, -1 if it leaves it, else 0. */
static inline int
step_of(const Movers *movers, int element, int from, int to)
{
	int start = movers->start[element];

	if (start == NO_PART)
		return 0;
	return (to != movers->unassigned && to != start) -
	       (from != movers->unassigned && from != start);
}

static void
follow_in_rest(Movers *movers, int element, bool joins)
{
	if (joins)
		movers->members[movers->place[element] = movers->count] = element;
	else
	{
		int last = movers->members[movers->count - 1];

		movers->members[movers->place[last] = movers->place[element]] = last;
	}
	if (movers->rules->reversible)
		movers->verdict = group_change(movers->rules->rest, &movers->state, &element, 1, joins)
		                      ? VERDICT_FEASIBLE
		                      : VERDICT_INFEASIBLE;
	else if (joins == (movers->verdict == VERDICT_FEASIBLE))
		movers->verdict = VERDICT_UNASKED;
}

void
movers_follow(Movers *movers, int vertex, int from, int to)
{
	const Buckets *elements = &movers->level->elements;
	const Rules *rules = movers->rules;

	level_spend(movers->level, elements->first[vertex + 1] - elements->first[vertex]);
	for (int at = elements->first[vertex]; at < elements->first[vertex + 1]; at++)
	{
		int element = elements->items[at];
		int step = step_of(movers, element, from, to);

		if (step == 0)
			continue;
		for (int load = 0; load < rules->nloads; load++)
			movers->room[load] -= step * rules_amount(rules, load, element);
		if (rules->rest != NULL)
			follow_in_rest(movers, element, step > 0);
		movers->count += step;
	}
}

static double
overload(const Movers *movers, int load, Wide room)
{
	return room >= 0 ? 0 : (double) -room / (double) GREATER(movers->rules->totals[load], 1);
}

double
movers_excess(Movers *movers)
{
	const Rules *rules = movers->rules;
	double excess = 0;

	if (movers->count == 0)
		return 0;
	if (movers->verdict == VERDICT_UNASKED)
	{
		level_spend(movers->level, ASKING_STEPS + (int64_t) CONFIRMING_STEPS * movers->count);
		movers->verdict = family_admits_members(rules->rest, movers->members, movers->count)
		                      ? VERDICT_FEASIBLE
		                      : VERDICT_INFEASIBLE;
	}
	for (int load = 0; load < rules->nloads; load++)
		excess += overload(movers, load, movers->room[load]);
	return excess +
	       (movers->verdict == VERDICT_INFEASIBLE ? (double) movers->count / rules->nelements : 0);
}

void
movers_consider(Movers *movers, int vertex, int from, int to)
{
	const Buckets *elements = &movers->level->elements;

	level_spend(movers->level, elements->first[vertex + 1] - elements->first[vertex]);
	for (int at = elements->first[vertex]; at < elements->first[vertex + 1]; at++)
	{
		int step = step_of(movers, elements->items[at], from, to);

		for (int load = 0; step != 0 && load < movers->rules->nloads; load++)
			movers->change[load] += step * rules_amount(movers->rules, load, elements->items[at]);
	}
}

double
movers_foresee(Movers *movers)
{
	double change = movers->verdict == VERDICT_INFEASIBLE
	                    ? (double) movers->change[0] / movers->rules->nelements
	                    : 0;

	for (int load = 0; load < movers->rules->nloads; load++)
	{
		change += overload(movers, load, movers->room[load] - movers->change[load]) -
		          overload(movers, load, movers->room[load]);
		movers->change[load] = 0;
	}
	return change;
}
