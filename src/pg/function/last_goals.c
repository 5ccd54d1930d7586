/* ssfm_last_goals. */
#include "pg/server.h"

#include "funcapi.h"

#include "pg/goal/outcome.h"

SQL_FUNCTION(ssfm_last_goals);

Datum
ssfm_last_goals(PG_FUNCTION_ARGS)
{
	const ReturnSetInfo *result = (const ReturnSetInfo *) fcinfo->resultinfo;

	InitMaterializedSRF(fcinfo, 0);
	for (int i = 0; last_outcome != NULL && i < last_outcome->count; i++)
	{
		const GoalOutcome *goal = &last_outcome->goals[i];
		char *fields[] = {psprintf("%d", i + 1), goal->goal, goal->before, goal->after,
		                  goal->bound};

		tuplestore_puttuple(
			result->setResult,
			BuildTupleFromCStrings(TupleDescGetAttInMetadata(result->setDesc), fields));
	}
	return 0;
}
