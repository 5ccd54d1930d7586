/* ssfm_bottleneck. */
#include "pg/server.h"

#include "base/container/union_find.h"
#include "exact/flow/bottleneck.h"
#include "pg/input/arc_reader.h"
#include "pg/input/members.h"
#include "pg/output/rows.h"
#include "pg/problem/problem.h"
#include "pg/runtime/run.h"

/* An error shows so many vertices from each end of a path. */
#define SHOWN_STEPS 25

typedef struct Rows
{
	const EdgeList *edges;
	const int *labels;
	const CutArc *arcs;
} Rows;

static int
label_of(const Rows *rows, const CutArc *arc)
{
	return rows->labels != NULL && arc->edge != NO_EDGE ? rows->labels[arc->edge] : NO_LABEL;
}

/* Vertices first, and by all that a row shows, so that the order of the input does not matter. */
static int
compare_rows(int left, int right, void *context)
{
	const Rows *rows = context;
	const CutArc *a = &rows->arcs[left];
	const CutArc *b = &rows->arcs[right];
	int order = (a->edge != NO_EDGE) - (b->edge != NO_EDGE);

	if (order == 0)
		order = ids_compare(rows->edges->ids, a->tail, b->tail);
	if (order == 0)
		order = ids_compare(rows->edges->ids, a->head, b->head);
	if (order == 0)
		order = labels_compare(rows->edges, label_of(rows, a), label_of(rows, b));
	return order != 0 ? order : decimals_compare(&a->capacity, &b->capacity);
}

static void
write_rows(FunctionCallInfo fcinfo, Rows rows, int count)
{
	int *order = identity_array(count);

	sort_items(order, count, compare_rows, &rows);
	for (int i = 0; i < count; i++)
	{
		const CutArc *arc = &rows.arcs[order[i]];
		int label = label_of(&rows, arc);
		bool is_edge = arc->edge != NO_EDGE;
		bool nulls[] = {is_edge, !is_edge, !is_edge, false, label == NO_LABEL};
		Datum values[lengthof(nulls)] = {0};

		output_begin_row();
		values[0] = values[1] = CStringGetTextDatum(ids_text(rows.edges->ids, arc->tail));
		values[2] = CStringGetTextDatum(ids_text(rows.edges->ids, arc->head));
		values[3] = numeric_datum(arc->capacity);
		if (label != NO_LABEL)
			values[4] = CStringGetTextDatum(ids_text(rows.edges->label_ids, label));
		output_row(fcinfo, values, nulls);
	}
}

static void
reject_uncuttable(const Ids *ids, const int *path, int length)
{
	StringInfoData steps;

	initStringInfo(&steps);
	for (int i = 0; i < length; i++)
	{
		if (i == SHOWN_STEPS && length > 2 * SHOWN_STEPS + 1)
		{
			appendStringInfo(&steps, " -> (%d more)", length - 2 * SHOWN_STEPS);
			i = length - SHOWN_STEPS;
		}
		appendStringInfo(&steps, "%s%s", i > 0 ? " -> " : "", ids_text(ids, path[i]));
	}
	ereport(
		ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
		errmsg("no finite cut parts \"sources\" from \"sinks\""),
		errdetail("Nothing on this path can be cut: %s.", steps.data),
		errhint("Give one of its edges a finite capacity. A lone source or sink is never cut."));
}

static Datum
bottleneck(PG_FUNCTION_ARGS)
{
	output_start(fcinfo);
	require_ids(fcinfo, 1, "sources");
	if (!PG_ARGISNULL(2))
		require_ids(fcinfo, 2, "sinks");

	Problem *problem = problem_open(required_text_argument(fcinfo, 0, "edges"), EDGES_AS_ARCS, NULL,
	                                text_argument(fcinfo, 3), false);
	Attribute *vertex_capacity = problem_want(problem, "vertex_capacity", text_argument(fcinfo, 4));
	EdgeList *edges = &problem->edges;
	ArcList arcs = {PG_ARGISNULL(5) || PG_GETARG_BOOL(5), vertex_capacity != NULL};
	Directed input = {&edges->weighted};
	DecimalList passage;

	edge_source_require_graph(problem->source, "ssfm_bottleneck");
	problem->appetite = APPETITE_HIERARCHY;
	problem_begin_load(problem);
	read_arcs(problem->source, edges, &arcs);
	problem_end_load(problem);
	read_terminals(fcinfo, 1, edges->ids, &input.sources, &input.sinks);
	input.nvertices = problem->nendpoints;
	input.backward = arcs.backward.count > 0 ? &arcs.backward
	                 : arcs.is_directed      ? NULL
	                                         : &edges->weighted.weights;
	if (vertex_capacity != NULL)
	{
		passage = attribute_take_capacities(vertex_capacity, UNCUTTABLE);
		input.passage = &passage;
	}
	if (edges->label_ids != NULL)
		ids_close(edges->label_ids);
	problem_start_solving(problem);

	Bottleneck found = find_bottleneck(&input);

	if (found.path != NULL)
		reject_uncuttable(edges->ids, found.path, found.path_length);
	run_finish_solving();
	write_rows(fcinfo, (Rows){edges, arcs.labels, found.arcs}, (int) found.narcs);
	return 0;
}

SQL_FUNCTION(ssfm_bottleneck);

Datum
ssfm_bottleneck(PG_FUNCTION_ARGS)
{
	return run_call(bottleneck, fcinfo);
}
