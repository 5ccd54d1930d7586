/* A vertex may hold elements of several starts, so each move looks at its elements. */
#include "heuristic/split/model/movers.h"

static void
count_element(Movers *movers, int element, int step)
{
	const Rules *rules = movers->model->moving;

	for (int load = 0; load < rules->nloads; load++)
		movers->room[load] -= step * rules_amount(rules, load, element);
	if (rules->rest == NULL)
		return;
	(step > 0 ? urn_add : urn_remove)(&movers->members, movers->place, element);
	if (rules->reversible)
		movers->verdict = group_change(rules->rest, &movers->state, &element, 1, step > 0)
		                      ? VERDICT_FEASIBLE
		                      : VERDICT_INFEASIBLE;
	else if ((step > 0) == (movers->verdict == VERDICT_FEASIBLE))
		movers->verdict = VERDICT_UNASKED;
}

Movers *
movers_create(const Model *model, const Level *level, int nparts)
{
	const Rules *rules = model->moving;
	Movers movers = {model,
	                 level,
	                 nparts,
	                 host_copy(rules->limits, rules->nloads, sizeof(Wide)),
	                 NEW_ZEROED(Wide, rules->nloads),
	                 .place = NEW_ARRAY(int, rules->rest != NULL ? rules->nelements : 0),
	                 .verdict = VERDICT_FEASIBLE};

	for (int at = 0; at < rules->nelements; at++)
	{
		host_tick_at(at);
		if (model->start[level->elements.items[at]] >= model->nnamed)
			count_element(&movers, level->elements.items[at], 1);
	}
	return host_copy(&movers, 1, sizeof(movers));
}

void
movers_destroy(Movers *movers)
{
	if (movers->model->moving->rest != NULL)
		group_forget(movers->model->moving->rest, &movers->state);
	host_free(movers->room);
	host_free(movers->change);
	host_free(movers->members.items);
	host_free(movers->place);
	host_free(movers);
}

/* 1 if the element joins the set, -1 if it leaves it, else 0. */
static inline int
step_of(const Movers *movers, int element, int from, int to)
{
	int start = movers->model->start[element];

	if (start == NO_PART || start >= movers->model->nnamed)
		return 0;
	return (to != movers->nparts && to != start) - (from != movers->nparts && from != start);
}

void
movers_follow(Movers *movers, int vertex, int from, int to)
{
	const Buckets *elements = &movers->level->elements;

	level_spend(movers->level, elements->first[vertex + 1] - elements->first[vertex]);
	for (int at = elements->first[vertex]; at < elements->first[vertex + 1]; at++)
	{
		int step = step_of(movers, elements->items[at], from, to);

		if (step != 0)
			count_element(movers, elements->items[at], step);
	}
}

bool
movers_obey(Movers *movers)
{
	Family *rest = movers->model->moving->rest;

	if (movers->verdict == VERDICT_UNASKED && movers->members.count > 0)
	{
		level_spend(movers->level, steps_to_judge(rest, movers->members.count));
		movers->verdict = family_admits_members(rest, movers->members.items, movers->members.count)
		                      ? VERDICT_FEASIBLE
		                      : VERDICT_INFEASIBLE;
	}
	return movers->verdict == VERDICT_FEASIBLE || movers->members.count == 0;
}

bool
movers_could_afford(const Movers *movers, int vertex)
{
	const Buckets *elements = &movers->level->elements;
	const Rules *rules = movers->model->moving;
	bool affords = true;

	for (int load = 0; load < rules->nloads; load++)
	{
		Wide total = 0;

		level_spend(movers->level, elements->first[vertex + 1] - elements->first[vertex]);
		for (int at = elements->first[vertex]; at < elements->first[vertex + 1]; at++)
			if (movers->model->start[elements->items[at]] != NO_PART)
				total += rules_amount(rules, load, elements->items[at]);
		affords &= total <= rules->limits[load];
	}
	return affords;
}

static void
consider(const Movers *movers, int vertex, int from, int to)
{
	const Buckets *elements = &movers->level->elements;
	const Rules *rules = movers->model->moving;

	level_spend(movers->level, elements->first[vertex + 1] - elements->first[vertex]);
	for (int at = elements->first[vertex]; at < elements->first[vertex + 1]; at++)
	{
		int step = step_of(movers, elements->items[at], from, to);

		for (int load = 0; step != 0 && load < rules->nloads; load++)
			movers->change[load] += step * rules_amount(rules, load, elements->items[at]);
	}
}

double
movers_violation(const Movers *movers, int vertex, int partner, int from, int to, double *usage)
{
	const Rules *rules = movers->model->moving;
	double violation = 0;

	if (vertex != NO_VERTEX)
		consider(movers, vertex, from, to);
	if (partner != NO_VERTEX)
		consider(movers, partner, to, from);
	*usage = 0;
	for (int load = 0; load < rules->nloads; load++)
	{
		if (rules->limits[load] < rules->totals[load])
		{
			double scale = rules->nelements / wide_as_real(GREATER(rules->totals[load], 1));

			violation +=
				wide_as_real(GREATER(movers->change[load] - movers->room[load], 0)) * scale;
			*usage += wide_as_real(movers->change[load]) * scale;
		}
		movers->change[load] = 0;
	}
	return violation;
}
