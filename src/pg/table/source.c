/* Opens and scans the table or query behind `edges` or `samples`. */
#include "pg/server.h"

#include "access/relation.h"
#include "utils/rel.h"

#include "pg/table/leaves.h"
#include "pg/table/source.h"
#include "pg/type/spelling.h"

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
	source->descriptor = CreateTupleDescCopy(RelationGetDescr(relation));
	source->columns.table = RelationGetRelid(relation);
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
		source->descriptor = query_columns(source->plan);
		source->columns.targets = query_targets(source->plan);
		argument_leave(&scope);
	}
	source->columns.argument_name = argument_name;
	source->columns.text = text;
	for (int i = 0; i < source->descriptor->natts; i++)
	{
		Form_pg_attribute column = TupleDescAttr(source->descriptor, i);

		source->columns.names =
			lappend(source->columns.names,
		            makeString(column->attisdropped ? "" : NameStr(column->attname)));
	}
	return source;
}

Oid
source_column_type(const Source *source, int column)
{
	Form_pg_attribute attribute = TupleDescAttr(source->descriptor, column);

	return attribute->attisdropped ? InvalidOid : getBaseType(attribute->atttypid);
}

Field
source_select(Source *source, int column)
{
	if (column == NO_COLUMN)
		return (Field){.index = NO_COLUMN, .column = NO_COLUMN};

	Oid type = source_column_type(source, column);

	source->selected = lappend_int(source->selected, column);
	return (Field){.index = OidIsValid(source->columns.table) ? list_length(source->selected) - 1
	                                                          : column,
	               .column = column,
	               .type = type,
	               .collation = TupleDescAttr(source->descriptor, column)->attcollation,
	               .is_text = is_text_type(type),
	               .name = column_name(&source->columns, column),
	               .description = describe_column(&source->columns, column)};
}

static char *
selection_query(const Source *source)
{
	Oid table = source->columns.table;
	StringInfoData query;
	ListCell *cell;

	initStringInfo(&query);
	appendStringInfoString(&query, "SELECT");
	foreach (cell, source->selected)
		appendStringInfo(&query, "%s %s", foreach_current_index(cell) > 0 ? "," : "",
		                 quote_identifier(column_name(&source->columns, lfirst_int(cell))));
	appendStringInfo(&query, " FROM %s",
	                 quote_qualified_identifier(get_namespace_name(get_rel_namespace(table)),
	                                            get_rel_name(table)));
	return query.data;
}

void
source_check_privileges(const Source *source)
{
	query_run_prepared(query_prepare(psprintf("%s WHERE false", selection_query(source))), NULL,
	                   NULL);
}

void
source_restrict(Source *source, List *leaves)
{
	source->is_restricted = true;
	source->leaves = leaves;
}

static void
scan_leaf(const Source *source, Oid leaf, RowHandler handler, void *context)
{
	List *columns = NIL;
	ListCell *cell;

	foreach (cell, source->selected)
		columns =
			lappend(columns, leaf_column(leaf, column_name(&source->columns, lfirst_int(cell))));
	query_run_unchecked(query_create(leaf_parser(leaf), columns), source->argument.text, handler,
	                    context);
}

void
source_scan(Source *source, RowHandler handler, void *context)
{
	ListCell *cell;

	foreach (cell, source->leaves)
		scan_leaf(source, lfirst_oid(cell), handler, context);
	if (source->is_restricted)
		return;
	if (OidIsValid(source->columns.table))
		source->plan = query_prepare(selection_query(source));
	query_run_prepared(source->plan, handler, context);
}
