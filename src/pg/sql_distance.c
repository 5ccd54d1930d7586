/* ssfm_minimize_distance. */
#include "pg/server.h"

#include "cut/minimize.h"
#include "objective/distance.h"
#include "pg/output.h"
#include "pg/problem.h"
#include "pg/run.h"
#include "pg/settings.h"

static Wide *
exact_lengths(const EdgeList *edges, int exponent)
{
	if (edges->weights.count > 0)
	{
		Wide *lengths = decimal_list_units(&edges->weights, exponent);

		if (lengths == NULL)
			ereport(
				ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
				errmsg(
					"the weights span more than 37 digits, which is too many for exact distances"),
				errhint("Round the weights, as in round(weight::numeric, 9)."));
		return lengths;
	}

	Wide *lengths = NEW_ARRAY(Wide, edges->network.nedges);

	for (int edge = 0; edge < edges->network.nedges; edge++)
	{
		host_tick_at(edge);
		lengths[edge] = 1;
	}
	return lengths;
}

RUN_FUNCTION(ssfm_minimize_distance)
{
	output_start(fcinfo);

	Problem *problem = problem_open(required_text_argument(fcinfo, 0, "edges"),
	                                text_argument(fcinfo, 1), text_argument(fcinfo, 2), false);
	const Ids *ids = problem->edges.ids;

	edge_source_require_graph(problem->source, "ssfm_minimize_distance");
	problem->source->max_vertices = problem->vertices->max_count = DISTANCE_MAX_VERTICES;
	problem_read(problem);

	/* Paths may run through endpoints outside `vertices`. */
	Network graph = problem->edges.network;

	graph.nvertices = problem->nendpoints;

	int unreachable = distance_unreachable_vertex(&graph);
	int exponent = current_run->value_exponent = decimal_list_exponent(&problem->edges.weights);

	if (unreachable >= 0)
		ereport(
			ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("\"edges\" has no path between %s and %s", ids_text(ids, 0),
		           ids_text(ids, unreachable)),
			errhint(
				"Distances need a connected graph. ssfm_minimize lists the components, as sets of value 0."));

	SetList found = distance_minimize(&graph, exact_lengths(&problem->edges, exponent),
	                                  problem_family(problem), engine_setting == ENGINE_REFERENCE);

	run_finish_solving();
	if (found.count > 0)
		output_sets(fcinfo, ids, &found, numeric_from_units(found.sets[0].value.whole, exponent));
	return 0;
}
