/* ssfm_cut_tree. */
#include "pg/server.h"

#include "exact/connect/cut_tree.h"
#include "pg/output/rows.h"
#include "pg/problem/problem.h"
#include "pg/runtime/run.h"

static Datum
cut_tree(PG_FUNCTION_ARGS)
{
	output_start(fcinfo);

	Problem *problem =
		problem_open(required_text_argument(fcinfo, 0, "edges"), EDGES_PLAIN, NULL, NULL, false);
	const Ids *ids = problem->edges.ids;

	edge_source_require_graph(problem->source, "ssfm_cut_tree");
	problem->appetite = APPETITE_HIERARCHY;
	problem_read(problem);

	int *by_rank = ids_in_order(ids, ids->count);
	CutTree tree = ids->count > 0 ? find_cut_tree(&problem->edges.weighted, by_rank) : (CutTree){0};

	run_finish_solving();
	for (int v = 0; tree.parent != NULL && v < ids->count; v++)
	{
		bool nulls[] = {false, v == 0, v == 0};

		output_begin_row();

		Datum values[] = {CStringGetTextDatum(ids_text(ids, by_rank[v])),
		                  CStringGetTextDatum(ids_text(ids, by_rank[tree.parent[v]])),
		                  numeric_datum(tree.value[v])};

		output_row(fcinfo, values, nulls);
	}
	return 0;
}

SQL_FUNCTION(ssfm_cut_tree);

Datum
ssfm_cut_tree(PG_FUNCTION_ARGS)
{
	return run_call(cut_tree, fcinfo);
}
