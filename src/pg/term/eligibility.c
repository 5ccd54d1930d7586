/*
 * every(p), where p uses a part's columns. Its operand is then an array, with a verdict for each
 * part.
 */
#include "pg/server.h"

#include "constraint/term/terms.h"
#include "pg/runtime/run.h"
#include "pg/term/clause.h"

/* As text, which a dictionary can number. */
static Datum
spell_verdicts(const Attribute *operand, int vertex, int nparts)
{
	text *spelling = palloc(VARHDRSZ + nparts);

	SET_VARSIZE(spelling, VARHDRSZ + nparts);
	memset(VARDATA(spelling), true, nparts);
	host_tick(16 + nparts);
	if (!attribute_applies(operand, vertex))
		return PointerGetDatum(spelling);

	ArrayType *verdicts = DatumGetArrayTypeP(operand->values[vertex]);

	if (ArrayGetNItems(ARR_NDIM(verdicts), ARR_DIMS(verdicts)) != nparts || ARR_NDIM(verdicts) > 1)
		attribute_reject_value(operand, vertex, "not one value for each part",
		                       "Write a condition, such as region = part.region.");
	if (array_contains_nulls(verdicts))
		attribute_reject_value(operand, vertex, "null", "Supply a default with coalesce().");
	memcpy(VARDATA(spelling), ARR_DATA_PTR(verdicts), nparts);
	return PointerGetDatum(spelling);
}

Condition *
build_every_by_part(SetConstraint *constraint, Clause *clause)
{
	Attribute *operand = clause->operands[0];
	Attribute element = *operand;
	int nparts = constraint->parts->count;
	Ids *classes = ids_create((IdType){TEXTOID});
	int *class_of = NEW_ARRAY(int, operand->count);

	element.type = getBaseType(get_element_type(operand->type));
	attribute_require_boolean(&element);
	for (int vertex = 0; vertex < operand->count; vertex++)
	{
		MemoryContextSwitchTo(current_run->row_context);

		Datum spelling = spell_verdicts(operand, vertex, nparts);

		MemoryContextSwitchTo(current_run->context);
		class_of[vertex] = ids_add(classes, spelling);
		MemoryContextReset(current_run->row_context);
	}
	attribute_free_values(operand);

	bool *allowed = NEW_ARRAY(bool, (size_t) classes->count *nparts);

	for (int class = 0, length; class < classes->count; class ++)
		memcpy(allowed + (size_t) class * nparts, ids_bytes(classes, class, &length), nparts);
	return condition_term(eligibility_term(class_of, allowed, nparts));
}
