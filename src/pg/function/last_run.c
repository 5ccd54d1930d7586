/* ssfm_last_run. */
#include "pg/server.h"

#include "access/htup_details.h"
#include "funcapi.h"

#include "pg/runtime/run.h"

SQL_FUNCTION(ssfm_last_run);

Datum
ssfm_last_run(PG_FUNCTION_ARGS)
{
	const Run *run = &last_solve;
	Datum values[] = {Int64GetDatum(run->nvertices),
	                  Int64GetDatum(run->nedges),
	                  Int64GetDatum(run->counters.rounds),
	                  Int64GetDatum(run->counters.oracle_calls),
	                  Int64GetDatum(run->counters.constraint_calls),
	                  Float8GetDatum(run->load_ms),
	                  Float8GetDatum(run->solve_ms),
	                  Int64GetDatum(run->peak_bytes)};
	bool nulls[lengthof(values)];
	TupleDesc descriptor;

	get_call_result_type(fcinfo, NULL, &descriptor);
	memset(nulls, !run->solved, sizeof(nulls));
	return HeapTupleGetDatum(heap_form_tuple(BlessTupleDesc(descriptor), values, nulls));
}
