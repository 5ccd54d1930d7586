/* The search lowers every goal, so the values of one that ends in DESC are negated here. */
#include "pg/server.h"

#include "heuristic/split/model/measure.h"
#include "heuristic/split/model/migration.h"
#include "pg/goal/outcome.h"

const Outcome *last_outcome;

/* A value that a numeric cannot hold is an error. */
static char *
describe_goal(const Outcome *outcome, const Goal *goal, Decimal value)
{
	Datum number = numeric_datum(goal->is_descending ? decimal_negated(value) : value);

	return MemoryContextStrdup(outcome->context,
	                           DatumGetCString(DirectFunctionCall1(numeric_out, number)));
}

static bool
has_complete_start(const SplitRequest *request)
{
	for (int vertex = 0; request->start != NULL && vertex < request->rules->nelements; vertex++)
	{
		host_tick_at(vertex);
		if (request->start[vertex] == NO_PART || request->start[vertex] >= request->nnamed)
			return false;
	}
	return request->start != NULL;
}

static void
append_goals(StringInfo message, const Outcome *outcome)
{
	for (const GoalOutcome *goal = outcome->goals; goal < outcome->goals + outcome->count; goal++)
	{
		appendStringInfo(message, "%s is ", goal->goal);
		if (goal->before != NULL)
			appendStringInfo(message, "%s before and ", goal->before);
		appendStringInfo(message, goal->before != NULL ? "%s after" : "%s", goal->after);
		if (goal->bound != NULL)
			appendStringInfo(message, ", with a bound of %s", goal->bound);
		appendStringInfoString(message, "; ");
	}
}

static void
send_notice(const Outcome *outcome, const SplitRequest *request, const int *part)
{
	StringInfoData message;
	int n = request->rules->nelements;
	int nmoved = 0;
	int nnew = 0;

	for (int vertex = 0; vertex < n; vertex++)
	{
		bool is_new = request->start == NULL || request->start[vertex] == NO_PART;

		host_tick_at(vertex);
		nnew += is_new;
		nmoved += !is_new && request->start[vertex] != part[vertex];
	}
	initStringInfo(&message);
	if (request->ngoals > 0)
		append_goals(&message, outcome);
	else
		appendStringInfo(&message, "crossing weight %s before and %s after; ",
		                 outcome->goals->before != NULL
		                     ? outcome->goals->before
		                     : describe_decimal(migration_cost_create(request).start_weight),
		                 outcome->goals->after);
	ereport(NOTICE,
	        errmsg("%sof %d vertices, %d move and %d are new", message.data, n, nmoved, nnew));
}

Outcome *
outcome_create(const SplitObjective *objective, const SplitRequest *request,
               const Assignment *found)
{
	MemoryContext context =
		AllocSetContextCreate(CurrentMemoryContext, "ssfm last goals", ALLOCSET_SMALL_SIZES);
	Outcome *outcome = MemoryContextAllocZero(context, sizeof(Outcome));
	bool has_before = has_complete_start(request);

	outcome->context = context;
	for (; outcome->count < objective->count; outcome->count++)
	{
		int i = outcome->count;
		const Goal *goal = &objective->goals[i];

		outcome->goals[i] = (GoalOutcome){
			MemoryContextStrdup(context, objective->parsed[i].text),
			has_before ? describe_goal(outcome, goal,
		                               goal_value(request, goal, request->start, request->nnamed))
					   : NULL,
			describe_goal(outcome, goal, goal_value(request, goal, found->part, found->nparts)),
			found->has_bound[i] ? describe_goal(outcome, goal, found->bounds[i]) : NULL};
	}
	send_notice(outcome, request, found->part);
	return outcome;
}

void
outcome_keep(Outcome *outcome)
{
	if (last_outcome != NULL)
		MemoryContextDelete(last_outcome->context);
	MemoryContextSetParent(outcome->context, TopMemoryContext);
	last_outcome = outcome;
}
