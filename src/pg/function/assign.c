/* ssfm_assign. */
#include "pg/server.h"

#include "pg/goal/outcome.h"
#include "pg/output/rows.h"
#include "pg/runtime/notice.h"
#include "pg/runtime/run.h"
#include "pg/split/bundles.h"
#include "pg/split/split.h"

enum
{
	ARG_EDGES,
	ARG_SUBJECT_TO,
	ARG_VERTICES,
	ARG_PARTS,
	ARG_START,
	ARG_PINNED,
	ARG_TOGETHER,
	ARG_MOVE_COST,
	ARG_MAX_MOVED,
	ARG_OBJECTIVE,
	ARG_EFFORT
};

/* As a constraint of the user's kind, so that an error can name it. */
static void
limit_to_even_counts(Problem *problem, int nparts)
{
	int n = problem->vertices->count;
	const char *text =
		psprintf("count(*) BETWEEN %lld AND %lld", (long long) smallest_even_part(n, nparts),
	             (long long) largest_even_part(n, nparts));

	problem->constraint = constraint_parse_for_parts(text, problem->vertices, NULL);
	problem->condition = constraint_build(problem->constraint, NULL);
}

static void
mention_drained_parts(const Parts *parts)
{
	int count = parts->ids->count - parts->count;
	int *drained = identity_array(parts->ids->count) + parts->count;

	if (count == 0)
		return;
	ids_sort(parts->ids, drained, count);
	ereport(NOTICE, errmsg_plural("part %s is not in \"parts\", and is drained",
	                              "parts %s are not in \"parts\", and are drained", count,
	                              describe_ids(parts->ids, drained, count)));
}

/* Those without a name get the lowest free numbers, in the order of their first vertex. */
static void
number_new_parts(const SplitRequest *request, int *part)
{
	int *number = filled_array(request->most, NO_PART);

	for (int i = 0, count = request->nnamed; i < request->rules->nelements; i++)
	{
		int *own = &part[request->by_id[i]];

		host_tick_at(i);
		if (*own >= request->nnamed)
			*own = number[*own] = number[*own] != NO_PART ? number[*own] : count++;
	}
	host_free(number);
}

static void
output_assignment(FunctionCallInfo fcinfo, const SplitCall *call, const int *part)
{
	const SplitRequest *request = &call->request;
	Datum *names = NEW_ZEROED(Datum, request->most);

	for (int i = 0; i < request->rules->nelements; i++)
	{
		int vertex = request->by_id[i];

		if (names[part[vertex]] == 0)
			names[part[vertex]] = CStringGetTextDatum(ids_text(call->parts->ids, part[vertex]));
		output_begin_row();
		output_row(fcinfo,
		           (Datum[]){CStringGetTextDatum(ids_text(call->problem->edges.ids, vertex)),
		                     names[part[vertex]],
		                     BoolGetDatum(request->start == NULL ||
		                                  request->start[vertex] != part[vertex])},
		           NULL);
	}
}

/* The arguments that are expressions over the vertices. Any may be NULL. */
typedef struct Roles
{
	Attribute *start;
	Attribute *pinned;
	Attribute *together;
	Attribute *move_cost;
} Roles;

/* Once the rows are read. */
static void
fill_request(SplitCall *call, Parts *parts, Roles roles, SetConstraint *moving)
{
	SplitRequest *request = &call->request;
	Condition *on_moves = constraint_build(moving, &call->problem->edges.weighted.network);
	Rules move_rules = rules_create(on_moves, call->problem->vertices->count);
	DecimalList move_costs =
		roles.move_cost != NULL ? attribute_take_numbers(roles.move_cost, false) : (DecimalList){0};

	call->parts = parts;
	call->moving = on_moves != NULL ? moving : NULL;
	request->most = parts->count;
	request->nnamed = parts->nnamed;
	request->start = roles.start != NULL ? parts_of_vertices(parts, roles.start) : NULL;
	request->pinned = roles.pinned != NULL ? parts_of_vertices(parts, roles.pinned) : NULL;
	request->move_costs =
		roles.move_cost != NULL ? host_copy(&move_costs, 1, sizeof(move_costs)) : NULL;
	request->moving = on_moves != NULL ? host_copy(&move_rules, 1, sizeof(move_rules)) : NULL;
}

