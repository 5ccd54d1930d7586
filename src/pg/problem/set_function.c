/* Calls a caller's function on sets, and checks what they promised of it. */
#include "pg/server.h"

#include <math.h>

#include "utils/regproc.h"

#include "pg/problem/set_function.h"

/* Values this far below a typical single vertex's are taken for rounding noise. */
#define NOISE_SHARE 1e-3

static const char *const kind_names[] = {[KIND_SYMMETRIC] = "symmetric",
                                         [KIND_POSIMODULAR] = "posimodular",
                                         [KIND_PAIRWISE] = "pairwise"};

FunctionKind
function_kind_named(const char *name)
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

FunctionObjective
set_function_prepare(Oid function, FunctionKind kind, const Ids *ids)
{
	return (FunctionObjective){
		objective_of_kind(kind, ids->count),
		callback_prepare(function, kind == KIND_PAIRWISE ? 2 : 1, FLOAT8OID, ids), ids->count};
}

void
set_function_probe(FunctionObjective *objective, FunctionKind kind)
{
	Oid returned = getBaseType(get_func_rettype(objective->callback.function));

	check_promise(objective, kind);
	objective->base.exact = is_integer_type(returned);
	objective->base.noise_floor = NOISE_SHARE * typical_single_value(objective);
}
