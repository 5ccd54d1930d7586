/*
 * Reads `vertices` in one query: the id, and each expression that a constraint, cost
 * or budget needs. Only columns that the expressions name are read from a table.
 */
#include "pg/server.h"

#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "parser/parse_clause.h"
#include "parser/parse_coerce.h"
#include "parser/parse_collate.h"
#include "parser/parse_param.h"
#include "parser/parse_relation.h"
#include "parser/parser.h"

#include "core/union_find.h"
#include "pg/source.h"
#include "pg/vertices.h"

#define ENDPOINTS_QUERY "SELECT pg_catalog.unnest($1) AS id"

typedef struct Reader
{
	Vertices *vertices;
	IdReader id;
} Reader;

static void
analyze_from(Vertices *vertices, const Argument *argument, Node *relation)
{
	ParseState *parser = vertices->parser;
	ErrorContextCallback scope;

	if (!IsA(relation, RangeVar))
	{
		RangeSubselect *subquery = makeNode(RangeSubselect);

		subquery->subquery = relation;
		subquery->alias = makeAlias("vertices", NIL);
		relation = (Node *) subquery;
	}
	argument_enter(&scope, argument);
	parser->p_sourcetext = argument->text;
	transformFromClause(parser, list_make1(relation));
	argument_leave(&scope);

	ParseNamespaceItem *item = linitial(parser->p_namespace);
	int column = find_column(item->p_names->colnames, "id", "vertices");

	vertices->column_names = item->p_names->colnames;
	if (column == NO_COLUMN)
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
		        errmsg("\"vertices\" has no column \"id\""),
		        errdetail("Its columns are: %s.", list_columns(vertices->column_names)),
		        errhint("Rename one in a query, as in 'SELECT name AS id, * FROM t'."));
	vertices->id =
		scanNSItemForColumn(parser, item, 0, strVal(list_nth(vertices->column_names, column)), -1);
}

Vertices *
vertices_open(const char *text)
{
	Vertices *vertices = palloc(sizeof(Vertices));

	*vertices = (Vertices){
		.argument = {"vertices", text}, .parser = make_parsestate(NULL), .max_count = INT_MAX};
	if (text != NULL)
		analyze_from(vertices, &vertices->argument, argument_parse_relation(&vertices->argument));
	return vertices;
}

Oid
vertices_id_type(const Vertices *vertices)
{
	return exprType(vertices->id);
}

Attribute *
vertices_want(Vertices *vertices, const Argument *argument, Node *raw, const char *role,
              const Attribute *filter)
{
	Attribute *attribute = palloc(sizeof(Attribute));

	*attribute = (Attribute){.argument = argument, .raw = raw, .role = role, .filter = filter};
	vertices->attributes = lappend(vertices->attributes, attribute);
	return attribute;
}

/* As in an aggregate, a row that fails the filter must not raise the argument's errors. */
static Node *
only_where(const Node *condition, Node *expression)
{
	CaseExpr *choice = makeNode(CaseExpr);
	CaseWhen *when = makeNode(CaseWhen);

	when->expr = (Expr *) copyObject(condition);
	when->result = (Expr *) expression;
	choice->casetype = exprType(expression);
	choice->args = list_make1(when);
	choice->defresult = (Expr *) makeNullConst(choice->casetype, -1, exprCollation(expression));
	choice->location = when->location = -1;
	return (Node *) choice;
}

static void
analyze_attribute(Vertices *vertices, Attribute *attribute)
{
	const char *hint =
		vertices_are_listed(vertices)
			? psprintf("The columns of \"vertices\" are: %s.", list_columns(vertices->column_names))
			: "Without the \"vertices\" argument, id is a vertex's only column.";
	Node *expression =
		argument_analyze(attribute->argument, vertices->parser, attribute->raw, hint);

	if (exprType(expression) == UNKNOWNOID)
		expression = cast_expression(expression, TEXTOID, COERCION_IMPLICIT);
	assign_expr_collations(vertices->parser, expression);
	attribute->type = getBaseType(exprType(expression));
	attribute->collation = exprCollation(expression);
	get_typlenbyval(attribute->type, &attribute->length, &attribute->by_value);
	if (attribute->is_filter)
	{
		attribute_require_boolean(attribute);
		expression = coerce_to_boolean(vertices->parser, expression, "FILTER");
	}
	attribute->expression = attribute->filter != NULL
	                            ? only_where(attribute->filter->expression, expression)
	                            : expression;
}