/* Returns the objective. */
static SplitObjective *
read_call(FunctionCallInfo fcinfo, SplitCall *call, const Attribute **together)
{
	Problem *problem = call->problem = problem_open_for_split(text_argument(fcinfo, ARG_EDGES),
	                                                          text_argument(fcinfo, ARG_VERTICES));
	Roles roles;

	problem->vertices->offers_moved = true;
	roles.start = problem_want_nullable(problem, "start", text_argument(fcinfo, ARG_START));
	roles.pinned = problem_want_nullable(problem, "pinned", text_argument(fcinfo, ARG_PINNED));
	roles.together =
		problem_want_nullable(problem, "together", text_argument(fcinfo, ARG_TOGETHER));
	roles.move_cost = problem_want(problem, "move_cost", text_argument(fcinfo, ARG_MOVE_COST));

	SetConstraint *moving = constraint_parse("max_moved", text_argument(fcinfo, ARG_MAX_MOVED),
	                                         problem->vertices, false);
	Parts *parts =
		parts_open(problem, text_argument(fcinfo, ARG_PARTS), text_argument(fcinfo, ARG_SUBJECT_TO),
	               roles.start != NULL ? roles.start : roles.pinned);
	SplitObjective *objective =
		objective_parse(text_argument(fcinfo, ARG_OBJECTIVE), problem->vertices, parts->table);
	bool is_crossing = objective_is_crossing(objective, &call->request.metric);

	problem_allow_stream(problem, NEEDS_DEGREES, moving);
	parts_load(parts, problem, roles.start, roles.pinned, objective->terms);
	if (PG_ARGISNULL(ARG_SUBJECT_TO) && is_crossing && !parts->is_open && parts->count > 0)
		limit_to_even_counts(problem, parts->count);
	objective_build(objective);
	fill_request(call, parts, roles, moving);
	call->request.goals = is_crossing ? NULL : objective->goals;
	call->request.ngoals = is_crossing ? 0 : objective->count;
	constraint_set_start(problem->constraint, call->request.start);
	constraint_set_start(objective->terms, call->request.start);
	*together = roles.together;
	return objective;
}

static Datum
assign_vertices(PG_FUNCTION_ARGS)
{
	output_start(fcinfo);

	SplitCall call = {.request.effort = int_argument(fcinfo, ARG_EFFORT, "effort", 1, 1)};
	const Attribute *together;

	if (PG_ARGISNULL(ARG_PARTS) && PG_ARGISNULL(ARG_START) && PG_ARGISNULL(ARG_PINNED))
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
		        errmsg("ssfm_assign needs \"parts\", \"start\" or \"pinned\""),
		        errhint("Name a table of parts, or write parts => '8' or parts => 'any'."));

	const SplitObjective *objective = read_call(fcinfo, &call, &together);

	report_inferences();
	problem_start_solving(call.problem);
	split_prepare(&call);
	find_bundles(&call, together);
	mention_drained_parts(call.parts);

	Assignment found = split_solve(&call);
	Outcome *outcome = outcome_create(objective, &call.request, &found);

	if (call.parts->is_open)
		number_new_parts(&call.request, found.part);
	edge_list_drop_edges(&call.problem->edges);
	run_finish_solving();
	output_assignment(fcinfo, &call, found.part);
	outcome_keep(outcome);
	return 0;
}

SQL_FUNCTION(ssfm_assign);

Datum
ssfm_assign(PG_FUNCTION_ARGS)
{
	return run_call(assign_vertices, fcinfo);
}
