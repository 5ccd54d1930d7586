/* Infers which column of `vertices` holds the ids. */
#include "pg/server.h"

#include "pg/vertex/vertices.h"

typedef bool (*ColumnTest)(const Columns *columns, int column, List *references);

/* For a hint: a quoted query that names `key` id, and keeps the other columns but its rival. */
static char *
query_with_key(const Columns *columns, int key, int rival)
{
	StringInfoData query;

	initStringInfo(&query);
	appendStringInfo(&query, "SELECT %s AS id", quote_identifier(column_name(columns, key)));
	for (int column = 0; column < column_count(columns); column++)
	{
		const char *name = column_name(columns, column);

		if (name[0] != '\0' && pg_strcasecmp(plain_column_name(columns, column), "id") != 0 &&
		    column != rival)
			appendStringInfo(&query, ", %s", quote_identifier(name));
	}
	return quote_literal_cstr(psprintf("%s FROM %s", query.data, from_clause_for(columns)));
}

/* The column that passes the test, or NO_COLUMN. One that is selected twice counts once. */
static int
only_column(const Columns *columns, ColumnTest test, List *references)
{
	int found = NO_COLUMN;

	for (int column = 0; column < column_count(columns); column++)
	{
		if (!test(columns, column, references))
			continue;
		if (found == NO_COLUMN)
			found = column;
		else if (!origins_equal(column_origin(columns, found), column_origin(columns, column)))
			ereport(ERROR, errcode(ERRCODE_AMBIGUOUS_COLUMN),
			        errmsg("the ids of \"%s\" could be \"%s\" or \"%s\"", columns->argument_name,
			               column_name(columns, found), column_name(columns, column)),
			        errhint("Select one in a query, as in %s.",
			                query_with_key(columns, found, column)));
	}
	return found;
}

static bool
is_referenced(const Columns *columns, int column, List *references)
{
	ListCell *cell;

	foreach (cell, references)
		if (origins_equal(*(Origin *) lfirst(cell), column_origin(columns, column)))
			return true;
	return false;
}

static bool
is_primary_key(const Columns *columns, int column, List *references)
{
	return column_is_primary_key(columns, column);
}

/* A query may have left out the very column that the edges point to. */
static void
mention_missing_key(const Columns *columns, int key, List *references)
{
	Origin origin = column_origin(columns, key);
	const char *referrers = strcmp(columns->argument_name, "parts") == 0 ? "vertices" : "edges";
	ListCell *cell;

	foreach (cell, references)
	{
		const Origin *referenced = lfirst(cell);

		if (referenced->table != origin.table)
			continue;

		const char *name = get_attname(referenced->table, referenced->column, false);

		ereport(
			NOTICE,
			errmsg("the %s reference column \"%s\" of \"%s\", which \"%s\" does not select",
		           referrers, name, get_rel_name(referenced->table), columns->argument_name),
			errhint("To match the %s by it, select %s too.", referrers, quote_identifier(name)));
		return;
	}
}

int
find_vertex_key(const Columns *columns, List *references)
{
	int key = only_column(columns, is_referenced, references);
	int first = NO_COLUMN;
	int count = 0;

	if (key != NO_COLUMN)
		return key;
	key = find_column(columns, "id");
	if (key == NO_COLUMN)
		key = only_column(columns, is_primary_key, NIL);
	for (int column = 0; key == NO_COLUMN && column < column_count(columns); column++)
		if (column_name(columns, column)[0] != '\0' && count++ == 0)
			first = column;
	if (key == NO_COLUMN && count != 1)
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
		        errmsg("\"%s\" has no column \"id\"", columns->argument_name),
		        errdetail("Its columns are: %s.", list_columns(columns)),
		        count > 0 ? errhint("Rename one in a query, as in %s.",
		                            query_with_key(columns, first, NO_COLUMN))
		                  : 0);
	if (key == NO_COLUMN)
		key = first;
	mention_missing_key(columns, key, references);
	return key;
}
