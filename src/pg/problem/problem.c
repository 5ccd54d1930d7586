/* Reads edges and vertices in the order that gives the vertices the first numbers. */
#include "pg/server.h"

#include "pg/problem/problem.h"
#include "pg/runtime/notice.h"
#include "pg/runtime/run.h"
#include "pg/runtime/settings.h"

Problem *
problem_open(const char *edges, EdgeUse use, const char *subject_to, const char *vertices,
             bool on_kept)
{
	Problem *problem = palloc0(sizeof(Problem));

	if (edges != NULL)
		problem->source = edge_source_open("edges", edges, use);
	problem->vertices =
		vertices_open(vertices, vertices != NULL ? edge_source_references(problem->source) : NIL);
	problem->constraint = constraint_parse(subject_to, problem->vertices, on_kept);
	if (edges != NULL)
		problem->edges.ids = ids_create(
			vertices != NULL ? common_id_type(problem->source->id_type, problem->vertices->id_type)
							 : problem->source->id_type);
	return problem;
}

Attribute *
problem_want(Problem *problem, const char *name, const char *text)
{
	if (text == NULL)
		return NULL;

	Argument *argument = host_copy(&(Argument){name, text}, 1, sizeof(Argument));

	return vertices_want(problem->vertices, argument, argument_parse_expression(argument), name,
	                     NULL);
}

static void
mention_outside_endpoints(const Ids *ids, int nvertices)
{
	int count = ids->count - nvertices;
	int least = nvertices;

	if (count == 0)
		return;
	for (int number = nvertices; number < ids->count; number++)
	{
		host_tick(4);
		if (ids_compare(ids, number, least) < 0)
			least = number;
	}
	ereport(NOTICE,
	        errmsg_plural("%d endpoint is not in \"vertices\": %s",
	                      "%d endpoints are not in \"vertices\", such as %s", count, count,
	                      ids_text(ids, least)),
	        errdetail("Such endpoints stay outside every answer, and their edges still count."));
}

static void
add_costs(Problem *problem)
{
	DecimalList costs = attribute_take_numbers(problem->cost, problem->vertices, false);

	for (int vertex = 0; vertex < problem->vertices->count; vertex++)
	{
		Decimal cost = decimal_list_get(&costs, vertex);

		host_tick(4);
		edge_list_add_cost(&problem->edges, vertex, &cost);
	}
	decimal_list_free(&costs);
}

void
problem_load(Problem *problem)
{
	Vertices *vertices = problem->vertices;
	EdgeList *edges = &problem->edges;

	if (vertices_are_listed(vertices))
		vertices_read(vertices, edges->ids);
	if (problem->source != NULL)
		edge_source_read(problem->source, edges);
	if (!vertices_are_listed(vertices))
		vertices_read(vertices, edges->ids);
	mention_outside_endpoints(edges->ids, vertices->count);
	ids_mention_odd_spellings(edges->ids);
	problem->nedges = edges->weighted.network.nedges;
	problem->nendpoints = edges->ids->count;
	if (problem->cost != NULL)
		add_costs(problem);
	edge_list_finish(edges, vertices->count);
	problem->condition = constraint_build(problem->constraint, &edges->weighted.network);
	report_inferences();
}

void
problem_start_solving(const Problem *problem)
{
	ids_close(problem->edges.ids);
	run_start_solving(problem->nendpoints, problem->nedges);
}

void
problem_read(Problem *problem)
{
	problem_load(problem);
	problem_start_solving(problem);
}

Minimizers
problem_minimize(Problem *problem, Family *family)
{
	Minimizers found = true_minimize(&problem->edges.weighted, problem_can_consume(problem), family,
	                                 engine_setting);

	report_rounding(found.rounded);
	run_finish_solving();
	return found;
}
