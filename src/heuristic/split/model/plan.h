/* A split of a level as it is kept between searches: its labels, and how good it is. */
#ifndef SSFM_PLAN_H
#define SSFM_PLAN_H

#include "heuristic/multilevel/level.h"

typedef struct Plan
{
	int *part; /* by vertex, or NULL for no plan yet. One that is unassigned has `nparts`. */
	int nparts;
	double violation;
	int nstray;    /* pieces beyond one in a part, which count in the violation too */
	Weight cost;   /* 0, until plan_add_cut */
	double charge; /* what the meters add to that */
} Plan;

static inline bool
plan_is_feasible(const Plan *plan)
{
	return plan->part != NULL && plan->violation == 0;
}

static inline Plan
plan_add_cut(const Level *level, Plan plan)
{
	plan.cost += level_cost(level, plan.part, plan.nparts + 1);
	return plan;
}

static inline Plan
plan_copy(const Level *level, Plan plan)
{
	plan.part = host_copy(plan.part, level->n, sizeof(int));
	return plan;
}

/* As labels alone. A bundle is in the start of its first element that has one. */
static inline Plan
plan_of_starts(const Level *level, int nparts)
{
	const SparseRows *starts = level_starts(level);
	Plan plan = {NEW_ARRAY(int, level->n), nparts};

	for (int v = 0; v < level->n; v++)
	{
		host_tick_at(v);
		plan.part[v] = row_length(starts, v) > 0 ? starts->entries[starts->first[v]].head : nparts;
	}
	return plan;
}

/* Being feasible, or nearer to it, comes before the cost. */
static inline bool
plan_is_better(const Plan *plan, const Plan *other)
{
	if (plan->part == NULL || other->part == NULL)
		return plan->part != NULL;
	return plan->violation != other->violation
	           ? plan->violation < other->violation
	           : (double) (plan->cost - other->cost) < other->charge - plan->charge;
}

/* Frees the other one. */
static inline void
keep_better_plan(Plan *best, Plan other)
{
	bool better = plan_is_better(&other, best);

	host_free(better ? best->part : other.part);
	if (better)
		*best = other;
}

#endif
