/* A hereditary family, and the merged vertices that solvers ask it about. */
#ifndef SSFM_FAMILY_H
#define SSFM_FAMILY_H

#include "base/host.h"
#include "constraint/condition.h"

typedef struct FamilyState FamilyState;

typedef enum Verdict
{
	VERDICT_UNASKED,
	VERDICT_PLAUSIBLE, /* passed all but the costly checks */
	VERDICT_FEASIBLE,
	VERDICT_INFEASIBLE
} Verdict;

/*
 * A set of elements, linked through the family's `next` array. Merging only
 * joins lists end to end, so a copy of a group stays readable after the original
 * has been merged on. All zero is the empty group.
 */
typedef struct VertexGroup
{
	int first;
	int last;
	int size;
	Verdict verdict;
	FamilyState *state; /* owned; covers a prefix of the list */
} VertexGroup;

typedef struct Family
{
	int nelements;
	int max_size; /* callers lower it to rule out the whole set */
	int *next;
	const Condition *condition;
	bool is_constrained;
	Term **terms;
	int nterms;
	size_t state_size;
	FamilyState *spare_states;
} Family;

/* The family borrows `condition`; NULL allows every set. */
extern Family *family_create(int nelements, const Condition *condition, bool allow_whole);

/* From now on it judges sets for this part. A state must always be used for the same part. */
static inline void
family_aim(Family *family, int part)
{
	for (int i = 0; i < family->nterms; i++)
		if (family->terms[i]->limit_by_part != NULL)
		{
			family->terms[i]->limit = family->terms[i]->limit_by_part[part];
			family->terms[i]->part = part;
		}
}

extern bool family_admits(Family *family, VertexGroup *group);

extern void family_judge(Family *family, VertexGroup *group);

/* Leaves out the costly checks, so only "false" is final. */
static inline bool
family_may_admit(Family *family, VertexGroup *group)
{
	if (group->verdict == VERDICT_UNASKED)
	{
		host_counters.constraint_calls += family->is_constrained;
		if (family->nterms > 0)
			family_judge(family, group);
		else
			group->verdict = group->size > family->max_size ? VERDICT_INFEASIBLE : VERDICT_FEASIBLE;
	}
	return group->verdict != VERDICT_INFEASIBLE;
}

/* Asks about the union of groups[chosen[i]] without merging them. */
extern bool family_admits_union(Family *family, VertexGroup *groups, const int *chosen, int count,
                                bool costly_too);

/* The same for distinct elements, costly checks included. */
extern bool family_admits_members(Family *family, const int *members, int count);

/* Whether each term can give up a member, and none is costly. */
extern bool family_is_reversible(const Family *family);

/*
 * For such a family: adds elements to a set, or takes them out, and says whether it is then
 * feasible. The group serves only to hold the size and the state.
 */
extern bool group_change(Family *family, VertexGroup *group, const int *elements, int count,
                         bool adding);

/* With a field left out, GCC builds it on the stack, and copying it from there stalls. */
static inline VertexGroup
group_of(int element)
{
	return (VertexGroup){element, element, 1, VERDICT_UNASKED, NULL};
}

extern void group_merge_any(Family *family, VertexGroup *into, VertexGroup *from);

/* Moves the members of `from` to `into`. */
static inline void
group_merge(Family *family, VertexGroup *into, VertexGroup *from)
{
	if (family->nterms > 0 || into->size == 0)
	{
		group_merge_any(family, into, from);
		return;
	}
	family->next[into->last] = from->first;
	into->last = from->last;
	into->size += from->size;
	into->verdict = VERDICT_UNASKED;
	*from = (VertexGroup){0};
}

extern void group_members(const Family *family, const VertexGroup *group, int *members);

/* Gives up the cached state. The group stays valid. */
extern void group_forget(Family *family, VertexGroup *group);

#endif
