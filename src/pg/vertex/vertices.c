/*
 * Reads `vertices` in one query: the id, and each expression that a constraint, cost
 * or budget needs. Only columns that the expressions name are read from a table.
 */
#include "pg/server.h"

#include "executor/executor.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "parser/parse_clause.h"
#include "parser/parse_coerce.h"
#include "parser/parse_relation.h"
#include "parser/parser.h"

#include "base/container/union_find.h"
#include "pg/query/collation.h"
#include "pg/query/query.h"
#include "pg/runtime/run.h"
#include "pg/vertex/pair_guard.h"
#include "pg/vertex/vertices.h"

#define ENDPOINTS_QUERY "SELECT pg_catalog.unnest($1) AS id"

typedef struct Reader
{
	Vertices *vertices;
	IdReader id;
	int ncolumns; /* before the count of the rows, if the query has that */
} Reader;

/* A parameter that the caller writes has a positive number. */
static Node *
resolve_constant(ParseState *parser, ParamRef *reference)
{
	const Vertices *vertices = parser->p_ref_hook_state;

	return reference->number < 0 ? list_nth(vertices->constants, -reference->number - 1) : NULL;
}

Node *
vertices_constant(Vertices *vertices, Const *constant)
{
	ParamRef *reference = makeNode(ParamRef);

	vertices->constants = lappend(vertices->constants, constant);
	reference->number = -list_length(vertices->constants);
	reference->location = -1;
	return (Node *) reference;
}

static void
analyze_from(Vertices *vertices, const Argument *argument, const char *alias, List *references)
{
	ParseState *parser = vertices->parser;
	Node *relation = argument_parse_relation(argument);
	ErrorContextCallback scope;

	if (!IsA(relation, RangeVar))
	{
		RangeSubselect *subquery = makeNode(RangeSubselect);

		subquery->subquery = relation;
		subquery->alias = makeAlias(alias != NULL ? alias : "vertices", NIL);
		relation = (Node *) subquery;
	}
	else if (alias != NULL)
		((RangeVar *) relation)->alias = makeAlias(alias, NIL);
	argument_enter(&scope, argument);
	parser->p_sourcetext = argument->text;
	transformFromClause(parser, list_make1(relation));
	argument_leave(&scope);

	const ParseNamespaceItem *item = linitial(parser->p_namespace);
	const RangeTblEntry *entry = item->p_rte;
	Columns *columns = &vertices->columns;

	*columns = (Columns){argument->name, argument->text, item->p_names->colnames, entry->relid,
	                     entry->subquery != NULL ? entry->subquery->targetList : NIL};

	int key = find_vertex_key(columns, references);

	note_column(columns, key, "id");
	vertices->id = column_reference(parser, key, 0, -1);
	vertices->id_type = column_id_type(getBaseType(exprType(vertices->id)),
	                                   exprCollation(vertices->id), describe_column(columns, key));
	parser->p_paramref_hook = resolve_constant;
	parser->p_ref_hook_state = vertices;
	resolve_names_loosely(parser);
}

static Vertices *
open_rows(const char *name, const char *noun, const char *text, const char *alias, List *references)
{
	Vertices *vertices = palloc(sizeof(Vertices));

	*vertices = (Vertices){{name, text}, noun, make_parsestate(NULL), .max_count = INT_MAX};
	if (text != NULL)
		analyze_from(vertices, &vertices->argument, alias, references);
	return vertices;
}

Vertices *
vertices_open(const char *text, List *references)
{
	return open_rows("vertices", "vertex", text, NULL, references);
}

Vertices *
vertices_open_parts(const char *text, List *references)
{
	return open_rows("parts", "part", text, PARTS_ALIAS, references);
}

List *
vertices_references(const Vertices *vertices, const Attribute *attribute)
{
	if (attribute == NULL || !vertices_are_listed(vertices) || !IsA(attribute->raw, ColumnRef))
		return NIL;

	Node *name = llast(((ColumnRef *) attribute->raw)->fields);
	int column = IsA(name, String) ? find_column(&vertices->columns, strVal(name)) : NO_COLUMN;

	return column != NO_COLUMN ? column_references(&vertices->columns, column) : NIL;
}

bool
vertices_are_named(const Vertices *vertices, const char *name)
{
	return vertices_are_listed(vertices) &&
	       refnameNamespaceItem(vertices->parser, NULL, name, -1, NULL) != NULL;
}

Attribute *
vertices_want(Vertices *vertices, const Argument *argument, Node *raw, const char *role,
              Attribute *filter)
{
	Attribute *attribute = palloc(sizeof(Attribute));

	*attribute = (Attribute){
		.argument = argument, .raw = raw, .role = role, .filter = filter, .noun = vertices->noun};
	vertices->attributes = lappend(vertices->attributes, attribute);
	if (filter != NULL)
		filter->filtered = lappend(filter->filtered, attribute);
	return attribute;
}

