/* One attempt at a split. Its plan depends on nothing but the model, the level and its task. */
#ifndef SSFM_ATTEMPT_H
#define SSFM_ATTEMPT_H

#include "heuristic/split/model/model.h"
#include "heuristic/split/model/plan.h"

typedef struct Task
{
	int turn;         /* with the model's, it is the seed too */
	const Plan *best; /* its parents, either of which may be no plan */
	const Plan *start;
	bool is_new;      /* it makes a new plan to cross with the best, or else works on the start */
	bool needs_cycle; /* a new plan with no other to cross it with gets a V-cycle of its own */
	int64_t rescuing; /* credit to find a feasible plan, or 0 if the best is one */
} Task;

static inline uint64_t
seed_of_turn(const Model *model, int turn)
{
	return random_mix(((uint64_t) model->seed << 32) + turn);
}

/* Unassigns the members of those among the first `nparts`. */
extern Plan without_closed_parts(const Model *model, const Level *level, Plan plan, int nparts);

extern Plan run_attempt(const Model *model, const Level *level, const Task *task);

/* Unassigns what breaks a filter, and sets the cost and the violation. */
extern Plan assess_plan(const Model *model, const Level *level, Plan plan);

#endif
