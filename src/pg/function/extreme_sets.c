/* ssfm_extreme_sets. */
#include "pg/server.h"

#include "exact/extreme/true_extreme.h"
#include "pg/output/rows.h"
#include "pg/problem/problem.h"
#include "pg/runtime/notice.h"
#include "pg/runtime/run.h"
#include "pg/runtime/settings.h"

static void
write_rows(FunctionCallInfo fcinfo, const Ids *ids, const Hierarchy *found)
{
	const SetList *list = &found->list;
	const int *order = output_order(ids, list);
	int *set_id = NEW_ARRAY(int, list->count);

	for (int position = 0; position < list->count; position++)
		set_id[order[position]] = position + 1;
	for (int position = 0; position < list->count; position++)
	{
		int set = order[position];
		int parent = found->parent[set];

		output_begin_row();

		Datum values[6] = {Int32GetDatum(position + 1),
		                   Int32GetDatum(parent >= 0 ? set_id[parent] : 0),
		                   numeric_datum(found->value[set]),
		                   numeric_datum(decimal_subtract(&found->inner[set], &found->value[set]))};
		bool nulls[lengthof(values)] = {false, parent < 0};

		output_set_row(fcinfo, values, nulls, ids, list, set);
	}
}

static Datum
extreme_sets(PG_FUNCTION_ARGS)
{
	output_start(fcinfo);

	Problem *problem = problem_open(required_text_argument(fcinfo, 0, "edges"), EDGES_PLAIN,
	                                text_argument(fcinfo, 1), text_argument(fcinfo, 2), false);

	edge_source_require_graph(problem->source, "ssfm_extreme_sets");
	problem->appetite = APPETITE_HIERARCHY;
	problem_read(problem);

	Hierarchy found =
		true_extreme_sets(&problem->edges.weighted, problem_family(problem), engine_setting);

	report_rounding(found.rounded);
	run_finish_solving();
	write_rows(fcinfo, problem->edges.ids, &found);
	return 0;
}

SQL_FUNCTION(ssfm_extreme_sets);

Datum
ssfm_extreme_sets(PG_FUNCTION_ARGS)
{
	return run_call(extreme_sets, fcinfo);
}
