/* The columns of an argument: their names, and what the catalog knows of their keys. */
#ifndef SSFM_COLUMNS_H
#define SSFM_COLUMNS_H

#include "nodes/pg_list.h"

#define NO_COLUMN (-1)

typedef struct Columns
{
	const char *argument_name;
	const char *text; /* of the argument */
	List *names;      /* as String nodes; a dropped one's is empty */
	Oid table;        /* for a table or a view */
	List *targets;    /* for a query */
} Columns;

static inline int
column_count(const Columns *columns)
{
	return list_length(columns->names);
}

extern const char *column_name(const Columns *columns, int column);

/* For messages: column "weight" of "edges". */
extern char *describe_column(const Columns *columns, int column);

/* An exact match; or else one but for letter case, and then for outer spaces; or NO_COLUMN. */
extern int find_column(const Columns *columns, const char *name);

/* The name without outer spaces or a byte-order mark. */
extern char *plain_column_name(const Columns *columns, int column);

/* Notes that the column is read as `role`, unless that is its name. */
extern void note_column(const Columns *columns, int column, const char *role);

/* "a, b, c", for hints. */
extern char *list_columns(const Columns *columns);

/* What a query in a hint can select them from. */
extern char *from_clause_for(const Columns *columns);

/* keys.c. Views and queries pass on the keys of the table columns that they select. */

typedef struct Origin
{
	Oid table; /* invalid for a computed column */
	AttrNumber column;
} Origin;

static inline bool
origins_equal(Origin left, Origin right)
{
	return left.table == right.table && left.column == right.column;
}

extern Origin column_origin(const Columns *columns, int column);

/* The Origins that its one-column foreign keys reference. */
extern List *column_references(const Columns *columns, int column);

/* Whether it is the whole primary key of its table. */
extern bool column_is_primary_key(const Columns *columns, int column);

/* By its name or by the catalog. */
extern bool column_is_key(const Columns *columns, int column);

extern bool column_is_readable(const Columns *columns, int column);

#endif
