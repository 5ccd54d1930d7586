/* Opens and scans the table or query behind `edges` or `samples`. */
#include "pg/server.h"

#include "access/relation.h"
#include "utils/rel.h"

#include "pg/source.h"

#define MAX_COLUMNS_LISTED 20

/* The lock lasts, so the table keeps its name and columns until it is scanned. */
static void
describe_table(Source *source, const RangeVar *name)
{
	ErrorContextCallback scope;

	argument_enter(&scope, &source->argument);

	Relation relation = relation_openrv(name, AccessShareLock);

	if (strchr("rpvmf", relation->rd_rel->relkind) == NULL)
		ereport(ERROR, errcode(ERRCODE_WRONG_OBJECT_TYPE),
		        errmsg("\"%s\" is not a table or a view", RelationGetRelationName(relation)));
	source->columns = CreateTupleDescCopy(RelationGetDescr(relation));
	source->table = quote_qualified_identifier(get_namespace_name(RelationGetNamespace(relation)),
	                                           RelationGetRelationName(relation));
	relation_close(relation, NoLock);
	argument_leave(&scope);
}

Source *
source_open(const char *argument_name, const char *text)
{
	Source *source = palloc0(sizeof(Source));

	source->argument = (Argument){argument_name, text};

	Node *relation = argument_parse_relation(&source->argument);

	if (IsA(relation, RangeVar))
		describe_table(source, (RangeVar *) relation);
	else
	{
		ErrorContextCallback scope;

		argument_enter(&scope, &source->argument);
		source->plan = query_prepare(text);
		source->columns = query_columns(source->plan);
		argument_leave(&scope);
	}
	for (int i = 0; i < source->columns->natts; i++)
	{
		Form_pg_attribute column = TupleDescAttr(source->columns, i);

		source->names = lappend(source->names,
		                        makeString(column->attisdropped ? "" : NameStr(column->attname)));
	}
	return source;
}

Field
source_select(Source *source, int column)
{
	if (column == NO_COLUMN)
		return (Field){.index = NO_COLUMN};

	Form_pg_attribute attribute = TupleDescAttr(source->columns, column);
	const char *name = NameStr(attribute->attname);

	source->selected = lappend_int(source->selected, column);
	return (Field){.index = source->table != NULL ? list_length(source->selected) - 1 : column,
	               .type = getBaseType(attribute->atttypid),
	               .collation = attribute->attcollation,
	               .name = name,
	               .description = psprintf("column \"%s\" of \"%s\"", name, source->argument.name)};
}

static char *
selection_query(const Source *source)
{
	StringInfoData query;
	ListCell *cell;

	initStringInfo(&query);
	appendStringInfoString(&query, "SELECT");
	foreach (cell, source->selected)
		appendStringInfo(&query, "%s %s", foreach_current_index(cell) > 0 ? "," : "",
		                 quote_identifier(strVal(list_nth(source->names, lfirst_int(cell)))));
	appendStringInfo(&query, " FROM %s", source->table);
	return query.data;
}

void
source_scan(Source *source, RowHandler handler, void *context)
{
	if (source->table != NULL)
		source->plan = query_prepare(selection_query(source));
	query_run_prepared(source->plan, handler, context);
}

int
find_column(List *names, const char *name, const char *argument_name)
{
	int found = NO_COLUMN;

	for (int exact = 1; exact >= 0 && found == NO_COLUMN && name[0] != '\0'; exact--)
		for (int column = 0; column < list_length(names); column++)
		{
			const char *candidate = strVal(list_nth(names, column));

			if ((exact ? strcmp(candidate, name) : pg_strcasecmp(candidate, name)) != 0)
				continue;
			if (found != NO_COLUMN)
				ereport(ERROR, errcode(ERRCODE_AMBIGUOUS_COLUMN),
				        errmsg("\"%s\" has more than one column named \"%s\"", argument_name, name),
				        errhint("Pass a query that selects one of them."));
			found = column;
		}
	return found;
}

char *
list_columns(List *names)
{
	StringInfoData list;
	ListCell *cell;
	int count = 0;

	initStringInfo(&list);
	foreach (cell, names)
	{
		const char *name = strVal(lfirst(cell));

		if (name[0] != '\0' && count++ <= MAX_COLUMNS_LISTED)
			appendStringInfo(&list, "%s%s", count > 1 ? ", " : "",
			                 count > MAX_COLUMNS_LISTED ? "..." : quote_identifier(name));
	}
	return count > 0 ? list.data : "none";
}