/*
 * A filter and the attributes that it guards are one column, CASE WHEN filter THEN ROW(...) END.
 * So, as in an aggregate, it is evaluated once, and a row that fails it raises no other error.
 */
static Node *
column_for(const Attribute *attribute)
{
	CaseExpr *choice = makeNode(CaseExpr);
	CaseWhen *when = makeNode(CaseWhen);
	RowExpr *row = makeNode(RowExpr);
	ListCell *cell;

	if (attribute->filtered == NIL)
		return attribute->expression;
	foreach (cell, attribute->filtered)
	{
		row->args = lappend(row->args, ((Attribute *) lfirst(cell))->expression);
		row->colnames = lappend(row->colnames, makeString("operand"));
	}
	row->row_typeid = choice->casetype = RECORDOID;
	when->expr = (Expr *) attribute->expression;
	when->result = (Expr *) row;
	choice->args = list_make1(when);
	choice->defresult = (Expr *) makeNullConst(RECORDOID, -1, InvalidOid);
	choice->location = when->location = row->location = -1;
	return (Node *) choice;
}

static Node *
presence_of(Node *expression)
{
	NullTest *test = makeNode(NullTest);

	test->arg = (Expr *) expression;
	test->nulltesttype = IS_NOT_NULL;
	test->location = -1;
	return (Node *) test;
}

static void
analyze_attribute(Vertices *vertices, Attribute *attribute)
{
	const char *hint = vertices_are_listed(vertices)
	                       ? psprintf("The columns of \"%s\" are: %s.", vertices->argument.name,
	                                  list_columns(&vertices->columns))
	                       : "Without the \"vertices\" argument, id is a vertex's only column.";

	vertices->analyzed = attribute;

	Node *expression =
		argument_analyze(attribute->argument, vertices->parser, attribute->raw, hint);

	if (exprType(expression) == UNKNOWNOID)
		expression = cast_expression(expression, TEXTOID, COERCION_IMPLICIT);
	if (attribute->is_presence)
		expression = presence_of(expression);
	attribute->says_collate = has_explicit_collation(vertices->parser, expression);
	attribute->type = getBaseType(exprType(expression));
	attribute->collation = collation_for_equality(expression);
	get_typlenbyval(attribute->type, &attribute->length, &attribute->by_value);
	if (attribute->is_filter)
	{
		attribute_require_boolean(attribute);
		expression = coerce_to_boolean(vertices->parser, expression, "FILTER");
	}
	attribute->expression = attribute->is_of_pairs && vertices->nclasses > 0
	                            ? guarded_by_count(expression, vertices->nclasses)
	                            : expression;
}

static void
read_listed_id(const Reader *reader, Datum value, bool is_null)
{
	const Vertices *vertices = reader->vertices;

	if (is_null)
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
		        errmsg("%s is null", vertices->id_type.description),
		        errhint("Leave such rows out with a WHERE clause."));

	int number = id_read(&reader->id, value);

	if (number != vertices->count)
		ereport(ERROR, errcode(ERRCODE_UNIQUE_VIOLATION),
		        errmsg("%s holds %s more than once", vertices->id_type.description,
		               ids_text(vertices->ids, number)),
		        errhint("Give each %s one row, with DISTINCT ON or GROUP BY if need be.",
		                vertices->noun));
	vertices->ids->nlisted++;
	if (number == vertices->max_count)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
		        errmsg("\"vertices\" has more than %d rows, which is this function's limit",
		               vertices->max_count));
}

static void
keep_attribute(const Vertices *vertices, Attribute *attribute, Datum value, bool is_null)
{
	int vertex = attribute->count++;

	attribute->ids = vertices->ids;
	if (attribute->skips_nulls)
	{
		RESERVE(attribute->nulls, attribute->null_capacity, vertex + 1);
		attribute->nulls[vertex] = is_null;
	}
	if (is_null && !attribute->is_filter && attribute_applies(attribute, vertex))
		attribute_reject_value(
			attribute, vertex, "null",
			strcmp(attribute->role, attribute->argument->name) == 0 || attribute->has_no_filter ||
					strcmp(vertices->noun, "part") == 0
				? "Supply a default with coalesce()."
				: "Supply a default with coalesce(), or skip such vertices with FILTER (WHERE ...).");
	if (!attribute->by_value && attribute->storage == NULL)
		attribute->storage =
			AllocSetContextCreate(current_run->context, "ssfm attribute", LASTING_CONTEXT_SIZES);
	RESERVE(attribute->values, attribute->capacity, vertex + 1);
	attribute->values[vertex] =
		is_null ? 0 : keep_datum(attribute->storage, value, attribute->by_value, attribute->length);
	if (!is_null && !attribute->by_value)
		attribute->stored_bytes +=
			(int64) GetMemoryChunkSpace(DatumGetPointer(attribute->values[vertex]));
}

