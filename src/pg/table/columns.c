/* Finds columns by name. */
#include "pg/server.h"

#include "nodes/value.h"

#include "pg/runtime/notice.h"
#include "pg/table/columns.h"
#include "pg/type/spelling.h"

#define MAX_COLUMNS_LISTED 20
#define MAX_QUERY_IN_HINT 400

typedef enum Likeness
{
	LIKE_EXACTLY,
	LIKE_BUT_FOR_CASE,
	LIKE_BUT_FOR_PADDING
} Likeness;

const char *
column_name(const Columns *columns, int column)
{
	return strVal(list_nth(columns->names, column));
}

char *
describe_column(const Columns *columns, int column)
{
	return psprintf("column \"%s\" of \"%s\"", column_name(columns, column),
	                columns->argument_name);
}

static Spelling
trimmed_name(const char *name)
{
	return spelling_trimmed((Spelling){name, (int) strlen(name)});
}

char *
plain_column_name(const Columns *columns, int column)
{
	Spelling name = trimmed_name(column_name(columns, column));

	return pnstrdup(name.bytes, name.length);
}

static bool
is_like(const char *candidate, const char *name, Likeness likeness)
{
	if (likeness != LIKE_BUT_FOR_PADDING)
		return (likeness == LIKE_EXACTLY ? strcmp : pg_strcasecmp)(candidate, name) == 0;

	Spelling trimmed = trimmed_name(candidate);

	return pg_strncasecmp(trimmed.bytes, name, trimmed.length) == 0 && name[trimmed.length] == '\0';
}

int
find_column(const Columns *columns, const char *name)
{
	int found = NO_COLUMN;

	for (Likeness likeness = LIKE_EXACTLY;
	     likeness <= LIKE_BUT_FOR_PADDING && found == NO_COLUMN && name[0] != '\0'; likeness++)
		for (int column = 0; column < column_count(columns); column++)
		{
			if (!is_like(column_name(columns, column), name, likeness))
				continue;
			if (found != NO_COLUMN)
				ereport(
					ERROR, errcode(ERRCODE_AMBIGUOUS_COLUMN),
					errmsg("\"%s\" has more than one column named \"%s\"", columns->argument_name,
				           name),
					errdetail("They are columns %d (\"%s\") and %d (\"%s\").", found + 1,
				              column_name(columns, found), column + 1,
				              column_name(columns, column)),
					errhint(
						"Pass a query that lists its columns, without *, and selects one of them."));
			found = column;
		}
	return found;
}

void
note_column(const Columns *columns, int column, const char *role)
{
	if (pg_strcasecmp(column_name(columns, column), role) != 0)
		note_inference(psprintf("%s as %s", describe_column(columns, column), role));
}

char *
list_columns(const Columns *columns)
{
	StringInfoData list;
	int count = 0;

	initStringInfo(&list);
	for (int column = 0; column < column_count(columns); column++)
	{
		const char *name = column_name(columns, column);

		if (name[0] != '\0' && count++ <= MAX_COLUMNS_LISTED)
			appendStringInfo(&list, "%s%s", count > 1 ? ", " : "",
			                 count > MAX_COLUMNS_LISTED ? "..." : quote_identifier(name));
	}
	return count > 0 ? list.data : "none";
}

char *
from_clause_for(const Columns *columns)
{
	const char *query = columns->text;

	if (OidIsValid(columns->table))
		return DatumGetCString(DirectFunctionCall1(regclassout, ObjectIdGetDatum(columns->table)));

	bool fits = strlen(query) <= MAX_QUERY_IN_HINT && strchr(query, ';') == NULL &&
	            strstr(query, "--") == NULL;

	return psprintf("(%s) AS t", fits ? query : "...");
}
