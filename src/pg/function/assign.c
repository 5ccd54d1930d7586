/* ssfm_assign. */
#include "pg/server.h"

#include "heuristic/split/model/migration.h"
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

static Metric
metric_named(const char *name)
{
	static const char *const names[] = {
		[METRIC_VALUE] = "value", [METRIC_CUT] = "cut", [METRIC_FANOUT] = "fanout"};

	for (size_t metric = 0; metric < lengthof(names); metric++)
		if (name == NULL || pg_strcasecmp(name, names[metric]) == 0)
			return (Metric) metric;
	ereport(
		ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
		errmsg("there is no objective %s", describe_spelling((Spelling){name, (int) strlen(name)})),
		errhint("Use 'value', 'cut' or 'fanout'."));
}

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

static void
report_outcome(const SplitRequest *request, const int *part)
{
	const char *after =
		describe_decimal(crossing_weight(request->edges, part, request->most, request->metric));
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
	ereport(NOTICE,
	        errmsg("crossing weight %s before and %s after; of %d vertices, %d move and %d are new",
	               describe_decimal(migration_cost_create(request).start_weight), after, n, nmoved,
	               nnew));
}

static void
output_assignment(FunctionCallInfo fcinfo, const SplitCall *call, const int *part)
{
	const SplitRequest *request = &call->request;
	Datum *names = NEW_ARRAY(Datum, request->most);

	for (int i = 0; i < request->most; i++)
		names[i] = CStringGetTextDatum(ids_text(call->parts->ids, i));
	for (int i = 0; i < request->rules->nelements; i++)
	{
		int vertex = request->by_id[i];

		output_begin_row();
		output_row(fcinfo,
		           (Datum[]){CStringGetTextDatum(ids_text(call->problem->edges.ids, vertex)),
		                     names[part[vertex]],
		                     BoolGetDatum(request->start == NULL ||
		                                  request->start[vertex] != part[vertex])},
		           NULL);
	}
}

static Datum
assign_vertices(PG_FUNCTION_ARGS)
{
	output_start(fcinfo);

	SplitCall call = {.request = {.effort = int_argument(fcinfo, ARG_EFFORT, "effort", 1, 1),
	                              .metric = metric_named(text_argument(fcinfo, ARG_OBJECTIVE))}};
	SplitRequest *request = &call.request;

	if (PG_ARGISNULL(ARG_PARTS) && PG_ARGISNULL(ARG_START) && PG_ARGISNULL(ARG_PINNED))
		ereport(
			ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
			errmsg("ssfm_assign needs \"parts\", \"start\" or \"pinned\""),
			errhint("Name a table of parts, or write parts => 'SELECT generate_series(1, 8)'."));

	Problem *problem = call.problem =
		problem_open(required_text_argument(fcinfo, ARG_EDGES, "edges"), EDGES_PLAIN, NULL,
	                 text_argument(fcinfo, ARG_VERTICES), false);
	Attribute *start = problem_want_nullable(problem, "start", text_argument(fcinfo, ARG_START));
	Attribute *pinned = problem_want_nullable(problem, "pinned", text_argument(fcinfo, ARG_PINNED));
	Attribute *together =
		problem_want_nullable(problem, "together", text_argument(fcinfo, ARG_TOGETHER));
	Attribute *move_cost = problem_want(problem, "move_cost", text_argument(fcinfo, ARG_MOVE_COST));
	SetConstraint *moving = constraint_parse("max_moved", text_argument(fcinfo, ARG_MAX_MOVED),
	                                         problem->vertices, false);
	Parts *parts =
		parts_open(problem, text_argument(fcinfo, ARG_PARTS), text_argument(fcinfo, ARG_SUBJECT_TO),
	               start != NULL ? start : pinned);

	problem_allow_stream(problem, NEEDS_DEGREES, moving);
	parts_load(parts, problem, start, pinned);
	if (PG_ARGISNULL(ARG_SUBJECT_TO) && parts->count > 0)
		limit_to_even_counts(problem, parts->count);

	Condition *on_moves = constraint_build(moving, &problem->edges.weighted.network);
	Rules move_rules = rules_create(on_moves, problem->vertices->count);
	DecimalList move_costs =
		move_cost != NULL ? attribute_take_numbers(move_cost, false) : (DecimalList){0};

	call.parts = parts;
	call.moving = on_moves != NULL ? moving : NULL;
	request->most = parts->count;
	request->start = start != NULL ? parts_of_vertices(parts, start) : NULL;
	request->pinned = pinned != NULL ? parts_of_vertices(parts, pinned) : NULL;
	request->move_costs = move_cost != NULL ? &move_costs : NULL;
	request->moving = on_moves != NULL ? &move_rules : NULL;
	report_inferences();
	problem_start_solving(problem);
	split_prepare(&call);
	find_bundles(&call, together);
	mention_drained_parts(parts);

	Assignment found = split_solve(&call);

	report_outcome(request, found.part);
	edge_list_drop_edges(&problem->edges);
	run_finish_solving();
	output_assignment(fcinfo, &call, found.part);
	return 0;
}

SQL_FUNCTION(ssfm_assign);

Datum
ssfm_assign(PG_FUNCTION_ARGS)
{
	return run_call(assign_vertices, fcinfo);
}
