/* A table or query that an argument names, with its columns found by name. */
#ifndef SSFM_SOURCE_H
#define SSFM_SOURCE_H

#include "pg/id/id_type.h"
#include "pg/query/argument.h"
#include "pg/query/query.h"
#include "pg/table/columns.h"

typedef struct Source
{
	Argument argument;
	Columns columns;
	TupleDesc descriptor;
	List *selected; /* the columns that will be read */
	SPIPlanPtr plan;
	bool is_restricted;
	List *leaves; /* then the only tables that are read */
} Source;

/* A column that will be read. */
typedef struct Field
{
	int index; /* in the rows that the handler gets, or NO_COLUMN */
	int column;
	Oid type; /* with any domain removed */
	Oid collation;
	bool is_text;
	const char *name;
	const char *description; /* for errors: column "weight" of "edges" */
} Field;

static inline IdType
field_id_type(const Field *field)
{
	return column_id_type(field->type, field->collation, field->description);
}

extern Source *source_open(const char *argument_name, const char *text);

/* Only the columns selected are read from a table, so only they need a privilege. */
extern Field source_select(Source *source, int column);
extern void source_scan(Source *source, RowHandler handler, void *context);

/* For a table: raises the error that a scan would, and reads no row. */
extern void source_check_privileges(const Source *source);

/* Later scans read only these of table_leaves. The caller must have checked the privileges. */
extern void source_restrict(Source *source, List *leaves);

/* With any domain removed; invalid for a dropped column. */
extern Oid source_column_type(const Source *source, int column);

#endif
