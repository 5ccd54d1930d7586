/*
 * Judges merged vertices against a condition, incrementally.
 *
 * A merge costs O(1): it keeps the larger of the two states and joins the member
 * lists so that the state covers a prefix. The next question adds only the rest,
 * small into large, so an element is added O(log n) times. Adding stops at the
 * first violation, which in a hereditary family is final.
 */
#include "constraint/family.h"

#include "base/host.h"

#define ALIGNED(size) (((size) + 7) & ~(size_t) 7)

/* Each term's own state follows, at its offset. */
struct FamilyState
{
	FamilyState *next_spare;
	int nadded;
	int last_added;
	bool violated[]; /* by term slot */
};

/* A set under judgement. `members` is filled only for the costly checks. */
typedef struct Question
{
	FamilyState *state;
	int size;
	const int *members;
} Question;

static const Condition anything = {.kind = CONDITION_SIZE, .max_size = INT_MAX};

static void
collect_terms(Family *family, const Condition *condition, size_t *capacity)
{
	if (condition->kind == CONDITION_TERM)
	{
		RESERVE(family->terms, *capacity, family->nterms + 1);
		condition->term->slot = family->nterms;
		family->terms[family->nterms++] = condition->term;
	}
	for (const Condition *child = condition->children; child; child = child->next_sibling)
		collect_terms(family, child, capacity);
}

Family *
family_create(int nelements, const Condition *condition, bool allow_whole)
{
	Family *family = NEW_ZEROED(Family, 1);
	size_t capacity = 0;

	family->nelements = nelements;
	family->max_size = allow_whole ? nelements : nelements - 1;
	family->next = NEW_ZEROED(int, nelements);
	family->is_constrained = condition != NULL;
	family->condition = condition = condition != NULL ? condition : &anything;

	family->max_size = LESSER(family->max_size, condition->max_size);
	collect_terms(family, condition, &capacity);
	family->state_size = ALIGNED(sizeof(FamilyState) + family->nterms);
	for (int i = 0; i < family->nterms; i++)
	{
		family->terms[i]->offset = family->state_size;
		family->state_size += ALIGNED(family->terms[i]->ops->state_size);
	}
	return family;
}

static FamilyState *
new_state(Family *family)
{
	FamilyState *state = family->spare_states;

	if (state == NULL)
		return host_zeroed(1, family->state_size);
	family->spare_states = state->next_spare;
	return memset(state, 0, family->state_size);
}

void
group_forget(Family *family, VertexGroup *group)
{
	FamilyState *state = group->state;

	if (state == NULL)
		return;
	for (int i = 0; i < family->nterms; i++)
		if (family->terms[i]->ops->release != NULL)
			family->terms[i]->ops->release((char *) state + family->terms[i]->offset);
	state->next_spare = family->spare_states;
	family->spare_states = state;
	group->state = NULL;
}

static bool
holds(const Condition *condition, const Question *question)
{
	if (question->size > condition->max_size)
		return false;
	if (condition->kind == CONDITION_SIZE)
		return true;
	if (condition->kind == CONDITION_TERM)
	{
		Term *term = condition->term;

		if (question->state->violated[term->slot])
			return false;
		return question->members == NULL || term->ops->confirm == NULL ||
		       term->ops->confirm(term, (char *) question->state + term->offset, question->members,
		                          question->size);
	}

	bool decisive = condition->kind == CONDITION_OR;

	for (const Condition *child = condition->children; child; child = child->next_sibling)
		if (holds(child, question) == decisive)
			return decisive;
	return !decisive;
}

/* Returns false once the condition can no longer hold. */
static bool
add_element(const Family *family, const Question *question, int element)
{
	FamilyState *state = question->state;
	bool newly_violated = false;

	host_tick(4 * (int64_t) family->nterms);
	for (int i = 0; i < family->nterms; i++)
	{
		Term *term = family->terms[i];

		if (state->violated[i] || term->ops->add == NULL ||
		    (term->selected != NULL && !term->selected[element]))
			continue;
		if (!term->ops->add(term, (char *) state + term->offset, element))
			state->violated[i] = newly_violated = true;
	}
	state->nadded++;
	state->last_added = element;
	return !newly_violated || holds(family->condition, question);
}

static Verdict
judge_cheaply(Family *family, VertexGroup *group)
{
	if (group->state == NULL)
		group->state = new_state(family);

	FamilyState *state = group->state;
	Question question = {.state = state, .size = group->size};

	while (state->nadded < group->size)
		if (!add_element(family, &question,
		                 state->nadded == 0 ? group->first : family->next[state->last_added]))
			return VERDICT_INFEASIBLE;
	if (!holds(family->condition, &question))
		return VERDICT_INFEASIBLE;
	return family->condition->costly ? VERDICT_PLAUSIBLE : VERDICT_FEASIBLE;
}

