/* Works out the shape of `edges` from its column names. */
#include "pg/server.h"

#include "pg/edge_reader.h"

static int
column_named(const Source *source, const char *name)
{
	return find_column(source->names, name, source->argument.name);
}

static Field
select_required(Source *source, const char *name)
{
	int column = column_named(source, name);

	if (column == NO_COLUMN)
		ereport(
			ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
			errmsg("\"%s\" has no column \"%s\"", source->argument.name, name),
			errdetail("Its columns are: %s.", list_columns(source->names)),
			errhint(
				"A graph needs source and target. A hypergraph needs members, or edge and vertex. Rename columns in a query, as in 'SELECT a AS source, b AS target FROM t'."));
	return source_select(source, column);
}

static Field
select_number(Source *source, const char *name)
{
	Field field = source_select(source, column_named(source, name));

	if (field.index != NO_COLUMN && !is_number_type(field.type))
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
		        errmsg("%s has type %s, which is not a number type", field.description,
		               format_type_be(field.type)),
		        errhint("Cast it to numeric in a query."));
	return field;
}

static EdgeShape
find_shape(const Source *source)
{
	bool has_source = column_named(source, "source") != NO_COLUMN;
	bool has_target = column_named(source, "target") != NO_COLUMN;

	if (has_source && has_target)
		return SHAPE_GRAPH;
	if (column_named(source, "members") != NO_COLUMN)
		return SHAPE_MEMBERS;

	int pin_columns =
		(column_named(source, "edge") != NO_COLUMN) + (column_named(source, "vertex") != NO_COLUMN);

	return pin_columns > has_source + has_target ? SHAPE_PINS : SHAPE_GRAPH;
}

static void
select_ends(EdgeSource *edges)
{
	static const char *const names[][2] = {[SHAPE_GRAPH] = {"source", "target"},
	                                       [SHAPE_MEMBERS] = {"members"},
	                                       [SHAPE_PINS] = {"vertex", "edge"}};
	Field *ends = edges->ends;

	for (int i = 0; i < 2 && names[edges->shape][i] != NULL; i++)
		ends[i] = select_required(edges->source, names[edges->shape][i]);
	edges->id_type = ends[0].type;
	edges->id_description = ends[0].description;
	if (edges->shape == SHAPE_GRAPH)
		edges->id_type =
			common_id_type(ends[0].type, ends[0].description, ends[1].type, ends[1].description);
	if (edges->shape != SHAPE_MEMBERS)
		return;
	edges->id_type = get_element_type(ends[0].type);
	if (!OidIsValid(edges->id_type))
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
		        errmsg("%s has type %s, which is not an array type", ends[0].description,
		               format_type_be(ends[0].type)),
		        errhint("For a row a pin, name the columns edge and vertex."));
	edges->id_type = getBaseType(edges->id_type);
}

/* A number that is left unread may well be a weight under another name. */
static void
mention_unread_number(const Source *source)
{
	for (int column = 0; column < source->columns->natts; column++)
	{
		Form_pg_attribute attribute = TupleDescAttr(source->columns, column);
		const char *name = NameStr(attribute->attname);

		if (attribute->attisdropped || list_member_int(source->selected, column) ||
		    pg_strcasecmp(name, "id") == 0 || !is_number_type(getBaseType(attribute->atttypid)))
			continue;
		ereport(
			NOTICE,
			errmsg(
				"\"%s\" has no weight column, so each edge weighs 1 and column \"%s\" is not read",
				source->argument.name, name),
			errhint("To use it, pass a query that selects %s AS weight.", quote_identifier(name)));
		return;
	}
}

EdgeSource *
edge_source_open(const char *argument_name, const char *text, EdgeOptions options)
{
	EdgeSource *edges = palloc(sizeof(EdgeSource));
	Source *source = source_open(argument_name, text);
	Field none = source_select(source, NO_COLUMN);
	bool has_weight = column_named(source, "weight") != NO_COLUMN;

	*edges = (EdgeSource){.source = source,
	                      .shape = find_shape(source),
	                      .ends = {none, none},
	                      .weight = none,
	                      .reverse_cost = none,
	                      .label = none,
	                      .max_vertices = INT_MAX};
	select_ends(edges);
	edges->pgrouting =
		edges->shape == SHAPE_GRAPH && !has_weight && column_named(source, "cost") != NO_COLUMN;
	if (edges->pgrouting)
	{
		edges->weight = select_number(source, "cost");
		edges->reverse_cost = select_number(source, "reverse_cost");
	}
	else if (options != EDGES_WITHOUT_WEIGHTS)
	{
		edges->weight = select_number(source, "weight");
		if (!has_weight)
			mention_unread_number(source);
	}
	if (options == EDGES_WITH_LABELS && edges->shape != SHAPE_PINS)
		edges->label = source_select(source, column_named(source, "id"));
	return edges;
}

void
edge_source_require_graph(const EdgeSource *edges, const char *function)
{
	if (edges->shape != SHAPE_GRAPH)
		ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
		        errmsg("%s takes a graph, and \"edges\" is a hypergraph", function),
		        errhint("A graph has the columns source and target."));
}
