/* ssfm_minimize. */
#include "pg/server.h"

#include "pg/output/rows.h"
#include "pg/problem/large.h"
#include "pg/runtime/run.h"

static Datum
minimize(PG_FUNCTION_ARGS)
{
	output_start(fcinfo);

	Problem *problem = problem_open(required_text_argument(fcinfo, 0, "edges"), EDGES_PLAIN,
	                                text_argument(fcinfo, 1), text_argument(fcinfo, 2), false);

	problem->cost = problem_want(problem, "vertex_cost", text_argument(fcinfo, 3));

	Minimizers found = problem_minimize_any_size(problem, fcinfo->flinfo->fn_oid);

	output_sets(fcinfo, problem->edges.ids, &found.sets, &found.value);
	return 0;
}

SQL_FUNCTION(ssfm_minimize);

Datum
ssfm_minimize(PG_FUNCTION_ARGS)
{
	return run_call(minimize, fcinfo);
}
