/* Whether a sum is hereditary shows only in its values, so those with signs drop out last. */
#include "pg/server.h"

#include "pg/constraint/conjuncts.h"
#include "pg/moves/limits.h"

void
keep_hereditary_terms(const SetConstraint *constraint)
{
	ListCell *cell;

	foreach (cell, constraint_conjuncts(constraint))
	{
		Clause *clause = ((Conjunct *) lfirst(cell))->clause;

		if (clause->kind != CONDITION_TERM)
			continue;
		if (clause->syntax->build == build_connected || clause->syntax->build == build_bool_or ||
		    (clause->floor.raw != NULL && clause->bound.raw == NULL))
			*clause = (Clause){.kind = CONDITION_SIZE, .truth = true, .raw = clause->raw};
		clause->floor = (Comparand){0};
	}
}

/* A term on groups has the condition that a group's members must meet. */
MoveLimit *
limits_of_parts(const SetConstraint *constraint, int nparts, int *count)
{
	List *conjuncts = constraint_conjuncts(constraint);
	MoveLimit *limits = NEW_ZEROED(MoveLimit, list_length(conjuncts));
	ListCell *cell;

	foreach (cell, conjuncts)
	{
		const Clause *clause = ((Conjunct *) lfirst(cell))->clause;
		const PartConstraint *own = clause->part_constraint;
		MoveLimit *limit = &limits[foreach_current_index(cell)];

		limit->rules = rules_for_parts(clause->condition, constraint->vertices->count, nparts);
		if (own == NULL || !own->spares_empty)
			continue;
		limit->groups = own->of.groups;
		limit->on_pairs = own->of.pairs != NULL ? own : NULL;
	}
	*count = list_length(conjuncts);
	return limits;
}
