/* Calls a function with arrays of ids, cast to the array types that it declares. */
#include "pg/server.h"

#include "catalog/pg_proc.h"
#include "mb/pg_wchar.h"
#include "nodes/makefuncs.h"
#include "utils/fmgroids.h"
#include "utils/regproc.h"
#include "utils/syscache.h"

#include "pg/callback.h"
#include "pg/query.h"

#define MAX_DESCRIPTION_BYTES 400

/* A call of SQL code costs at least this many steps. */
#define CALL_WORK 1000

static Node *
set_argument(Oid function, int number, Oid declared_type, const Ids *ids)
{
	Node *set = formula_argument(number, ids_array_type(ids), get_typcollation(ids->type));

	if (declared_type != ANYARRAYOID && declared_type != ANYCOMPATIBLEARRAYOID)
		set = OidIsValid(get_base_element_type(declared_type))
		          ? cast_expression(set, declared_type, COERCION_EXPLICIT)
		          : NULL;
	if (set == NULL)
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
		        errmsg("function %s cannot take an array of ids of type %s",
		               format_procedure(function), format_type_be(ids->type)),
		        errhint("Declare its argument as %s.", format_type_be(ids_array_type(ids))));
	return set;
}

Callback
callback_prepare(Oid function, int nsets, Oid result_type, const Ids *ids)
{
	List *arguments = NIL;
	Oid *types;
	int ntypes;

	if (!SearchSysCacheExists1(PROCOID, ObjectIdGetDatum(function)))
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_FUNCTION),
		        errmsg("function with OID %u does not exist", function));

	Oid returned = get_func_signature(function, &types, &ntypes);
	bool returns_well = result_type == BOOLOID ? getBaseType(returned) == BOOLOID
	                                           : is_number_type(getBaseType(returned));

	if (ntypes != nsets || !returns_well || get_func_retset(function) ||
	    get_func_prokind(function) != PROKIND_FUNCTION)
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
		        errmsg("function %s has the wrong signature", format_procedure(function)),
		        errhint("It must be a plain function that takes %s of ids and returns one %s.",
		                nsets == 1 ? "one array" : "two arrays",
		                result_type == BOOLOID ? "boolean" : "number"));
	require_parallel_safety(function);
	for (int i = 0; i < nsets; i++)
		arguments = lappend(arguments, set_argument(function, i + 1, types[i], ids));

	Node *call = (Node *) makeFuncExpr(function, returned, arguments, InvalidOid, InvalidOid,
	                                   COERCE_EXPLICIT_CALL);

	return (Callback){function, ids,
	                  formula_create(cast_expression(call, result_type, COERCION_EXPLICIT))};
}

static Datum
sorted_array(const Ids *ids, const int *members, int count)
{
	int *sorted = host_copy(members, count, sizeof(int));

	ids_sort(ids, sorted, count);

	Datum array = ids_array(ids, sorted, count);

	host_free(sorted);
	return array;
}

Datum
callback_call(const Callback *callback, const int *a, int a_count, const int *b, int b_count)
{
	Datum first = sorted_array(callback->ids, a, a_count);
	Datum second = b != NULL ? sorted_array(callback->ids, b, b_count) : PointerGetDatum(NULL);
	bool is_null;
	Datum result = formula_evaluate(callback->call, first, second, &is_null);

	if (is_null)
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
		        errmsg("function %s returned null for %s", format_procedure(callback->function),
		               describe_set(callback->ids, a, a_count)),
		        errhint("An aggregate over no rows is null; supply a default with coalesce()."));
	host_free(DatumGetPointer(first));
	host_free(DatumGetPointer(second));
	host_tick(CALL_WORK);
	return result;
}

char *
describe_set(const Ids *ids, const int *members, int count)
{
	char *text = count == 0
	                 ? "{}"
	                 : OidOutputFunctionCall(F_ARRAY_OUT,
	                                         PointerGetDatum(ids_text_array(ids, members, count)));
	int length = (int) strlen(text);

	if (length <= MAX_DESCRIPTION_BYTES)
		return text;
	return psprintf("%.*s... (%d members)", pg_mbcliplen(text, length, MAX_DESCRIPTION_BYTES), text,
	                count);
}
