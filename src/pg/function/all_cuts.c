/* ssfm_all_cuts. */
#include "pg/server.h"

#include "exact/connect/answers.h"
#include "pg/output/rows.h"
#include "pg/problem/problem.h"
#include "pg/runtime/notice.h"
#include "pg/runtime/run.h"
#include "pg/runtime/settings.h"

#define DEFAULT_MAX_CUTS 100

static void
explain_rows(const AllCuts *cuts)
{
	long long count = cuts->count;

	report_rounding(cuts->rounded);
	if (cuts->disconnected)
		ereport(
			NOTICE,
			errmsg("the graph is disconnected, so the rows are its %lld components but the largest",
		           count + 1),
			errdetail("Any union of components is a cut of value 0."));
	if (count > cuts->sides.list.count)
		ereport(NOTICE,
		        errmsg("showing %d of %lld %s", cuts->sides.list.count, count,
		               cuts->disconnected ? "components" : "minimum cuts"),
		        errhint("Raise \"max_cuts\" to see more."));
}

static Datum
list_cuts(PG_FUNCTION_ARGS)
{
	output_start(fcinfo);

	int most = int_argument(fcinfo, 1, "max_cuts", DEFAULT_MAX_CUTS, 0);
	Problem *problem =
		problem_open(required_text_argument(fcinfo, 0, "edges"), EDGES_PLAIN, NULL, NULL, false);

	edge_source_require_graph(problem->source, "ssfm_all_cuts");
	problem->appetite = APPETITE_FLOWS;
	problem_read(problem);

	AllCuts cuts = all_cuts(&problem->edges.weighted, most, ids_compare_items, problem->edges.ids,
	                        engine_setting);

	explain_rows(&cuts);
	run_finish_solving();
	output_valued_sets(fcinfo, problem->edges.ids, &cuts.sides, NULL, ROW_WITH_ID);
	return 0;
}

SQL_FUNCTION(ssfm_all_cuts);

Datum
ssfm_all_cuts(PG_FUNCTION_ARGS)
{
	return run_call(list_cuts, fcinfo);
}
