/* Calls a function with arrays of ids, cast to the array types that it declares. */
#include "pg/server.h"

#include "access/htup_details.h"
#include "catalog/pg_collation.h"
#include "catalog/pg_proc.h"
#include "mb/pg_wchar.h"
#include "nodes/makefuncs.h"
#include "optimizer/optimizer.h"
#include "utils/fmgroids.h"
#include "utils/regproc.h"
#include "utils/syscache.h"

#include "base/container/sort.h"
#include "pg/id/callback.h"
#include "pg/query/query.h"
#include "pg/type/spelling.h"

#define MAX_DESCRIPTION_BYTES 400

/* A call of SQL code costs at least this many steps. */
#define CALL_WORK 1000

/* A cast would print floats under extra_float_digits. */
static bool
passes_text(Oid declared_type, const Ids *ids)
{
	return (ids->type == FLOAT8OID || ids->type == FLOAT4OID) &&
	       is_text_type(get_base_element_type(declared_type));
}

static Node *
set_argument(Oid function, int number, Oid declared_type, const Ids *ids)
{
	Node *set = passes_text(declared_type, ids)
	                ? formula_argument(number, TEXTARRAYOID, DEFAULT_COLLATION_OID)
	                : formula_argument(number, ids_array_type(ids), ids->id_type.collation);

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
	HeapTuple entry = SearchSysCacheCopy1(PROCOID, ObjectIdGetDatum(function));
	Callback callback = {function, ids};
	List *arguments = NIL;

	if (entry == NULL)
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_FUNCTION),
		        errmsg("function with OID %u does not exist", function));

	Form_pg_proc form = (Form_pg_proc) GETSTRUCT(entry);
	Oid returned = form->prorettype;
	bool returns_well = result_type == BOOLOID ? getBaseType(returned) == BOOLOID
	                                           : is_number_type(getBaseType(returned));

	if (form->pronargs < nsets || form->pronargs - form->pronargdefaults > nsets || !returns_well ||
	    form->proretset || form->prokind != PROKIND_FUNCTION)
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
		        errmsg("function %s has the wrong signature", format_procedure(function)),
		        errhint("It must be a plain function that takes %s of ids and returns one %s.",
		                nsets == 1 ? "one array" : "two arrays",
		                result_type == BOOLOID ? "boolean" : "number"));
	for (int i = 0; i < nsets; i++)
	{
		Oid declared_type = form->proargtypes.values[i];

		callback.as_text[i] = passes_text(declared_type, ids);
		arguments = lappend(arguments, set_argument(function, i + 1, declared_type, ids));
	}

	Node *call = (Node *) makeFuncExpr(function, returned,
	                                   expand_function_arguments(arguments, false, returned, entry),
	                                   InvalidOid, InvalidOid, COERCE_EXPLICIT_CALL);

	require_parallel_safety(call);
	callback.call = formula_create(cast_expression(call, result_type, COERCION_EXPLICIT));
	return callback;
}

static Datum
sorted_array(const Callback *callback, const int *members, int count, bool as_text)
{
	const Ids *ids = callback->ids;

	if (as_text)
		return PointerGetDatum(count > 0 ? ids_text_array(ids, members, count)
		                                 : construct_empty_array(TEXTOID));

	int *sorted = host_copy(members, count, sizeof(int));

	if (callback->numbered_in_order)
		sort_distinct_ints(sorted, count, ids->count);
	else
		ids_sort(ids, sorted, count);

	Datum array = ids_array(ids, sorted, count);

	host_free(sorted);
	return array;
}

Datum
callback_call(const Callback *callback, const int *a, int a_count, const int *b, int b_count)
{
	Datum first = sorted_array(callback, a, a_count, callback->as_text[0]);
	Datum second = b != NULL ? sorted_array(callback, b, b_count, callback->as_text[1])
	                         : PointerGetDatum(NULL);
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
