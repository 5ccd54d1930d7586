/* ssfm_components. */
#include "pg/server.h"

#include "exact/connect/answers.h"
#include "pg/output/rows.h"
#include "pg/problem/problem.h"
#include "pg/runtime/notice.h"
#include "pg/runtime/run.h"
#include "pg/runtime/settings.h"

static Datum
components(PG_FUNCTION_ARGS)
{
	output_start(fcinfo);

	Decimal strength = {0};
	bool rounded = false;

	if (!PG_ARGISNULL(1) &&
	    (decimal_read(PG_GETARG_DATUM(1), NUMERICOID, &strength) != NUMBER_FINITE ||
	     strength.mantissa < 0))
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
		        errmsg("\"strength\" must be a finite number of at least 0"));

	Problem *problem =
		problem_open(required_text_argument(fcinfo, 0, "edges"), EDGES_PLAIN, NULL, NULL, false);

	edge_source_require_graph(problem->source, "ssfm_components");
	problem->appetite = APPETITE_FLOWS;
	problem_read(problem);

	ValuedSets found = strong_components(
		&problem->edges.weighted, PG_ARGISNULL(1) ? NULL : &strength, engine_setting, &rounded);

	report_rounding(rounded);
	run_finish_solving();
	output_valued_sets(fcinfo, problem->edges.ids, &found,
	                   output_order(problem->edges.ids, &found.list),
	                   ROW_WITH_ID | ROW_WITH_MEASURE);
	return 0;
}

SQL_FUNCTION(ssfm_components);

Datum
ssfm_components(PG_FUNCTION_ARGS)
{
	return run_call(components, fcinfo);
}
