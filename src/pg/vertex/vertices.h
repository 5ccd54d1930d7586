/* The vertices that an answer may hold, and expressions over their columns. */
#ifndef SSFM_VERTICES_H
#define SSFM_VERTICES_H

#include "number/decimal_list.h"
#include "pg/id/ids.h"
#include "pg/query/argument.h"
#include "pg/table/columns.h"

/* One expression, evaluated for each vertex. */
typedef struct Attribute
{
	const Argument *argument;
	Node *raw;
	const char *role;         /* for errors: "the argument of sum()" */
	struct Attribute *filter; /* it is evaluated only where this is true */
	List *filtered;           /* of a filter: the attributes that it guards */
	bool is_filter;           /* then NULL is false */
	bool is_presence;         /* its value is whether the expression is not NULL */
	bool skips_nulls;         /* it does not apply where it is NULL */

	Node *expression;
	Oid type; /* with any domain removed */
	Oid collation;
	int16 length;
	bool by_value;
	Datum *values; /* by vertex */
	size_t capacity;
	bool *nulls; /* by vertex, if it skips them */
	size_t null_capacity;
	MemoryContext storage; /* of values that are passed by reference */
} Attribute;

typedef struct Vertices
{
	Argument argument; /* its text is NULL if the endpoints are the vertices */
	ParseState *parser;
	Columns columns;
	Node *id;
	IdType id_type; /* of a listed id column */
	Ids *ids;       /* the vertices are its first `count` numbers */
	int count;
	int max_count; /* reading stops with an error past this many */
	List *attributes;
} Vertices;

/* `text` may be NULL. `references` holds the Origins that the edges' foreign keys point to. */
extern Vertices *vertices_open(const char *text, List *references);

static inline bool
vertices_are_listed(const Vertices *vertices)
{
	return vertices->argument.text != NULL;
}

extern Attribute *vertices_want(Vertices *vertices, const Argument *argument, Node *raw,
                                const char *role, Attribute *filter);

/*
 * Adds listed vertices to `ids`, which must be empty; or else takes those in `ids`. Then
 * evaluates.
 */
extern void vertices_read(Vertices *vertices, Ids *ids);

/* Numbers the vertices afresh in id order, in a new dictionary. */
extern void vertices_sort(Vertices *vertices);

/* vertex_key.c: the column that holds the ids. */
extern int find_vertex_key(const Columns *columns, List *references);

/* attributes.c: reading the values. */

static inline bool
attribute_applies(const Attribute *attribute, int vertex)
{
	if (attribute->skips_nulls)
		return !attribute->nulls[vertex];
	return attribute->filter == NULL || DatumGetBool(attribute->filter->values[vertex]);
}

extern void attribute_reject_type(const Attribute *attribute, const char *wanted, const char *hint)
	__attribute__((noreturn));
extern void attribute_reject_value(const Attribute *attribute, const Vertices *vertices, int vertex,
                                   const char *fault, const char *hint) __attribute__((noreturn));

extern void attribute_require_boolean(const Attribute *attribute);

/* By vertex, and 0 where the filter is false. It frees the values that it has converted. */
extern DecimalList attribute_take_numbers(Attribute *attribute, const Vertices *vertices,
                                          bool allow_negative);

/* By vertex: its value's number in `dictionary`, and 0 where the filter is false. */
extern int *attribute_codes(const Attribute *attribute, const Vertices *vertices, Ids *dictionary);

/* The elements of one vertex's array, none of them NULL, in the current memory context. */
extern Datum *attribute_elements(const Attribute *attribute, const Vertices *vertices, int vertex,
                                 int *count);

#endif
