/* Builds condition trees. */
#include "constraint/condition.h"

#include "base/host.h"

static Condition *
new_condition(Condition fields)
{
	return host_copy(&fields, 1, sizeof(fields));
}

Condition *
condition_size(int max_size)
{
	return new_condition((Condition){.kind = CONDITION_SIZE, .max_size = max_size});
}

Condition *
condition_term(Term *term)
{
	return new_condition((Condition){.kind = CONDITION_TERM,
	                                 .max_size = INT_MAX,
	                                 .costly = term->ops->confirm != NULL,
	                                 .term = term});
}

static void
adopt(Condition *parent, Condition *child)
{
	Condition **link = &parent->children;

	while (*link != NULL && (child->costly || !(*link)->costly))
		link = &(*link)->next_sibling;
	child->next_sibling = *link;
	*link = child;

	parent->costly |= child->costly;
	if (parent->kind == CONDITION_AND)
		parent->max_size = LESSER(parent->max_size, child->max_size);
	else
		parent->max_size = GREATER(parent->max_size, child->max_size);
}

Condition *
condition_join(ConditionKind kind, Condition *left, Condition *right)
{
	Condition *parent = left;

	if (left->kind != kind)
	{
		parent = new_condition((Condition){.kind = kind, .max_size = left->max_size});
		adopt(parent, left);
	}
	adopt(parent, right);
	return parent;
}

static Condition *
keep_conjuncts(Condition *kept, const Condition *condition,
               bool (*taken)(const Condition *, void *), void *context)
{
	if (condition->kind != CONDITION_AND)
		return taken(condition, context)
		           ? kept
		           : condition_join(CONDITION_AND, kept, new_condition(*condition));
	for (const Condition *child = condition->children; child; child = child->next_sibling)
		kept = keep_conjuncts(kept, child, taken, context);
	return kept;
}

Condition *
condition_without(const Condition *condition, bool (*taken)(const Condition *, void *),
                  void *context)
{
	return keep_conjuncts(condition_size(INT_MAX), condition, taken, context);
}
