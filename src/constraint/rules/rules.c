/* Takes the counts, sums and tallies that must hold out of a condition. */
#include "constraint/rules/rules.h"

#include "base/container/network.h"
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

Rules
rules_copy(const Rules *rules)
{
	Rules copy = *rules;

	copy.loads = host_copy(rules->loads, rules->nloads, sizeof(Knapsack));
	copy.totals = host_copy(rules->totals, rules->nloads, sizeof(Wide));
	copy.limits = host_copy(rules->limits, rules->nloads, sizeof(Wide));
	copy.tallies = host_copy(rules->tallies, rules->ntallies, sizeof(Tally));
	return copy;
}

void
rules_free_copy(Rules *copy)
{
	host_free(copy->loads);
	host_free(copy->totals);
	host_free(copy->limits);
	host_free(copy->tallies);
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

void
rules_add_tally(Rules *rules, Tally tally)
{
	tally.first_code = rules->ncodes;
	for (int element = 0, count; element < rules->nelements; element++)
		for (const int *code = tally_codes(&tally, element, &count); count-- > 0; code++)
		{
			host_tick(1);
			if (*code >= NETWORK_MAX_PINS - tally.first_code)
				host_fail("the constraint counts more than a billion values");
			rules->ncodes = GREATER(rules->ncodes, tally.first_code + *code + 1);
		}
	rules->tallies = host_resize(rules->tallies, rules->ntallies + 1, sizeof(Tally));
	rules->tallies[rules->ntallies++] = tally;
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

static bool
is_tallied(const Condition *condition, void *context)
{
	return condition->kind == CONDITION_TERM &&
	       (distinct_codes(condition->term) != NULL || count_per_codes(condition->term) != NULL);
}

static bool
is_not_tallied(const Condition *condition, void *context)
{
	return !is_tallied(condition, context);
}

static Family *
family_if_any(const Condition *condition, int nelements)
{
	Family *family = family_create(nelements, condition, true);

	return family->nterms > 0 ? family : NULL;
}

static Rules
take_apart(const Condition *condition, int nelements, int nparts, bool with_tallies)
{
	Rules rules = {nelements, .nparts = nparts};

	rules_add_load(&rules, (Knapsack){.limit = condition != NULL ? condition->max_size : INT_MAX});
	if (condition == NULL)
		return rules;
	if (nparts > 0)
		family_aim(family_create(0, condition, true), nparts);
	condition = condition_without(condition, take_load, &rules);
	if (with_tallies)
	{
		rules.tallied =
			family_if_any(condition_without(condition, is_not_tallied, NULL), nelements);
		condition = condition_without(condition, is_tallied, NULL);
	}
	for (int i = 0; rules.tallied != NULL && i < rules.tallied->nterms; i++)
	{
		const Term *term = rules.tallied->terms[i];
		const Buckets *codes = count_per_codes(term);

		rules_add_tally(
			&rules,
			(Tally){codes == NULL, term->selected,
		            codes != NULL ? *codes : (Buckets){.items = (int *) distinct_codes(term)},
		            term->limit, term->limit_by_part});
	}
	rules.rest = family_if_any(condition, nelements);
	rules.needs_elements = rules.rest != NULL;
	rules.reversible = rules.rest == NULL || family_is_reversible(rules.rest);
	return rules;
}

Rules
rules_create(const Condition *condition, int nelements)
{
	return take_apart(condition, nelements, 0, false);
}

Rules
rules_for_parts(const Condition *condition, int nelements, int nparts)
{
	return take_apart(condition, nelements, nparts, true);
}

static bool
admits_in(Family *family, int part, const int *members, int count)
{
	if (family != NULL)
		family_aim(family, part);
	return family == NULL || family_admits_members(family, members, count);
}

bool
rules_admit(const Rules *rules, const int *members, int count)
{
	return rules_admit_in(rules, rules->nparts, members, count);
}

bool
rules_admit_in(const Rules *rules, int part, const int *members, int count)
{
	for (int load = 0; load < rules->nloads; load++)
	{
		Wide total = 0;

		host_tick(count);
		for (int i = 0; i < count; i++)
			total += rules_amount(rules, load, members[i]);
		if (total > rules_limit(rules, load, part))
			return false;
	}
	return admits_in(rules->tallied, part, members, count) &&
	       admits_in(rules->rest, part, members, count);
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
