/* ssfm_moves. */
#include "pg/server.h"

#include "pg/moves/limits.h"
#include "pg/moves/refusals.h"
#include "pg/output/rows.h"
#include "pg/runtime/notice.h"
#include "pg/runtime/run.h"

enum
{
	ARG_VERTICES,
	ARG_START,
	ARG_FINISH,
	ARG_SUBJECT_TO,
	ARG_PARTS,
	ARG_AT_ONCE
};

static MovesCall
read_call(FunctionCallInfo fcinfo)
{
	Problem *problem =
		problem_open_for_split(NULL, required_text_argument(fcinfo, ARG_VERTICES, "vertices"));
	Vertices *vertices = problem->vertices;

	problem->refuses_edge_terms = vertices->offers_moved = true;

	Attribute *start =
		problem_want_nullable(problem, "start", required_text_argument(fcinfo, ARG_START, "start"));
	Attribute *finish = problem_want_nullable(problem, "finish",
	                                          required_text_argument(fcinfo, ARG_FINISH, "finish"));
	SetConstraint *at_once =
		constraint_parse("at_once", text_argument(fcinfo, ARG_AT_ONCE), vertices, false);
	Parts *parts = parts_open(problem, text_argument(fcinfo, ARG_PARTS),
	                          text_argument(fcinfo, ARG_SUBJECT_TO), start);

	keep_hereditary_terms(problem->constraint);
	problem_allow_stream(problem, NEEDS_NOTHING, NULL);
	parts_load(parts, problem, start, finish, NULL);

	MoveLimit wave = {rules_create(constraint_build(at_once, NULL), vertices->count)};
	MoveRequest request = {vertices->count, parts->count,
	                       .at_once = host_copy(&wave, 1, sizeof(wave))};

	request.by_id = ids_in_order(problem->edges.ids, request.n);
	request.start = parts_of_vertices(parts, start);
	request.finish = parts_of_vertices(parts, finish);
	constraint_set_start(problem->constraint, request.start);
	request.limits = limits_of_parts(problem->constraint, parts->count, &request.nlimits);

	/* The judge of a refusal counts the vertices by them. */
	vertices->edges = &problem->stream;
	return (MovesCall){problem, parts, at_once, request};
}

/* By wave, and then by id. */
static void
output_moves(FunctionCallInfo fcinfo, const MovesCall *call, const Schedule *schedule)
{
	const Ids *parts = call->parts->ids;
	int *rank = NEW_ARRAY(int, call->request.n);
	Keyed *order = NEW_ARRAY(Keyed, schedule->count);

	for (int i = 0; i < call->request.n; i++)
		rank[call->request.by_id[i]] = i;
	for (int i = 0; i < schedule->count; i++)
		order[i] =
			(Keyed){(uint64) schedule->moves[i].wave << 32 | rank[schedule->moves[i].vertex], i};
	sort_keyed(order, schedule->count);
	for (int i = 0; i < schedule->count; i++)
	{
		Transfer move = schedule->moves[order[i].item];
		bool is_new = move.source == NO_PART;

		output_begin_row();
		output_row(fcinfo,
		           (Datum[]){Int32GetDatum(move.wave),
		                     CStringGetTextDatum(ids_text(call->problem->edges.ids, move.vertex)),
		                     is_new ? 0 : CStringGetTextDatum(ids_text(parts, move.source)),
		                     CStringGetTextDatum(ids_text(parts, move.target))},
		           (bool[]){false, false, is_new, false});
	}
}

static Datum
order_the_moves(PG_FUNCTION_ARGS)
{
	output_start(fcinfo);

	MovesCall call = read_call(fcinfo);

	report_inferences();
	problem_start_solving(call.problem);
	reject_immovable(&call);

	Order order = order_moves(&call.request);

	if (order.verdict != ORDER_FOUND)
		reject_order(&call, &order);
	run_finish_solving();
	output_moves(fcinfo, &call, &order.schedule);
	return 0;
}

SQL_FUNCTION(ssfm_moves);

Datum
ssfm_moves(PG_FUNCTION_ARGS)
{
	return run_call(order_the_moves, fcinfo);
}
