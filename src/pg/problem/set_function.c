/*
 * ssfm_minimize_function. The caller's function may be only crossing submodular, so it
 * gets the paper's algorithms unchanged, whatever ssfm.engine says.
 */
#include "pg/server.h"

#include <math.h>

#include "utils/regproc.h"

#include "objective/spot_check.h"
#include "pg/constraint/constraint.h"
#include "pg/id/callback.h"
#include "pg/output/rows.h"
#include "pg/runtime/notice.h"
#include "pg/runtime/run.h"

/* That is a third of a billion calls already. */
#define MAX_VERTICES 1000

/* Values this far below a typical single vertex's are taken for rounding noise. */
#define NOISE_SHARE 1e-3

typedef struct FunctionObjective
{
	Objective base;
	Callback callback;
	int nvertices;
} FunctionObjective;

static const char *const kind_names[] = {[KIND_SYMMETRIC] = "symmetric",
                                         [KIND_POSIMODULAR] = "posimodular",
                                         [KIND_PAIRWISE] = "pairwise"};

static FunctionKind
kind_named(const char *name)
{
	for (size_t kind = 0; kind < lengthof(kind_names); kind++)
		if (name == NULL || pg_strcasecmp(name, kind_names[kind]) == 0)
			return kind;
	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
	        errmsg("\"%s\" is not a kind of function", name),
	        errhint("The kinds are 'symmetric', 'posimodular' and 'pairwise'."));
}

static Value
call_function(Objective *objective, const int *a, int a_count, const int *b, int b_count)
{
	const Callback *callback = &((FunctionObjective *) objective)->callback;
	double value = DatumGetFloat8(callback_call(callback, a, a_count, b, b_count));

	if (!isfinite(value))
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
		        errmsg("function %s returned %s for %s", format_procedure(callback->function),
		               isnan(value) ? "NaN" : "infinity", describe_set(callback->ids, a, a_count)));
	return (Value){.real = value};
}

/*
 * A posimodular function gets one more element, which no answer may hold, and a set
 * with that element stands for its complement. This "antirestriction" is symmetric.
 */
static Value
call_on_set(Objective *objective, const int *members, int count)
{
	int extra = ((FunctionObjective *) objective)->nvertices;
	int at = 0;

	while (at < count && members[at] != extra)
		at++;
	if (at == count)
		return call_function(objective, members, count, NULL, 0);

	int *rest = NEW_ARRAY(int, objective->nelements);
	Value value = call_function(objective, rest,
	                            complement_of(members, count, objective->nelements, rest), NULL, 0);

	host_free(rest);
	return value;
}

static Objective
objective_of_kind(FunctionKind kind, int nvertices)
{
	if (kind == KIND_PAIRWISE)
		return (Objective){.nelements = nvertices,
		                   .value = value_from_between,
		                   .between = call_function,
		                   .pendant_pair = rizzi_pendant_pair};
	return (Objective){.nelements = nvertices + (kind == KIND_POSIMODULAR),
	                   .value = call_on_set,
	                   .pendant_pair = queyranne_pendant_pair};
}

/* A false alarm would refuse a good function, so this check forgives more noise than the solve. */
static void
check_promise(FunctionObjective *objective, FunctionKind kind)
{
	objective->base.noise_floor = 1;

	Violation violation = spot_check(&objective->base, objective->nvertices, kind);
	StringInfoData sets;

	if (violation.property == NULL)
		return;
	initStringInfo(&sets);
	for (int i = 0; i < violation.sets.count; i++)
		appendStringInfo(&sets, "%s%c = %s", i > 0 ? ", " : "", "ABW"[i],
		                 describe_set(objective->callback.ids, set_members(&violation.sets, i),
		                              violation.sets.sets[i].size));
	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
	        errmsg("function %s is not %s", format_procedure(objective->callback.function),
	               violation.property),
	        errdetail("The rule %s fails for %s.", violation.rule, sets.data),
	        errhint("The answer is exact only for a function of the kind promised, here '%s'.",
	                kind_names[kind]));
}

static int
compare_doubles(const void *left, const void *right)
{
	return (*(const double *) left > *(const double *) right) -
	       (*(const double *) left < *(const double *) right);
}

static double
typical_single_value(FunctionObjective *objective)
{
	double *sizes = NEW_ARRAY(double, objective->nvertices);

	for (int vertex = 0; vertex < objective->nvertices; vertex++)
		sizes[vertex] = fabs(objective_value(&objective->base, &vertex, 1).real);
	qsort(sizes, objective->nvertices, sizeof(double), compare_doubles);
	return sizes[objective->nvertices / 2];
}

RUN_FUNCTION(ssfm_minimize_function)
{
	output_start(fcinfo);
	if (PG_ARGISNULL(0))
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
		        errmsg("argument \"objective\" must not be null"));

	Oid function = PG_GETARG_OID(0);
	FunctionKind kind = kind_named(text_argument(fcinfo, 3));
	Vertices *vertices = vertices_open(required_text_argument(fcinfo, 2, "vertices"), NIL);
	SetConstraint *constraint = constraint_parse(text_argument(fcinfo, 1), vertices, false);
	Ids *ids = ids_create(vertices->id_type);

	vertices->max_count = MAX_VERTICES;
	vertices_read(vertices, ids);

	/* Which set only_one finds depends on the numbering, which must not depend on row order. */
	vertices_sort(vertices);

	int n = vertices->count;
	FunctionObjective objective = {
		objective_of_kind(kind, n),
		callback_prepare(function, kind == KIND_PAIRWISE ? 2 : 1, FLOAT8OID, vertices->ids), n};
	Family *family = family_create(n, constraint_build(constraint, NULL), kind == KIND_POSIMODULAR);
	SetList found = {0};

	ids_mention_odd_spellings(ids);
	report_inferences();
	run_start_solving(n, 0);
	current_run->real_values = true;
	if (objective.base.nelements > 1)
	{
		check_promise(&objective, kind);
		objective.base.exact = is_integer_type(getBaseType(get_func_rettype(function)));
		objective.base.noise_floor = NOISE_SHARE * typical_single_value(&objective);
		found = reference_minimize(&objective.base, family, !PG_ARGISNULL(4) && PG_GETARG_BOOL(4));
	}
	run_finish_solving();
	output_sets(fcinfo, vertices->ids, &found, NULL);
	return 0;
}
