/* ssfm_pockets. */
#include "pg/server.h"

#include "heuristic/pocket/pockets.h"
#include "pg/output/rows.h"
#include "pg/problem/problem.h"
#include "pg/runtime/run.h"

static Datum
pockets(PG_FUNCTION_ARGS)
{
	output_start(fcinfo);

	Problem *problem = problem_open(required_text_argument(fcinfo, 0, "edges"), EDGES_PLAIN,
	                                text_argument(fcinfo, 1), text_argument(fcinfo, 2), false);
	SetConstraint *budget = budget_parse(text_argument(fcinfo, 3), problem->vertices);

	problem->appetite = APPETITE_HIERARCHY;
	problem_load(problem);

	DecimalList amounts = budget_amounts(budget);

	problem_start_solving(problem);

	Rules rules = rules_create(problem->condition, problem->vertices->count);
	ValuedSets found = find_pockets(
		&(PocketsInput){&problem->edges.weighted, ids_in_order(problem->edges.ids, rules.nelements),
	                    &rules, &amounts});

	run_finish_solving();

	int *order = output_order(problem->edges.ids, &found.list);

	sort_items(order, found.list.count, sparsest_first, found.numbers);
	output_valued_sets(fcinfo, problem->edges.ids, &found, order,
	                   ROW_WITH_ID | ROW_WITH_RATIO | ROW_WITH_MEASURE);
	return 0;
}

SQL_FUNCTION(ssfm_pockets);

Datum
ssfm_pockets(PG_FUNCTION_ARGS)
{
	return run_call(pockets, fcinfo);
}
