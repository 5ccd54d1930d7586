/* ssfm_maximal. */
#include "pg/server.h"

#include "pg/output/rows.h"
#include "pg/problem/large.h"
#include "pg/runtime/run.h"

/* The complements of the maximal kept sets are the minimal sets to take away. */
static Datum
maximal(PG_FUNCTION_ARGS)
{
	output_start(fcinfo);

	Problem *problem = problem_open(required_text_argument(fcinfo, 0, "edges"), EDGES_PLAIN,
	                                text_argument(fcinfo, 1), text_argument(fcinfo, 2), true);
	Minimizers found = problem_minimize_any_size(problem, fcinfo->flinfo->fn_oid);
	int nvertices = problem->vertices->count;
	const int *order = output_order(problem->edges.ids, &found.sets);

	for (int position = 0; position < found.sets.count; position++)
	{
		Datum columns[SET_COLUMNS];

		output_begin_row();
		output_set_columns(problem->edges.ids, &found.sets, order, position, &found.value, columns);
		columns[SET_SIZE] = Int32GetDatum(nvertices - DatumGetInt32(columns[SET_SIZE]));
		output_row(fcinfo, columns, NULL);
		host_free(DatumGetPointer(columns[SET_MEMBERS]));
	}
	return 0;
}

SQL_FUNCTION(ssfm_maximal);

Datum
ssfm_maximal(PG_FUNCTION_ARGS)
{
	return run_call(maximal, fcinfo);
}