static void
keep_filtered(const Vertices *vertices, Attribute *filter, Datum row, bool left_out)
{
	ListCell *cell;

	keep_attribute(vertices, filter, BoolGetDatum(true), left_out);
	foreach (cell, filter->filtered)
	{
		bool is_null = true;
		Datum value =
			left_out ? 0
					 : GetAttributeByNum(DatumGetHeapTupleHeader(row),
		                                 (AttrNumber) (foreach_current_index(cell) + 1), &is_null);

		keep_attribute(vertices, lfirst(cell), value, is_null);
	}
}

static void
read_vertex(void *context, const Datum *values, const bool *nulls)
{
	const Reader *reader = context;
	Vertices *vertices = reader->vertices;
	int column = 0;
	ListCell *cell;

	if (vertices->nclasses > 0 && vertices->count == 0)
		require_few_pairs(DatumGetInt64(values[reader->ncolumns]), vertices->nclasses);
	if (vertices_are_listed(vertices))
		read_listed_id(reader, values[0], nulls[0]);
	foreach (cell, vertices->attributes)
	{
		Attribute *attribute = lfirst(cell);

		if (attribute->filter != NULL)
			continue;
		column++;
		if (attribute->filtered != NIL)
			keep_filtered(vertices, attribute, values[column], nulls[column]);
		else
			keep_attribute(vertices, attribute, values[column], nulls[column]);
	}
	vertices->count++;
}

static Node *
endpoints_parameter(ParseState *parser, ParamRef *reference)
{
	const Ids *ids = parser->p_ref_hook_state;

	return formula_argument(1, ids_array_type(ids), ids->id_type.collation);
}

/* Offers the endpoints as a table, whose rows come in the order of their numbers. */
static ParamListInfo
offer_endpoints(Vertices *vertices)
{
	static const Argument argument = {"vertices", ENDPOINTS_QUERY};
	ParamListInfo parameters = makeParamList(1);
	int *all = identity_array(vertices->ids->count);

	parameters->params[0] =
		(ParamExternData){.ptype = ids_array_type(vertices->ids),
	                      .value = ids_array(vertices->ids, all, vertices->ids->count)};
	host_free(all);
	vertices->parser->p_paramref_hook = endpoints_parameter;
	vertices->parser->p_ref_hook_state = vertices->ids;
	analyze_from(vertices, &argument, NULL, NIL);
	return parameters;
}

void
vertices_read(Vertices *vertices, Ids *ids)
{
	Reader reader = {.vertices = vertices};
	ParamListInfo parameters = NULL;
	ListCell *cell;

	vertices->ids = ids;
	if (vertices_are_listed(vertices))
		reader.id = id_reader(ids, vertices->id_type.type, vertices->id_type.description);
	else if (vertices->attributes != NIL)
		parameters = offer_endpoints(vertices);
	else
	{
		vertices->count = ids->count;
		return;
	}

	List *expressions = list_make1(vertices->id);

	foreach (cell, vertices->attributes)
		analyze_attribute(vertices, lfirst(cell));
	foreach (cell, vertices->attributes)
		if (((Attribute *) lfirst(cell))->filter == NULL)
			expressions = lappend(expressions, column_for(lfirst(cell)));
	reader.ncolumns = list_length(expressions);

	Query *query =
		query_create(vertices->parser,
	                 vertices->nclasses > 0 ? lappend(expressions, count_of_rows()) : expressions);

	if (vertices->nclasses > 0)
		add_window_for_count(query);
	query_run(query, vertices_are_listed(vertices) ? vertices->argument.text : ENDPOINTS_QUERY,
	          parameters, read_vertex, &reader);
	if (parameters != NULL)
		pfree(DatumGetPointer(parameters->params[0].value));
}

void
vertices_sort(Vertices *vertices)
{
	const Ids *unsorted = vertices->ids;
	int *order = identity_array(vertices->count);
	ListCell *cell;

	ids_sort(unsorted, order, vertices->count);
	vertices->ids = ids_create(unsorted->id_type);
	for (int vertex = 0; vertex < vertices->count; vertex++)
		ids_add(vertices->ids, ids_datum(unsorted, order[vertex]));
	vertices->ids->nlisted = unsorted->nlisted;
	foreach (cell, vertices->attributes)
	{
		Attribute *attribute = lfirst(cell);
		const Datum *values = attribute->values;
		const bool *nulls = attribute->nulls;

		attribute->ids = vertices->ids;
		attribute->values = NEW_ARRAY(Datum, vertices->count);
		for (int vertex = 0; vertex < vertices->count; vertex++)
			attribute->values[vertex] = values[order[vertex]];
		attribute->nulls = nulls != NULL ? NEW_ARRAY(bool, vertices->count) : NULL;
		for (int vertex = 0; nulls != NULL && vertex < vertices->count; vertex++)
			attribute->nulls[vertex] = nulls[order[vertex]];
	}
}
