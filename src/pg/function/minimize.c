/* ssfm_minimize and ssfm_maximal. */
#include "pg/server.h"

#include "pg/output/rows.h"
#include "pg/problem/problem.h"
#include "pg/runtime/run.h"

RUN_FUNCTION(ssfm_minimize)
{
	output_start(fcinfo);

	Problem *problem = problem_open(required_text_argument(fcinfo, 0, "edges"), EDGES_PLAIN,
	                                text_argument(fcinfo, 1), text_argument(fcinfo, 2), false);
	Argument cost = {"vertex_cost", text_argument(fcinfo, 3)};

	if (cost.text != NULL)
		problem->cost = vertices_want(problem->vertices, &cost, argument_parse_expression(&cost),
		                              "vertex_cost", NULL);
	problem_read(problem);

	Minimizers found = problem_minimize(problem, problem_family(problem));

	output_sets(fcinfo, problem->edges.ids, &found.sets, &found.value);
	return 0;
}

/* The complements of the maximal kept sets are the minimal sets to take away. */
RUN_FUNCTION(ssfm_maximal)
{
	output_start(fcinfo);

	Problem *problem = problem_open(required_text_argument(fcinfo, 0, "edges"), EDGES_PLAIN,
	                                text_argument(fcinfo, 1), text_argument(fcinfo, 2), true);

	problem_read(problem);

	int nvertices = problem->vertices->count;
	Minimizers found =
		problem_minimize(problem, family_create(nvertices, problem->condition, false));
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
