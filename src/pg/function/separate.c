/* ssfm_separate. */
#include "pg/server.h"

#include "pg/input/members.h"
#include "pg/output/rows.h"
#include "pg/problem/problem.h"
#include "pg/runtime/run.h"

static Datum
separate(PG_FUNCTION_ARGS)
{
	output_start(fcinfo);

	Problem *problem = problem_open(required_text_argument(fcinfo, 0, "edges"), EDGES_PLAIN, NULL,
	                                text_argument(fcinfo, 3), false);
	Attribute *cost = problem_want(problem, "vertex_cost", text_argument(fcinfo, 4));

	problem->appetite = APPETITE_FLOWS;
	problem_load(problem);

	Chosen members = chosen_vertices(fcinfo, 1, "members", problem->vertices, NULL);
	Chosen others = chosen_vertices(fcinfo, 2, "others", problem->vertices, &members);
	DecimalList costs = cost != NULL ? attribute_take_numbers(cost, true) : (DecimalList){0};

	problem_start_solving(problem);

	ValuedSets found =
		flow_separate(&(FlowInput){&problem->edges.weighted, true, cost != NULL ? &costs : NULL},
	                  members, others);

	run_finish_solving();
	output_valued_sets(fcinfo, problem->edges.ids, &found, NULL, ROW_WITH_ID);
	return 0;
}

SQL_FUNCTION(ssfm_separate);

Datum
ssfm_separate(PG_FUNCTION_ARGS)
{
	return run_call(separate, fcinfo);
}
