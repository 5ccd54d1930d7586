/* ssfm_shortfalls. */
#include "pg/server.h"

#include "exact/flow/answers.h"
#include "pg/output/rows.h"
#include "pg/problem/problem.h"
#include "pg/runtime/run.h"

static int
largest_first(int left, int right, void *context)
{
	const SetNumbers *numbers = context;

	return decimals_compare(&numbers[right].measure, &numbers[left].measure);
}

static Datum
shortfalls(PG_FUNCTION_ARGS)
{
	output_start(fcinfo);

	Problem *problem = problem_open(required_text_argument(fcinfo, 0, "edges"), EDGES_PLAIN, NULL,
	                                text_argument(fcinfo, 2), false);
	Attribute *demand =
		problem_want(problem, "demand", required_text_argument(fcinfo, 1, "demand"));

	problem->appetite = APPETITE_FLOWS;
	problem_load(problem);

	DecimalList demands = attribute_take_numbers(demand, true);

	problem_start_solving(problem);

	ValuedSets found = flow_shortfalls(&problem->edges.weighted, &demands);

	run_finish_solving();

	int *order = output_order(problem->edges.ids, &found.list);

	sort_items(order, found.list.count, largest_first, found.numbers);
	output_valued_sets(fcinfo, problem->edges.ids, &found, order, ROW_WITH_ID | ROW_WITH_MEASURE);
	return 0;
}

SQL_FUNCTION(ssfm_shortfalls);

Datum
ssfm_shortfalls(PG_FUNCTION_ARGS)
{
	return run_call(shortfalls, fcinfo);
}
