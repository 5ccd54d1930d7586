/* ssfm_dot. */
#include "pg/server.h"

#include "pg/input/members.h"
#include "pg/output/dot.h"
#include "pg/runtime/run.h"

static Datum
for_caller(const char *drawing)
{
	MemoryContextSwitchTo(current_run->caller_context);
	return CStringGetTextDatum(drawing);
}

static Datum
dot(PG_FUNCTION_ARGS)
{
	int radius = int_argument(fcinfo, 2, "radius", 1, 0);
	int nmembers;
	EdgeList *edges = read_edges_around_members(fcinfo, false, &nmembers);

	if (PG_ARGISNULL(1))
		PG_RETURN_NULL();

	return for_caller(dot_around_members(edges, nmembers, radius));
}

static Datum
dot_parts(PG_FUNCTION_ARGS)
{
	int *part_of;
	int nmembers;

	if (PG_ARGISNULL(1))
		PG_RETURN_NULL();

	EdgeList *edges = read_edges_around_parts(fcinfo, &part_of, &nmembers);

	return for_caller(dot_of_parts(edges, nmembers, part_of));
}

SQL_FUNCTION(ssfm_dot);

Datum
ssfm_dot(PG_FUNCTION_ARGS)
{
	return run_call(dot, fcinfo);
}

SQL_FUNCTION(ssfm_dot_parts);

Datum
ssfm_dot_parts(PG_FUNCTION_ARGS)
{
	return run_call(dot_parts, fcinfo);
}
