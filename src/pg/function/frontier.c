/* ssfm_frontier. */
#include "pg/server.h"

#include "exact/extreme/frontier.h"
#include "pg/output/rows.h"
#include "pg/problem/problem.h"
#include "pg/runtime/notice.h"
#include "pg/runtime/run.h"
#include "pg/runtime/settings.h"

static Datum
frontier(PG_FUNCTION_ARGS)
{
	output_start(fcinfo);

	Problem *problem = problem_open(required_text_argument(fcinfo, 0, "edges"), EDGES_PLAIN,
	                                text_argument(fcinfo, 2), text_argument(fcinfo, 3), false);
	SetConstraint *budget = budget_parse(text_argument(fcinfo, 1), problem->vertices);

	problem->appetite = APPETITE_HIERARCHY;
	problem_read(problem);

	DecimalList amounts = budget_amounts(budget);
	bool rounded;
	ValuedSets rows = frontier_find(
		&(FrontierProblem){&problem->edges.weighted, &amounts, problem->condition,
	                       problem_allows_whole(problem), ids_compare_items, problem->edges.ids},
		engine_setting, &rounded);

	report_rounding(rounded);
	run_finish_solving();

	int *order = NEW_ARRAY(int, rows.list.count);

	for (int row = 0; row < rows.list.count; row++)
		order[row] = rows.list.count - 1 - row;
	output_valued_sets(fcinfo, problem->edges.ids, &rows, order, ROW_WITH_MEASURE);
	return 0;
}

SQL_FUNCTION(ssfm_frontier);

Datum
ssfm_frontier(PG_FUNCTION_ARGS)
{
	return run_call(frontier, fcinfo);
}
