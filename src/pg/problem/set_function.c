/* Calls a caller's function on sets, and checks what they promised of it. */
#include "pg/server.h"

#include <math.h>

#include "utils/regproc.h"

#include "pg/problem/set_function.h"

static const char *const kind_names[] = {[KIND_SYMMETRIC] = "symmetric",
                                         [KIND_POSIMODULAR] = "posimodular",
                                         [KIND_PAIRWISE] = "pairwise",
                                         [KIND_CONNECTIVITY] = "connectivity"};

FunctionKind
function_kind_named(const char *name)
{
	for (size_t kind = 0; kind < lengthof(kind_names); kind++)
		if (name == NULL || pg_strcasecmp(name, kind_names[kind]) == 0)
			return kind;
	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
	        errmsg("\"%s\" is not a kind of function", name),
	        errhint("The kinds are 'symmetric', 'posimodular', 'pairwise' and 'connectivity'."));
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

static Value
call_on_set(Objective *objective, const int *members, int count)
{
	return call_function(objective, members, count, NULL, 0);
}

FunctionObjective
set_function_prepare(Oid function, FunctionKind kind, const Ids *ids)
{
	Callback callback = callback_prepare(function, kind == KIND_PAIRWISE ? 2 : 1, FLOAT8OID, ids);

	callback.numbered_in_order = true;
	return (FunctionObjective){{.nelements = ids->count,
	                            .exact = is_integer_type(getBaseType(get_func_rettype(function))),
	                            .value = call_on_set,
	                            .between = call_function},
	                           callback};
}

void
set_function_check(FunctionObjective *objective, FunctionKind kind)
{
	Violation violation = spot_check(&objective->base, kind);
	StringInfoData sets;

	if (violation.property == NULL)
		return;

	bool may_be_connectivity =
		kind == KIND_SYMMETRIC && strcmp(violation.property, "symmetric") == 0;

	initStringInfo(&sets);
	for (int i = 0; i < violation.sets.count; i++)
		appendStringInfo(&sets, "%s%c = %s", i > 0 ? ", " : "", "ABW"[i],
		                 describe_set(objective->callback.ids, set_members(&violation.sets, i),
		                              violation.sets.sets[i].size));
	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
	        errmsg("function %s is not %s", format_procedure(objective->callback.function),
	               violation.property),
	        errdetail("The rule %s fails for %s.", violation.rule, sets.data),
	        errhint("The answer is exact only for a function of the kind promised, here '%s'.%s",
	                kind_names[kind],
	                may_be_connectivity
	                    ? " A count, a rank or an entropy takes kind => 'connectivity'."
	                    : ""));
}
