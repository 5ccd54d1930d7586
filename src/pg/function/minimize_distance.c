/* ssfm_minimize_distance. */
#include "pg/server.h"

#include "exact/cut/minimize.h"
#include "exact/objective/distance.h"
#include "pg/output/rows.h"
#include "pg/problem/problem.h"
#include "pg/runtime/run.h"
#include "pg/runtime/settings.h"

static Datum
minimize_distance(PG_FUNCTION_ARGS)
{
	output_start(fcinfo);

	Problem *problem = problem_open(required_text_argument(fcinfo, 0, "edges"), EDGES_AS_LENGTHS,
	                                text_argument(fcinfo, 1), text_argument(fcinfo, 2), false);
	const Ids *ids = problem->edges.ids;

	edge_source_require_graph(problem->source, "ssfm_minimize_distance");
	problem->source->max_vertices = problem->vertices->max_count = DISTANCE_MAX_VERTICES;
	problem->appetite = APPETITE_HIERARCHY;
	problem_read(problem);

	/* Paths may run through endpoints outside `vertices`. */
	Weighted graph = problem->edges.weighted;

	graph.network.nvertices = problem->nendpoints;

	int unreachable = distance_unreachable_vertex(&graph.network);

	if (unreachable >= 0)
		ereport(
			ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("\"edges\" has no path between %s and %s", ids_text(ids, 0),
		           ids_text(ids, unreachable)),
			errhint(
				"Distances need a connected graph. ssfm_minimize lists the components, as sets of value 0."));

	Decimal value = {0};
	SetList found = distance_minimize_decimal(&graph, problem_family(problem),
	                                          engine_setting == ENGINE_REFERENCE, &value);

	run_finish_solving();
	output_sets(fcinfo, ids, &found, &value);
	return 0;
}

SQL_FUNCTION(ssfm_minimize_distance);

Datum
ssfm_minimize_distance(PG_FUNCTION_ARGS)
{
	return run_call(minimize_distance, fcinfo);
}
