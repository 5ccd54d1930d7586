/* Takes the counts and sums that must hold out of a condition. */
#include "heuristic/multilevel/rules.h"

#include "base/container/union_find.h"

/* The lower bound on parts looks at vertices of which up to this many fit together. */
#define MOST_COUNTED 8

static Wide
total_of(const Knapsack *load, int nelements)
{
	Wide total = 0;

	for (int element = 0; element < nelements; element++)
	{
		host_tick_at(element);
		total += load->amounts != NULL ? load->amounts[element] : 1;
	}
	return total;
}

int
rules_add_load(Rules *rules, Knapsack load)
{
	int number = rules->nloads++;

	rules->loads = host_resize(rules->loads, rules->nloads, sizeof(Knapsack));
	rules->totals = host_resize(rules->totals, rules->nloads, sizeof(Wide));
	rules->limits = host_resize(rules->limits, rules->nloads, sizeof(Wide));
	rules->loads[number] = load;
	rules->totals[number] = total_of(&load, rules->nelements);
	rules->limits[number] = LESSER(load.limit, rules->totals[number]);
	return number;
}

/* If all the elements together obey a term, each set does. */
static bool
always_holds(const Condition *term, int nelements)
{
	if (term->costly && nelements > term->term->ops->max_trial_size)
		return false;

	int *all = identity_array(nelements);
	bool holds = family_admits_members(family_create(nelements, term, true), all, nelements);

	host_free(all);
	return holds;
}

/* Load 0 may be limited twice. */
static void
limit_count(Rules *rules, const Knapsack *count)
{
	const Wide *earlier = rules->loads[0].limit_by_part;

	rules->limits[0] = LESSER(rules->limits[0], count->limit);
	if (count->limit_by_part == NULL)
		return;

	Wide *limits = host_copy(count->limit_by_part, rules->nparts + 1, sizeof(Wide));

	for (int part = 0; earlier != NULL && part <= rules->nparts; part++)
		limits[part] = LESSER(limits[part], earlier[part]);
	rules->loads[0].limit_by_part = limits;
}

static bool
take_load(const Condition *condition, void *context)
{
	Rules *rules = context;
	Knapsack load;

	if (condition->kind != CONDITION_TERM)
		return condition->kind == CONDITION_SIZE;
	if (is_eligibility_term(condition->term))
	{
		rules->eligibility =
			host_resize((void *) rules->eligibility, rules->neligibility + 1, sizeof(Term *));
		rules->eligibility[rules->neligibility++] = condition->term;
	}
	if (!sum_term_describe(condition->term, rules->nelements, rules->nparts, &load))
		return condition->term->limit_by_part == NULL && always_holds(condition, rules->nelements);
	if (load.amounts == NULL)
		limit_count(rules, &load);
	else if (load.limit_by_part != NULL || total_of(&load, rules->nelements) > load.limit)
		rules_add_load(rules, load);
	return load.exact;
}

Rules
rules_create(const Condition *condition, int nelements)
{
	return rules_for_parts(condition, nelements, 0);
}

Rules
rules_for_parts(const Condition *condition, int nelements, int nparts)
{
	Rules rules = {nelements, .nparts = nparts};

	rules_add_load(&rules, (Knapsack){.limit = condition != NULL ? condition->max_size : INT_MAX});
	if (condition == NULL)
		return rules;
	if (nparts > 0)
		family_aim(family_create(0, condition, true), nparts);

	Family *rest = family_create(nelements, condition_without(condition, take_load, &rules), true);

	if (rest->nterms > 0)
		rules.rest = rest;
	rules.needs_elements = rules.rest != NULL;
	rules.reversible = family_is_reversible(rest);
	return rules;
}

bool
rules_admit(const Rules *rules, const int *members, int count)
{
	return rules_admit_in(rules, rules->nparts, members, count);
}

bool
rules_admit_in(const Rules *rules, int part, const int *members, int count)
{
	if (rules->rest != NULL)
		family_aim(rules->rest, part);
	for (int load = 0; load < rules->nloads; load++)
	{
		Wide total = 0;

		host_tick(count);
		for (int i = 0; i < count; i++)
			total += rules_amount(rules, load, members[i]);
		if (total > rules_limit(rules, load, part))
			return false;
	}
	return rules->rest == NULL || family_admits_members(rules->rest, members, count);
}

/* A part holds at most j of the elements that take over 1 / (j + 1) of its limit. */
static Wide
least_parts_for(const Rules *rules, int load)
{
	Wide limit = rules->limits[load];
	Wide least = (rules->totals[load] - 1) / limit + 1;
	Wide small = limit / (MOST_COUNTED + 1);
	int counts[MOST_COUNTED + 1] = {0};

	for (int element = 0; element < rules->nelements; element++)
	{
		Wide amount = rules_amount(rules, load, element);

		host_tick_at(element);

		/* The cast matters: given an index of 128 bits, GCC 12 at -O2 drops the store. */
		if (amount > small && amount <= limit)
			counts[(int) (limit / amount)]++;
	}
	for (int j = 1, count = 0; j <= MOST_COUNTED; j++)
	{
		count += counts[j];
		least = GREATER(least, (count + j - 1) / j);
	}
	return least;
}

int
rules_least_parts(const Rules *rules)
{
	Wide least = 0;

	for (int load = 0; load < rules->nloads; load++)
	{
		Wide parts =
			rules->totals[load] > 0 && rules->limits[load] > 0 ? least_parts_for(rules, load) : 0;

		least = GREATER(least, parts);
	}
	return (int) least;
}