static void
read_listed_id(const Reader *reader, Datum value, bool is_null)
{
	const Vertices *vertices = reader->vertices;

	if (is_null)
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
		        errmsg("%s is null", VERTEX_ID_DESCRIPTION),
		        errhint("Leave such rows out with a WHERE clause."));

	int number = id_read(&reader->id, value);

	if (number != vertices->count)
		ereport(ERROR, errcode(ERRCODE_UNIQUE_VIOLATION),
		        errmsg("%s holds %s more than once", VERTEX_ID_DESCRIPTION,
		               ids_text(vertices->ids, number)),
		        errhint("Give each vertex one row, with DISTINCT ON or GROUP BY if need be."));
	vertices->ids->nlisted++;
	if (number == vertices->max_count)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
		        errmsg("\"vertices\" has more than %d rows, which is this function's limit",
		               vertices->max_count));
}

static void
read_vertex(void *context, const Datum *values, const bool *nulls)
{
	const Reader *reader = context;
	Vertices *vertices = reader->vertices;
	int vertex = vertices->count;
	ListCell *cell;

	if (vertices_are_listed(vertices))
		read_listed_id(reader, values[0], nulls[0]);
	foreach (cell, vertices->attributes)
	{
		Attribute *attribute = lfirst(cell);
		int column = foreach_current_index(cell) + 1;

		if (nulls[column] && !attribute->is_filter && attribute_applies(attribute, vertex))
			attribute_reject_value(
				attribute, vertices, vertex, "null",
				"Supply a default with coalesce(), or skip such vertices with FILTER (WHERE ...).");
		RESERVE(attribute->values, attribute->capacity, vertex + 1);
		attribute->values[vertex] =
			nulls[column] ? 0 : keep_datum(values[column], attribute->by_value, attribute->length);
	}
	vertices->count++;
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
	setup_parse_fixed_parameters(vertices->parser, &parameters->params[0].ptype, 1);
	analyze_from(vertices, &argument, argument_parse_relation(&argument));
	vertices->parser->p_paramref_hook = NULL;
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
		reader.id = id_reader(ids, vertices_id_type(vertices), VERTEX_ID_DESCRIPTION);
	else if (vertices->attributes != NIL)
		parameters = offer_endpoints(vertices);
	else
	{
		vertices->count = ids->count;
		return;
	}

	List *expressions = list_make1(vertices->id);

	foreach (cell, vertices->attributes)
	{
		analyze_attribute(vertices, lfirst(cell));
		expressions = lappend(expressions, ((Attribute *) lfirst(cell))->expression);
	}
	query_run(query_create(vertices->parser, expressions),
	          vertices_are_listed(vertices) ? vertices->argument.text : ENDPOINTS_QUERY, parameters,
	          read_vertex, &reader);
}

void
vertices_sort(Vertices *vertices)
{
	const Ids *unsorted = vertices->ids;
	int *order = identity_array(vertices->count);
	ListCell *cell;

	ids_sort(unsorted, order, vertices->count);
	vertices->ids = ids_create(unsorted->type, InvalidOid, VERTEX_ID_DESCRIPTION);
	for (int vertex = 0; vertex < vertices->count; vertex++)
		ids_add(vertices->ids, ids_datum(unsorted, order[vertex]));
	foreach (cell, vertices->attributes)
	{
		Attribute *attribute = lfirst(cell);
		const Datum *values = attribute->values;

		attribute->values = NEW_ARRAY(Datum, vertices->count);
		for (int vertex = 0; vertex < vertices->count; vertex++)
			attribute->values[vertex] = values[order[vertex]];
	}
}
