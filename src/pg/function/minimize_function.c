/* ssfm_minimize_function. */
#include "pg/server.h"

#include "exact/cut/minimize.h"
#include "pg/constraint/constraint.h"
#include "pg/id/id_checks.h"
#include "pg/output/rows.h"
#include "pg/problem/set_function.h"
#include "pg/runtime/notice.h"
#include "pg/runtime/run.h"
#include "pg/runtime/settings.h"

static Datum
minimize_function(PG_FUNCTION_ARGS)
{
	output_start(fcinfo);
	if (PG_ARGISNULL(0))
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
		        errmsg("argument \"objective\" must not be null"));

	Oid function = PG_GETARG_OID(0);
	FunctionKind kind = function_kind_named(text_argument(fcinfo, 3));
	Vertices *vertices = vertices_open(required_text_argument(fcinfo, 2, "vertices"), NIL);
	SetConstraint *constraint =
		constraint_parse("subject_to", text_argument(fcinfo, 1), vertices, false);
	Ids *ids = ids_create(vertices->id_type);
	OracleEngine engine = engine_setting == ENGINE_REFERENCE ? ORACLE_REFERENCE : ORACLE_AUTO;

	vertices->max_count = SET_FUNCTION_MAX_VERTICES;
	vertices_read(vertices, ids);

	/* Which set only_one finds depends on the numbering, which must not depend on row order. */
	vertices_sort(vertices);

	int n = vertices->count;
	FunctionObjective objective = set_function_prepare(function, kind, vertices->ids);
	Family *family = family_create(n, constraint_build(constraint, NULL), kind == KIND_POSIMODULAR);

	ids_mention_odd_spellings(ids);
	report_inferences();
	run_start_solving(n, 0);
	current_run->real_values = true;
	set_function_check(&objective, kind);

	SetList found =
		oracle_minimize(&(OracleRequest){.function = &objective.base,
	                                     .kind = kind,
	                                     .family = family,
	                                     .engine = engine,
	                                     .only_one = !PG_ARGISNULL(4) && PG_GETARG_BOOL(4),
	                                     .room = run_room()});

	run_finish_solving();
	output_sets(fcinfo, vertices->ids, &found, NULL);
	return 0;
}

SQL_FUNCTION(ssfm_minimize_function);

Datum
ssfm_minimize_function(PG_FUNCTION_ARGS)
{
	return run_call(minimize_function, fcinfo);
}
