/* Reads edges and vertices in the order that gives the vertices the first numbers. */
#include "pg/server.h"

#include "base/footprint.h"
#include "pg/id/id_checks.h"
#include "pg/problem/problem.h"
#include "pg/runtime/notice.h"
#include "pg/runtime/run.h"
#include "pg/runtime/settings.h"

Problem *
problem_open(const char *edges, EdgeUse use, const char *subject_to, const char *vertices,
             bool on_kept)
{
	Problem *problem = palloc0(sizeof(Problem));

	problem->appetite = APPETITE_MINIMIZE;
	if (edges != NULL)
		problem->source = edge_source_open("edges", edges, use);
	problem->vertices = vertices_open(vertices, vertices != NULL && edges != NULL
	                                                ? edge_source_references(problem->source)
	                                                : NIL);
	problem->constraint = constraint_parse("subject_to", subject_to, problem->vertices, on_kept);
	if (edges != NULL)
		problem->edges.ids = ids_create(
			vertices != NULL ? common_id_type(problem->source->id_type, problem->vertices->id_type)
							 : problem->source->id_type);
	return problem;
}

Problem *
problem_open_for_split(const char *edges, const char *vertices)
{
	if (edges == NULL && vertices == NULL)
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
		        errmsg("argument \"edges\" must not be null"),
		        errhint("It may be left out only if \"vertices\" is given."));

	Problem *problem = problem_open(edges, EDGES_PLAIN, NULL, vertices, false);

	if (edges == NULL)
		problem->edges.ids = ids_create(problem->vertices->id_type);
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

Attribute *
problem_want_nullable(Problem *problem, const char *name, const char *text)
{
	Attribute *attribute = problem_want(problem, name, text);

	if (attribute != NULL)
		attribute->skips_nulls = true;
	return attribute;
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
	DecimalList costs = attribute_take_numbers(problem->cost, false);

	for (int vertex = 0; vertex < problem->vertices->count; vertex++)
	{
		Decimal cost = decimal_list_get(&costs, vertex);

		host_tick(4);
		edge_list_add_cost(&problem->edges, vertex, &cost);
	}
	decimal_list_free(&costs);
}

static void
measure(Problem *problem)
{
	const EdgeList *edges = &problem->edges;
	const Network *network = &edges->weighted.network;

	problem->nedges = edges->overflow.nedges + network->nedges;
	problem->nendpoints = edges->ids->count;
	problem->npins = network->first_pin != NULL
	                     ? edges->overflow.ndropped_pins + network->first_pin[network->nedges]
	                     : 0;
}

/* Rounded up, and with one more for the call's own needs. It is always past the limit in force. */
static int64
megabytes_to_allow(const Problem *problem)
{
	const EdgeList *edges = &problem->edges;
	const SetConstraint *constraint = problem->constraint;
	int64 nterms = list_length(problem->vertices->attributes) + constraint->nshapes;
	bool keeps_edges = !problem->streams || edges->overflow.spill.nlong > 0;
	int64 bytes = problem->npins > 0 ? PIN_ALLOWANCE * problem->npins
	              : keeps_edges ? edge_allowance(edge_list_has_decimals(edges)) * problem->nedges
	                            : 0;

	bytes = problem->appetite * (bytes + VERTEX_ALLOWANCE * (int64) problem->nendpoints) +
	        TERM_ALLOWANCE * nterms * problem->nendpoints +
	        (constraint->need == NEEDS_EDGES ? PAIR_ALLOWANCE * edges->npairs : 0) +
	        EDGE_ALLOWANCE * constraint->other_pins +
	        2 * (int64) (edges->ids->nentries * sizeof(IdEntry));
	return (Max(bytes, (int64) memory_limit_kb << 10) >> 20) + 2;
}

static const char *
reason_for_memory(const Problem *problem)
{
	if (problem->edges.overflow.spill.nlong > problem->nendpoints)
		return "Weights of over 37 digits stay in memory, so round them.";
	return problem->why_whole != NULL
	           ? problem->why_whole
	           : "This function needs all the edges, so they cannot be thinned.";
}

static char *
explain_memory(const void *subject)
{
	Problem problem = *(const Problem *) subject;
	bool knows_size = problem.knows_size;

	if (!knows_size)
		measure(&problem);
	return psprintf(knows_size
	                    ? "%s The graph has %lld edges on %d vertices, which may need %lld MB."
	                    : "%s So far, %lld edges on %d vertices were read, which may need %lld MB.",
	                reason_for_memory(&problem), (long long) problem.nedges, problem.nendpoints,
	                (long long) megabytes_to_allow(&problem));
}

void
problem_begin_load(Problem *problem)
{
	current_run->explain_memory = explain_memory;
	current_run->memory_subject = problem;
	if (vertices_are_listed(problem->vertices))
		vertices_read(problem->vertices, problem->edges.ids);
}

void
problem_end_load(Problem *problem)
{
	Vertices *vertices = problem->vertices;
	EdgeList *edges = &problem->edges;

	measure(problem);
	problem->knows_size = true;
	if (edges->overflow.ndropped_pins > 0)
		run_out_of_memory();
	if (!vertices_are_listed(vertices))
		vertices_read(vertices, edges->ids);
	mention_outside_endpoints(edges->ids, vertices->count);
	ids_mention_odd_spellings(edges->ids);
	if (problem->cost != NULL)
		add_costs(problem);
	edge_list_finish(edges, vertices->count);
	problem->stream = edge_list_stream(edges);
	if (problem->source != NULL ? problem->source->use != EDGES_AS_LENGTHS
	                            : !problem->refuses_edge_terms)
		vertices->edges = &problem->stream;
	problem->condition = constraint_build(
		problem->constraint, problem->refuses_edge_terms ? NULL : &edges->weighted.network);
	report_inferences();
}

void
problem_allow_stream(Problem *problem, EdgeNeed met, const SetConstraint *other)
{
	const SetConstraint *neediest =
		other != NULL && other->need > problem->constraint->need ? other : problem->constraint;

	if (problem->source == NULL)
		problem->why_whole = "The vertices and their expressions take too much memory.";
	else if (problem->source->shape != SHAPE_GRAPH)
		problem->why_whole = "A hypergraph needs all the edges in memory.";
	else if (neediest->need > met)
		problem->why_whole = psprintf("%s() needs all the edges in memory.", neediest->own_shape);
	else
	{
		problem->why_whole = "The edges can stay in a file, but the vertices take too much memory.";
		problem->streams = problem->edges.overflow.spills_early = true;
	}
}

void
problem_load(Problem *problem)
{
	problem_begin_load(problem);
	if (problem->source != NULL)
	{
		problem->edges.overflow.policy = problem->streams ? OVERFLOW_SPILL : OVERFLOW_COUNT;
		edge_source_read(problem->source, &problem->edges);
		problem->edges.overflow.policy = OVERFLOW_FAIL;
	}
	problem_end_load(problem);
	if (problem->edges.overflow.spill.nedges > 0)
		mention_mirrored_stream(problem->source, &problem->stream);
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
problem_minimize(Problem *problem)
{
	Minimizers found = true_minimize(&problem->edges.weighted, problem_can_consume(problem),
	                                 problem_family(problem), engine_setting);

	report_rounding(found.rounded);
	run_finish_solving();
	return found;
}
