/* ssfm_frontier. */
#include "pg/server.h"

#include "cut/frontier.h"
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
	SetConstraint *budget =
		budget_parse(PG_ARGISNULL(1) ? "count(*)" : text_argument(fcinfo, 1), problem->vertices);

	problem_read(problem);

	DecimalList amounts = budget_amounts(budget);
	Frontier frontier = frontier_find(
		&(FrontierProblem){&problem->edges.weighted, &amounts, problem->condition,
	                       problem_allows_whole(problem), ids_compare_items, problem->edges.ids},
		engine_setting);

	report_rounding(frontier.rounded);
	run_finish_solving();
	for (int row = frontier.sets.count - 1; row >= 0; row--)
	{
		output_begin_row();

		Datum values[4] = {numeric_datum(frontier.rows[row].budget),
		                   numeric_datum(frontier.rows[row].value)};

		output_set_row(fcinfo, values, NULL, problem->edges.ids, &frontier.sets, row);
	}
	return 0;
}

SQL_FUNCTION(ssfm_frontier);

Datum
ssfm_frontier(PG_FUNCTION_ARGS)
{
	return run_call(frontier, fcinfo);
}
