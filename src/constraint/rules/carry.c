/* The terms carry their own data. A family is made anew, since it holds only states. */
#include "constraint/rules/carry.h"

static void
carry_term(Parcel *parcel, Term **field, const Rules *rules)
{
	parcel->is_refused |= !parcel->unpacks && (*field)->ops->carry == NULL;
	if (parcel->is_refused || !CARRY_BYTES(parcel, *field, (*field)->ops->size, true))
		return;

	Term *term = *field;

	carry_constant(parcel, (void *) &term->ops);
	CARRY_ARRAY(parcel, term->selected, rules->nelements);
	CARRY_ARRAY(parcel, term->limit_by_part, rules->nparts + 1);
	term->ops->carry(term, parcel, rules->nelements);
}

/* With its later siblings. */
static void
carry_conditions(Parcel *parcel, Condition **field, const Rules *rules)
{
	for (; CARRY_RECORDS(parcel, *field, 1); field = &(*field)->next_sibling)
	{
		if ((*field)->kind == CONDITION_TERM)
			carry_term(parcel, &(*field)->term, rules);
		carry_conditions(parcel, &(*field)->children, rules);
	}
}

static void
carry_family(Parcel *parcel, Family *const *field, const Rules *rules)
{
	if (!CARRY_RECORDS(parcel, *field, 1))
		return;

	Family *family = *field;

	carry_conditions(parcel, (Condition **) &family->condition, rules);
	if (!parcel->unpacks)
		return;

	Family *fresh = family_create(family->nelements, family->condition, true);

	*family = *fresh;
	host_free(fresh);
}

static void
carry_tally(Parcel *parcel, const Tally *tally, const Rules *rules)
{
	CARRY_ARRAY(parcel, tally->selected, rules->nelements);
	carry_buckets(parcel, &tally->codes, rules->nelements);
	CARRY_ARRAY(parcel, tally->limit_by_part, rules->nparts + 1);
	CARRY_ARRAY(parcel, tally->group_of, rules->nparts);
}

void
carry_rules(Parcel *parcel, const Rules *rules)
{
	if (CARRY_RECORDS(parcel, rules->loads, rules->nloads))
		for (int load = 0; load < rules->nloads; load++)
		{
			CARRY_ARRAY(parcel, rules->loads[load].amounts, rules->nelements);
			CARRY_ARRAY(parcel, rules->loads[load].limit_by_part, rules->nparts + 1);
		}
	CARRY_ARRAY(parcel, rules->totals, rules->nloads);
	CARRY_ARRAY(parcel, rules->limits, rules->nloads);
	if (CARRY_RECORDS(parcel, rules->tallies, rules->ntallies))
		for (int i = 0; i < rules->ntallies; i++)
			carry_tally(parcel, &rules->tallies[i], rules);
	carry_family(parcel, &rules->tallied, rules);
	carry_family(parcel, &rules->rest, rules);
	if (CARRY_BYTES(parcel, rules->eligibility, rules->neligibility * sizeof(Term *), true))
		for (int i = 0; i < rules->neligibility; i++)
			carry_term(parcel, (Term **) &rules->eligibility[i], rules);
}
