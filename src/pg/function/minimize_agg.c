/* The parts of ssfm_minimize_agg and ssfm_minimize_sharded. */
#include "pg/server.h"

#include "access/htup_details.h"
#include "funcapi.h"
#include "utils/typcache.h"

#include "pg/output/rows.h"
#include "pg/problem/group.h"
#include "pg/problem/problem.h"
#include "pg/runtime/run.h"

SQL_FUNCTION(ssfm_agg_add);

Datum
ssfm_agg_add(PG_FUNCTION_ARGS)
{
	PG_RETURN_POINTER(group_add_row(fcinfo, false));
}

SQL_FUNCTION(ssfm_sharded_add);

Datum
ssfm_sharded_add(PG_FUNCTION_ARGS)
{
	PG_RETURN_POINTER(group_add_row(fcinfo, true));
}

static Datum
array_of_sets(Oid set_type, const Ids *ids, const Minimizers *found)
{
	TupleDesc descriptor = lookup_rowtype_tupdesc_copy(set_type, -1);
	const int *order = output_order(ids, &found->sets);
	Datum *sets = NEW_ARRAY(Datum, found->sets.count);

	for (int position = 0; position < found->sets.count; position++)
	{
		Datum columns[SET_COLUMNS];
		bool nulls[SET_COLUMNS] = {0};

		output_set_columns(ids, &found->sets, order, position, &found->value, columns);
		sets[position] = HeapTupleGetDatum(heap_form_tuple(descriptor, columns, nulls));
		host_free(DatumGetPointer(columns[SET_MEMBERS]));
	}
	MemoryContextSwitchTo(current_run->caller_context);
	return PointerGetDatum(
		construct_array(sets, found->sets.count, set_type, -1, false, TYPALIGN_DOUBLE));
}

static Datum
solve_group(FunctionCallInfo fcinfo, bool must_be_portable)
{
	const GroupRows *group = (const GroupRows *) PG_GETARG_POINTER(0);
	Problem *problem = problem_open(NULL, EDGES_PLAIN, group_constraint(group), NULL, false);

	if (must_be_portable)
		group_require_portable_types(group);
	if (fcinfo->flinfo->fn_extra == NULL)
		fcinfo->flinfo->fn_extra = MemoryContextAllocZero(fcinfo->flinfo->fn_mcxt, sizeof(uint32));
	current_run->notices_sent = fcinfo->flinfo->fn_extra;
	group_load_edges(group, &problem->edges);

	Portability portability = portability_for(problem->edges.ids->id_type.collation);

	if (must_be_portable)
	{
		require_portable_spellings(problem->edges.ids, &portability);
		problem->constraint->argument.portability = &portability;
	}
	problem_read(problem);

	Minimizers found = problem_minimize(problem);

	return array_of_sets(get_base_element_type(get_func_rettype(fcinfo->flinfo->fn_oid)),
	                     problem->edges.ids, &found);
}

static Datum
agg_solve(PG_FUNCTION_ARGS)
{
	return solve_group(fcinfo, is_serving_postgres_fdw());
}

SQL_FUNCTION(ssfm_agg_solve);

Datum
ssfm_agg_solve(PG_FUNCTION_ARGS)
{
	return run_call(agg_solve, fcinfo);
}

/* It refuses the same calls on each server, so that no plan decides whether a query works. */
static Datum
sharded_solve(PG_FUNCTION_ARGS)
{
	return solve_group(fcinfo, true);
}

SQL_FUNCTION(ssfm_sharded_solve);

Datum
ssfm_sharded_solve(PG_FUNCTION_ARGS)
{
	return run_call(sharded_solve, fcinfo);
}
