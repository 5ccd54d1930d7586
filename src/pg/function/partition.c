/* ssfm_partition. */
#include "pg/server.h"

#include "pg/output/rows.h"
#include "pg/runtime/run.h"
#include "pg/split/split.h"

static void
limit_to_even_parts(Rules *rules, int nparts)
{
	int n = rules->nelements;

	if (nparts > n)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
		        errmsg_plural("cannot split %d vertex into %d parts",
		                      "cannot split %d vertices into %d parts", n, n, nparts),
		        errhint("Without \"subject_to\", \"parts\" is the exact number of parts."));
	rules->limits[0] = Min(n, largest_even_part(n, nparts));
}

static Datum
split_vertices(PG_FUNCTION_ARGS)
{
	output_start(fcinfo);

	SplitCall call = {.request = {.most = int_argument(fcinfo, 3, "parts", INT_MAX, 1),
	                              .exactly = PG_ARGISNULL(1),
	                              .effort = int_argument(fcinfo, 4, "effort", 1, 1)}};
	SplitRequest *request = &call.request;

	if (PG_ARGISNULL(1) && PG_ARGISNULL(3))
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
		        errmsg("ssfm_partition needs \"subject_to\" or \"parts\""),
		        errhint("Give a limit such as 'count(*) <= 100', or parts => 8 for even parts."));
	call.problem = problem_open_for_split(text_argument(fcinfo, 0), text_argument(fcinfo, 2));
	parts_open(call.problem, NULL, text_argument(fcinfo, 1), NULL);
	problem_allow_stream(call.problem, NEEDS_DEGREES, NULL);
	problem_read(call.problem);
	split_prepare(&call);
	if (request->exactly && request->rules->nelements > 0)
		limit_to_even_parts(request->rules, request->most);
	for (int i = 0; i < request->nconstraints; i++)
		request->exactly |= request->constraints[i].least.values != NULL && !PG_ARGISNULL(3);

	Assignment found = split_solve(&call);
	ValuedSets parts = valued_parts(request->edges, request->by_id, found.part, found.nparts);

	edge_list_drop_edges(&call.problem->edges);
	run_finish_solving();
	output_valued_sets(fcinfo, call.problem->edges.ids, &parts, NULL, ROW_WITH_ID);
	return 0;
}

SQL_FUNCTION(ssfm_partition);

Datum
ssfm_partition(PG_FUNCTION_ARGS)
{
	return run_call(split_vertices, fcinfo);
}