/* A state is worth its memory only for a group of several members that may grow. */
static void
settle(Family *family, VertexGroup *group, Verdict verdict)
{
	group->verdict = verdict;
	if (verdict == VERDICT_INFEASIBLE || group->size == 1)
		group_forget(family, group);
}

void
family_judge(Family *family, VertexGroup *group)
{
	settle(family, group,
	       group->size > family->max_size ? VERDICT_INFEASIBLE : judge_cheaply(family, group));
}

static Verdict
judge_in_full(const Family *family, FamilyState *state, const int *members, int size)
{
	Question question = {.state = state, .size = size, .members = members};

	return holds(family->condition, &question) ? VERDICT_FEASIBLE : VERDICT_INFEASIBLE;
}

bool
family_admits(Family *family, VertexGroup *group)
{
	if (family_may_admit(family, group) && group->verdict == VERDICT_PLAUSIBLE)
	{
		int *members = NEW_ARRAY(int, group->size);

		if (group->state == NULL)
			judge_cheaply(family, group);
		group_members(family, group, members);
		settle(family, group, judge_in_full(family, group->state, members, group->size));
		host_free(members);
	}
	return group->verdict == VERDICT_FEASIBLE;
}

static bool
judge_members(Family *family, const int *members, int size, bool costly_too)
{
	VertexGroup trial = {.state = new_state(family)};
	Question question = {.state = trial.state, .size = size};
	bool admitted = holds(family->condition, &question);

	for (int i = 0; admitted && i < size; i++)
		admitted = add_element(family, &question, members[i]);
	if (admitted && costly_too)
		admitted = judge_in_full(family, trial.state, members, size) == VERDICT_FEASIBLE;
	group_forget(family, &trial);
	return admitted;
}

bool
family_admits_union(Family *family, VertexGroup *groups, const int *chosen, int count,
                    bool costly_too)
{
	int size = 0;

	host_counters.constraint_calls += family->is_constrained;
	for (int i = 0; i < count && size <= family->max_size; i++)
	{
		host_tick(1);
		size += groups[chosen[i]].size;
	}
	if (size > family->max_size || family->nterms == 0)
		return size <= family->max_size;

	int *members = NEW_ARRAY(int, size);

	for (int i = 0, added = 0; i < count; added += groups[chosen[i++]].size)
	{
		/* Terms keep data by element, so an element is in one state at a time. */
		group_forget(family, &groups[chosen[i]]);
		group_members(family, &groups[chosen[i]], members + added);
	}

	bool admitted = judge_members(family, members, size, costly_too);

	host_free(members);
	return admitted;
}

bool
family_admits_members(Family *family, const int *members, int count)
{
	host_counters.constraint_calls++;
	return count <= family->max_size && judge_members(family, members, count, true);
}

bool
family_is_reversible(const Family *family)
{
	for (int i = 0; i < family->nterms; i++)
		if (family->terms[i]->ops->remove == NULL)
			return false;
	return !family->condition->costly;
}

bool
group_change(Family *family, VertexGroup *group, const int *elements, int count, bool adding)
{
	if (group->state == NULL)
		group->state = new_state(family);
	group->size += adding ? count : -count;
	host_counters.constraint_calls += adding;
	for (int i = 0; i < family->nterms; i++)
	{
		Term *term = family->terms[i];
		void *state = (char *) group->state + term->offset;

		for (int at = 0; at < count; at++)
		{
			host_tick(2);
			if (term->selected == NULL || term->selected[elements[at]])
				group->state->violated[i] =
					!(adding ? term->ops->add : term->ops->remove)(term, state, elements[at]);
		}
	}

	bool feasible = holds(family->condition, &(Question){group->state, group->size});

	if (group->size == 0)
		group_forget(family, group);
	return feasible;
}

static int
added_count(const VertexGroup *group)
{
	return group->state != NULL ? group->state->nadded : 0;
}

void
group_merge_any(Family *family, VertexGroup *into, VertexGroup *from)
{
	if (into->size == 0)
		*into = *from;
	else
	{
		bool infeasible =
			into->verdict == VERDICT_INFEASIBLE || from->verdict == VERDICT_INFEASIBLE;
		VertexGroup *front = added_count(from) > added_count(into) ? from : into;
		VertexGroup *back = front == into ? from : into;

		group_forget(family, back);
		family->next[front->last] = back->first;
		*into = (VertexGroup){.first = front->first,
		                      .last = back->last,
		                      .size = front->size + back->size,
		                      .verdict = infeasible ? VERDICT_INFEASIBLE : VERDICT_UNASKED,
		                      .state = front->state};
	}
	*from = (VertexGroup){0};
}

void
group_members(const Family *family, const VertexGroup *group, int *members)
{
	int element = group->first;

	for (int i = 0; i < group->size; i++)
	{
		host_tick_at(i);
		members[i] = element;
		element = family->next[element];
	}
}
