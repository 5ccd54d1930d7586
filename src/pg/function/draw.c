/* ssfm_draw. */
#include "pg/server.h"

#include <math.h>

#include "pg/output/split_picture.h"
#include "pg/parts/parts.h"
#include "pg/runtime/run.h"

/* Differences of coordinates must be finite. */
#define FURTHEST 1e300

static double
coordinate(const DecimalList *list, int vertex)
{
	Decimal number = decimal_list_get(list, vertex);

	return fmax(fmin(decimal_ratio(&number, &(Decimal){1}), FURTHEST), -FURTHEST);
}

static Point *
read_points(Attribute *x, Attribute *y, int count)
{
	DecimalList xs = attribute_take_numbers(x, true);
	DecimalList ys = attribute_take_numbers(y, true);
	Point *points = NEW_ARRAY(Point, count);

	for (int v = 0; v < count; v++)
	{
		host_tick(4);
		points[v] = v < x->count && attribute_applies(x, v) && attribute_applies(y, v)
		                ? (Point){coordinate(&xs, v), coordinate(&ys, v)}
		                : (Point){NAN};
	}
	return points;
}

/* The vertices that have no part get one more. */
static void
name_parts(NamedSplit *split, Parts *parts, const Attribute *named)
{
	int *part = host_resize(parts_of_vertices(parts, named), split->input.nvertices, sizeof(int));

	for (int v = 0; v < split->input.nvertices; v++)
	{
		host_tick_at(v);
		part[v] = v < named->count && part[v] != NO_PART ? part[v] : parts->count;
	}
	split->input.part = part;
	split->input.nparts = parts->count + 1;
	split->part_names = NEW_ZEROED(char *, parts->count + 1);
	for (int i = 0; i < parts->count; i++)
	{
		host_tick(8);
		split->part_names[i] = ids_text(parts->ids, i);
	}
}

static Datum
draw(PG_FUNCTION_ARGS)
{
	if (PG_ARGISNULL(4) != PG_ARGISNULL(5))
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
		        errmsg("a map needs both \"x\" and \"y\""));

	Problem *problem = problem_open(required_text_argument(fcinfo, 0, "edges"), EDGES_PLAIN, NULL,
	                                text_argument(fcinfo, 2), false);
	Attribute *part =
		problem_want_nullable(problem, "part", required_text_argument(fcinfo, 1, "part"));
	Attribute *label = problem_want_nullable(problem, "label", text_argument(fcinfo, 3));
	Attribute *x = problem_want_nullable(problem, "x", text_argument(fcinfo, 4));
	Attribute *y = problem_want_nullable(problem, "y", text_argument(fcinfo, 5));
	Parts *parts = parts_open(problem, NULL, NULL, part);

	problem->appetite = APPETITE_FLOWS;
	parts_load(parts, problem, part, NULL, NULL);

	int n = problem->nendpoints;
	NamedSplit split = {{&problem->edges.weighted, n, ids_in_order(problem->edges.ids, n),
	                     .points = x != NULL ? read_points(x, y, n) : NULL},
	                    .ids = problem->edges.ids,
	                    .label = label};

	name_parts(&split, parts, part);
	current_run->phase = "writing";

	char *drawing = dot_of_split(&split, false);

	MemoryContextSwitchTo(current_run->caller_context);
	return CStringGetTextDatum(drawing);
}

SQL_FUNCTION(ssfm_draw);

Datum
ssfm_draw(PG_FUNCTION_ARGS)
{
	return run_call(draw, fcinfo);
}
