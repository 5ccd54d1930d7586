/* Which vertices may enter which parts of a split. The state counts the members that may not. */
#include "base/store/parcel.h"
#include "constraint/term/terms.h"

typedef struct EligibilityTerm
{
	Term base;
	const int *class_of;
	const bool *allowed;
	int nparts;
} EligibilityTerm;

static inline bool
allows(const Term *term, int element, Wide limit)
{
	const EligibilityTerm *self = (const EligibilityTerm *) term;
	int class = self->class_of != NULL ? self->class_of[element] : 0;

	if (self->allowed == NULL)
		return class <= limit;
	return limit == self->nparts || self->allowed[(size_t) class * self->nparts + (size_t) limit];
}

static bool
eligibility_add(Term *term, void *state, int element)
{
	return (*(int *) state += !allows(term, element, term->limit)) == 0;
}

static bool
eligibility_remove(Term *term, void *state, int element)
{
	return (*(int *) state -= !allows(term, element, term->limit)) == 0;
}

static void
eligibility_carry(Term *term, Parcel *parcel, int nelements)
{
	EligibilityTerm *self = (EligibilityTerm *) term;
	size_t nclasses = 1;

	CARRY_ARRAY(parcel, self->class_of, nelements);
	for (int element = 0; self->class_of != NULL && element < nelements; element++)
	{
		host_tick_at(element);
		nclasses = GREATER(nclasses, (size_t) self->class_of[element] + 1);
	}
	CARRY_ARRAY(parcel, self->allowed, nclasses * self->nparts);
}

static const TermOps eligibility_ops = {.state_size = sizeof(int),
                                        .add = eligibility_add,
                                        .remove = eligibility_remove,
                                        .allows_overlap = true,
                                        .carry = eligibility_carry,
                                        .size = sizeof(EligibilityTerm)};

Term *
eligibility_term(const int *class_of, const bool *allowed, int nparts)
{
	EligibilityTerm term = {{.ops = &eligibility_ops}, class_of, allowed, nparts};

	if (allowed != NULL)
	{
		Wide *columns = NEW_ARRAY(Wide, nparts + 1);

		for (int part = 0; part <= nparts; part++)
			columns[part] = part;
		term.base.limit_by_part = columns;
	}
	return host_copy(&term, 1, sizeof(term));
}

bool
is_eligibility_term(const Term *term)
{
	return term->ops == &eligibility_ops;
}

bool
is_eligible(const Term *term, int element, int part)
{
	return (term->selected != NULL && !term->selected[element]) ||
	       allows(term, element, term->limit_by_part[part]);
}

const int *
eligibility_classes(const Term *term)
{
	const EligibilityTerm *self = (const EligibilityTerm *) term;

	return self->allowed != NULL ? self->class_of : NULL;
}
