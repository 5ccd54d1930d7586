/* ssfm_around. */
#include "pg/server.h"

#include "pg/input/members.h"
#include "pg/output/rows.h"
#include "pg/problem/problem.h"
#include "pg/runtime/run.h"

static Datum
around(PG_FUNCTION_ARGS)
{
	output_start(fcinfo);

	Problem *problem = problem_open(required_text_argument(fcinfo, 0, "edges"), EDGES_PLAIN,
	                                text_argument(fcinfo, 2), text_argument(fcinfo, 3), false);
	SetConstraint *budget = budget_parse(text_argument(fcinfo, 4), problem->vertices);

	require_ids(fcinfo, 1, "members");
	problem->appetite = APPETITE_FLOWS;
	problem_load(problem);

	Chosen members = chosen_vertices(fcinfo, 1, "members", problem->vertices, NULL);
	DecimalList amounts = budget_amounts(budget);

	problem_start_solving(problem);

	ValuedSets found = flow_around(
		&(FlowInput){&problem->edges.weighted, problem_can_consume(problem), NULL, &amounts},
		members, problem_family(problem));

	run_finish_solving();
	if (found.list.count == 1 && found.list.sets[0].size == members.count)
		ereport(NOTICE, errmsg("no larger feasible set is the cheapest at any price"),
		        errhint("For the group that the members belong to, use ssfm_community."));
	output_valued_sets(fcinfo, problem->edges.ids, &found, NULL, ROW_WITH_MEASURE);
	return 0;
}

SQL_FUNCTION(ssfm_around);

Datum
ssfm_around(PG_FUNCTION_ARGS)
{
	return run_call(around, fcinfo);
}
