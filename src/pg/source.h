/* A table or query that an argument names, with its columns found by name. */
#ifndef SSFM_SOURCE_H
#define SSFM_SOURCE_H

#include "pg/argument.h"
#include "pg/query.h"

#define NO_COLUMN (-1)

typedef struct Source
{
	Argument argument;
	List *names; /* of the columns, as String nodes; a dropped one's is empty */
	TupleDesc columns;
	char *table;    /* its quoted name, or NULL for a query */
	List *selected; /* the table's columns that will be read */
	SPIPlanPtr plan;
} Source;

/* A column that will be read. */
typedef struct Field
{
	int index; /* in the rows that the handler gets, or NO_COLUMN */
	Oid type;  /* with any domain removed */
	Oid collation;
	const char *name;
	const char *description; /* for errors: column "weight" of "edges" */
} Field;

extern Source *source_open(const char *argument_name, const char *text);

/* Only the columns selected are read from a table, so only they need a privilege. */
extern Field source_select(Source *source, int column);
extern void source_scan(Source *source, RowHandler handler, void *context);

/* An exact match, or else one that ignores letter case, or else NO_COLUMN. */
extern int find_column(List *names, const char *name, const char *argument_name);

/* "a, b, c", for hints. */
extern char *list_columns(List *names);

#endif
