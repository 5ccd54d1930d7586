/* ssfm_community. */
#include "pg/server.h"

#include "heuristic/pocket/community.h"
#include "pg/input/members.h"
#include "pg/output/rows.h"
#include "pg/problem/problem.h"
#include "pg/runtime/run.h"

static Datum
community(PG_FUNCTION_ARGS)
{
	output_start(fcinfo);

	Problem *problem = problem_open(required_text_argument(fcinfo, 0, "edges"), EDGES_PLAIN,
	                                text_argument(fcinfo, 2), text_argument(fcinfo, 3), false);
	SetConstraint *budget =
		budget_parse(PG_ARGISNULL(4) ? "volume()" : text_argument(fcinfo, 4), problem->vertices);

	require_ids(fcinfo, 1, "members");
	problem->appetite = APPETITE_HIERARCHY;
	problem_load(problem);

	Chosen members = chosen_vertices(fcinfo, 1, "members", problem->vertices, NULL);
	DecimalList amounts = budget_amounts(budget);

	problem_start_solving(problem);

	Rules rules = rules_create(problem->condition, problem->vertices->count);
	ValuedSets found = find_community(
		&(PocketsInput){&problem->edges.weighted, ids_in_order(problem->edges.ids, rules.nelements),
	                    &rules, &amounts},
		members.vertices, members.count);

	run_finish_solving();
	output_valued_sets(fcinfo, problem->edges.ids, &found, NULL, ROW_WITH_RATIO | ROW_WITH_MEASURE);
	return 0;
}

SQL_FUNCTION(ssfm_community);

Datum
ssfm_community(PG_FUNCTION_ARGS)
{
	return run_call(community, fcinfo);
}
