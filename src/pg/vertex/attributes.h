/* The values of expressions over the columns of `vertices`. */
#ifndef SSFM_ATTRIBUTES_H
#define SSFM_ATTRIBUTES_H

#include "base/number/decimal_list.h"
#include "pg/id/ids.h"
#include "pg/query/argument.h"

/* One expression, evaluated for each vertex. */
typedef struct Attribute
{
	const Argument *argument;
	Node *raw;
	const char *role;         /* for errors: "the argument of sum()" */
	struct Attribute *filter; /* it is evaluated only where this is true */
	List *filtered;           /* of a filter: the attributes that it guards */
	bool is_filter;           /* then NULL is false */
	bool has_no_filter;       /* its function takes none, so no hint suggests one */
	bool is_presence;         /* its value is whether the expression is not NULL */
	bool skips_nulls;         /* it does not apply where it is NULL */
	bool is_of_pairs;         /* it is an array by class of parts, so its cost is limited */
	Node *moved;              /* what that name stands for in it, or NULL */
	bool uses_moved;

	const Ids *ids; /* of the rows, which are its first `count` numbers */
	int count;
	const char *noun; /* what a row is: "vertex" or "part" */
	Node *expression;
	Oid type; /* with any domain removed */
	Oid collation;
	bool says_collate; /* so its collation is explicit */
	int16 length;
	bool by_value;
	Datum *values; /* by vertex */
	size_t capacity;
	bool *nulls; /* by vertex, if it skips them */
	size_t null_capacity;
	MemoryContext storage; /* of values that are passed by reference */
	int64 stored_bytes;    /* what they took there */
} Attribute;

static inline bool
attribute_applies(const Attribute *attribute, int vertex)
{
	if (attribute->skips_nulls)
		return !attribute->nulls[vertex];
	return attribute->filter == NULL || DatumGetBool(attribute->filter->values[vertex]);
}

static inline IdType
attribute_id_type(const Attribute *attribute)
{
	return (IdType){attribute->type, attribute->collation, attribute->role};
}

extern void attribute_reject_type(const Attribute *attribute, const char *wanted, const char *hint)
	__attribute__((noreturn));
extern void attribute_reject_value(const Attribute *attribute, int vertex, const char *fault,
                                   const char *hint) __attribute__((noreturn));

extern void attribute_require_boolean(const Attribute *attribute);

/*
 * The collation under which SQL finds it equal to `other`, or SQL's error. Deterministic ones all
 * agree on that, so two that are implicit are no conflict.
 */
extern Oid attribute_collation_beside(const Attribute *attribute, IdType other,
                                      bool other_says_collate);

extern void attribute_free_values(Attribute *attribute);

/* By vertex, and 0 where the filter is false. It frees the values that it has converted. */
extern DecimalList attribute_take_numbers(Attribute *attribute, bool allow_negative);

/* The same for numbers that are at least 0, and may be infinite. */
extern DecimalList attribute_take_capacities(Attribute *attribute, Decimal infinity);

/* By vertex: its value's number in `dictionary`, and 0 where the filter is false. */
extern int *attribute_codes(const Attribute *attribute, Ids *dictionary);

/* The elements of one vertex's array, none of them NULL, in the current memory context. */
extern Datum *attribute_elements(const Attribute *attribute, int vertex, int *count);

#endif
