/* Converts an attribute's values to what the solvers take, and rejects bad ones by name. */
#include "pg/server.h"

#include "catalog/pg_collation.h"
#include "nodes/nodeFuncs.h"

#include "pg/vertex/attributes.h"

static void reject(const Attribute *attribute, int code, const char *message, const char *hint)
	__attribute__((noreturn));

static void
reject(const Attribute *attribute, int code, const char *message, const char *hint)
{
	argument_reject(attribute->argument, exprLocation(attribute->raw), code,
	                psprintf("%s %s", attribute->role, message), hint);
}

void
attribute_reject_type(const Attribute *attribute, const char *wanted, const char *hint)
{
	reject(attribute, ERRCODE_DATATYPE_MISMATCH,
	       psprintf("must be %s, not type %s", wanted, format_type_be(attribute->type)), hint);
}

void
attribute_reject_value(const Attribute *attribute, int vertex, const char *fault, const char *hint)
{
	reject(attribute,
	       strstr(fault, "null") != NULL ? ERRCODE_NULL_VALUE_NOT_ALLOWED
	                                     : ERRCODE_INVALID_PARAMETER_VALUE,
	       psprintf("is %s for %s %s", fault, attribute->noun, ids_text(attribute->ids, vertex)),
	       hint);
}

void
attribute_require_boolean(const Attribute *attribute)
{
	if (attribute->type != BOOLOID)
		attribute_reject_type(attribute, "boolean", "Write a condition, such as region = 'west'.");
}

Oid
attribute_collation_beside(const Attribute *attribute, IdType other, bool other_says_collate)
{
	Oid own = attribute->collation;

	if (attribute->says_collate != other_says_collate)
		return attribute->says_collate ? own : other.collation;
	require_collation(attribute_id_type(attribute));
	require_collation(other);
	if (!OidIsValid(own) || !OidIsValid(other.collation) || own == other.collation)
		return OidIsValid(own) ? own : other.collation;
	if (!other_says_collate &&
	    (own == DEFAULT_COLLATION_OID || other.collation == DEFAULT_COLLATION_OID))
		return own == DEFAULT_COLLATION_OID ? other.collation : own;
	if (other_says_collate || !get_collation_isdeterministic(own) ||
	    !get_collation_isdeterministic(other.collation))
		reject(attribute,
		       other_says_collate ? ERRCODE_COLLATION_MISMATCH : ERRCODE_INDETERMINATE_COLLATION,
		       psprintf("has collation \"%s\", and is compared with a value of collation \"%s\"",
		                get_collation_name(own), get_collation_name(other.collation)),
		       "Choose one with COLLATE.");
	return own;
}

static const char *
conversion_hint(Oid type)
{
	if (type == INTERVALOID)
		return "Take its seconds with extract(epoch FROM x).";
	if (type == BOOLOID)
		return "Cast it to integer.";
	return type == MONEYOID || is_text_type(type) ? "Cast it to numeric."
	                                              : "Compute a number from it.";
}

void
attribute_free_values(Attribute *attribute)
{
	host_free(attribute->values);
	if (attribute->storage != NULL)
		MemoryContextDelete(attribute->storage);
	attribute->values = NULL;
	attribute->storage = NULL;
}

/* `infinity` stands for a positive one, or is NULL to refuse it. */
static DecimalList
take_numbers(Attribute *attribute, bool allow_negative, const Decimal *infinity)
{
	DecimalList numbers = decimal_list_with_room(attribute->count);

	if (!is_number_type(attribute->type))
		attribute_reject_type(attribute, "a number", conversion_hint(attribute->type));
	for (int vertex = 0; vertex < attribute->count; vertex++)
	{
		Decimal number = {0};
		NumberClass class = NUMBER_FINITE;

		host_tick(4);
		if (attribute_applies(attribute, vertex))
			class = decimal_read(attribute->values[vertex], attribute->type, &number);
		if (class == NUMBER_INFINITE && number.mantissa > 0 && infinity != NULL)
			number = *infinity;
		else if (class != NUMBER_FINITE || (number.mantissa < 0 && !allow_negative))
			attribute_reject_value(
				attribute, vertex,
				class == NUMBER_NAN        ? "NaN"
				: class == NUMBER_INFINITE ? "infinite"
										   : "negative",
				class != NUMBER_FINITE
					? "The values must be finite."
					: "The values must be at least 0. greatest(x, 0) ignores negative ones.");
		decimal_list_append(&numbers, &number);
	}
	attribute_free_values(attribute);
	return numbers;
}

DecimalList
attribute_take_numbers(Attribute *attribute, bool allow_negative)
{
	return take_numbers(attribute, allow_negative, NULL);
}

DecimalList
attribute_take_capacities(Attribute *attribute, Decimal infinity)
{
	return take_numbers(attribute, false, &infinity);
}

int *
attribute_codes(const Attribute *attribute, Ids *dictionary)
{
	IdReader reader = id_reader(dictionary, attribute->type, attribute->role);
	int *codes = NEW_ARRAY(int, attribute->count);

	for (int vertex = 0; vertex < attribute->count; vertex++)
	{
		host_tick(8);
		codes[vertex] =
			attribute_applies(attribute, vertex) ? id_read(&reader, attribute->values[vertex]) : 0;
	}
	return codes;
}

Datum *
attribute_elements(const Attribute *attribute, int vertex, int *count)
{
	ArrayType *array = DatumGetArrayTypeP(attribute->values[vertex]);
	int16 length;
	bool by_value;
	char alignment;
	Datum *elements;

	if (array_contains_nulls(array))
		attribute_reject_value(attribute, vertex, "an array with a null",
		                       "Remove nulls with array_remove(), or replace them.");
	get_typlenbyvalalign(ARR_ELEMTYPE(array), &length, &by_value, &alignment);
	deconstruct_array(array, ARR_ELEMTYPE(array), length, by_value, alignment, &elements, NULL,
	                  count);
	host_tick(16 + *count);
	return elements;
}
