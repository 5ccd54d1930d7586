/* Works out the shape of `edges` from its columns, and chooses those to read. */
#include "pg/server.h"

#include "pg/input/edge_source.h"
#include "pg/input/weight_reader.h"

static const char *const end_roles[][2] = {[SHAPE_GRAPH] = {"source", "target"},
                                           [SHAPE_MEMBERS] = {"members"},
                                           [SHAPE_PINS] = {"vertex", "edge"}};

static bool
has_column(const Source *source, const char *name)
{
	return find_column(&source->columns, name) != NO_COLUMN;
}

static Field
select_as(Source *source, int column, const char *role)
{
	if (column != NO_COLUMN)
		note_column(&source->columns, column, role);
	return source_select(source, column);
}

static Field
select_weight(Source *source, const char *name)
{
	Field field = select_as(source, find_column(&source->columns, name), name);

	require_weight_type(&field);
	return field;
}

static EdgeShape
find_shape(const Source *source)
{
	int graph_columns = has_column(source, "source") + has_column(source, "target");

	if (graph_columns == 2)
		return SHAPE_GRAPH;
	if (has_column(source, "members"))
		return SHAPE_MEMBERS;
	return has_column(source, "edge") + has_column(source, "vertex") > graph_columns ? SHAPE_PINS
	                                                                                 : SHAPE_GRAPH;
}

/* A lone column named edge or vertex may be one of a graph's spare columns. */
static void
find_ends(EdgeSource *edges, int *ends)
{
	const Source *source = edges->source;

	for (int end = 0; end < 2 && end_roles[edges->shape][end] != NULL; end++)
		ends[end] = find_column(&source->columns, end_roles[edges->shape][end]);
	if (edges->shape == SHAPE_PINS && Min(ends[0], ends[1]) == NO_COLUMN)
	{
		if (column_count(&source->columns) <= 2)
			ereport(
				ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
				errmsg("\"%s\" has no column \"%s\"", source->argument.name,
			           end_roles[SHAPE_PINS][ends[0] != NO_COLUMN]),
				errdetail("Its columns are: %s.", list_columns(&source->columns)),
				errhint(
					"A hypergraph with a row a pin needs edge and vertex. Rename columns in a query."));
		edges->shape = SHAPE_GRAPH;
	}
	if (edges->shape == SHAPE_GRAPH)
		find_graph_ends(source, ends);
}

static void
select_ends(EdgeSource *edges)
{
	int columns[] = {NO_COLUMN, NO_COLUMN};
	Field *ends = edges->ends;

	find_ends(edges, columns);
	for (int end = 0; end < 2; end++)
		ends[end] = select_as(edges->source, columns[end], end_roles[edges->shape][end]);
	edges->id_type = field_id_type(&ends[0]);
	if (edges->shape == SHAPE_GRAPH)
		edges->id_type = common_id_type(edges->id_type, field_id_type(&ends[1]));
	if (edges->shape != SHAPE_MEMBERS)
		return;
	if (!type_is_array(ends[0].type))
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
		        errmsg("%s has type %s, which is not an array type", ends[0].description,
		               format_type_be(ends[0].type)),
		        errhint("For a row a pin, name the columns edge and vertex."));
	edges->id_type.type = getBaseType(get_element_type(ends[0].type));
}

/* A primary key is only taken if it is the ends' own table's, and the caller may read it. */
static int
label_column(const EdgeSource *edges)
{
	const Columns *columns = &edges->source->columns;
	int label = find_column(columns, "id");

	for (int column = 0; label == NO_COLUMN && column < column_count(columns); column++)
		if (column_is_primary_key(columns, column) && column_is_readable(columns, column) &&
		    column_origin(columns, column).table ==
		        column_origin(columns, edges->ends[0].column).table)
			label = column;
	return label;
}

static char *
query_with_weight(const EdgeSource *edges, int weight)
{
	int ends[] = {edges->ends[0].column, edges->ends[1].column};

	return renaming_query(&edges->source->columns, ends, end_roles[edges->shape], weight);
}

/* The hint takes the first number, if there is one: text is more often a name. */
static void
mention_unread_columns(const EdgeSource *edges)
{
	const Source *source = edges->source;
	StringInfoData names;
	int likeliest = NO_COLUMN;
	int count = 0;

	initStringInfo(&names);
	for (int column = 0; column < column_count(&source->columns); column++)
	{
		if (!could_be_weight(source, column))
			continue;
		appendStringInfo(&names, "%s\"%s\"", count++ > 0 ? ", " : "",
		                 column_name(&source->columns, column));
		if (likeliest == NO_COLUMN || (!is_number_type(source_column_type(source, likeliest)) &&
		                               is_number_type(source_column_type(source, column))))
			likeliest = column;
	}
	if (count > 0 && edges->use == EDGES_AS_ARCS)
		ereport(
			NOTICE,
			errmsg_plural("\"%s\" has no capacity column, and column %s is not read",
		                  "\"%s\" has no capacity column, and columns %s are not read", count,
		                  source->argument.name, names.data),
			errhint("To use one, pass a query such as %s.", query_with_weight(edges, likeliest)));
	else if (count > 0)
		ereport(
			NOTICE,
			errmsg_plural(
				"\"%s\" has no weight column, so each edge weighs 1 and column %s is not read",
				"\"%s\" has no weight column, so each edge weighs 1 and columns %s are not read",
				count, source->argument.name, names.data),
			errhint("To use one, pass a query such as %s.", query_with_weight(edges, likeliest)));
}

static void
mention_capacity(const EdgeSource *edges)
{
	int capacity = find_column(&edges->source->columns, "capacity");

	if (capacity != NO_COLUMN)
		ereport(NOTICE,
		        errmsg("%s is read as the weight, and \"%s\" is not read",
		               edges->weight.description, column_name(&edges->source->columns, capacity)),
		        errhint("To cut by capacity, pass %s.", query_with_weight(edges, capacity)));
}

static void
select_weights(EdgeSource *edges)
{
	Source *source = edges->source;
	bool has_weight = has_column(source, "weight");
	bool has_capacity = edges->use == EDGES_AS_ARCS && has_column(source, "capacity");

	edges->pgrouting =
		has_capacity || (edges->shape == SHAPE_GRAPH && !has_weight && has_column(source, "cost"));
	if (has_capacity)
	{
		edges->weight = select_weight(source, "capacity");
		edges->reverse_cost = select_weight(source, "reverse_capacity");
	}
	else if (edges->pgrouting)
	{
		edges->weight = select_weight(source, "cost");
		edges->reverse_cost = select_weight(source, "reverse_cost");
		if (edges->use == EDGES_PLAIN || edges->use == EDGES_WITH_LABELS)
			mention_capacity(edges);
		if (edges->use == EDGES_AS_ARCS)
			ereport(NOTICE, errmsg("%s is read as the capacity", edges->weight.description),
			        errhint("If it is a length or a time, select a column named capacity."));
	}
	else if (edges->use != EDGES_WITHOUT_WEIGHTS)
	{
		edges->weight = select_weight(source, "weight");
		if (!has_weight)
			mention_unread_columns(edges);
	}
}

EdgeSource *
edge_source_open(const char *argument_name, const char *text, EdgeUse use)
{
	EdgeSource *edges = palloc(sizeof(EdgeSource));
	Source *source = source_open(argument_name, text);
	Field none = source_select(source, NO_COLUMN);

	*edges = (EdgeSource){.source = source,
	                      .shape = find_shape(source),
	                      .use = use,
	                      .weight = none,
	                      .reverse_cost = none,
	                      .label = none,
	                      .max_vertices = INT_MAX};
	select_ends(edges);
	select_weights(edges);
	if ((use == EDGES_WITH_LABELS || use == EDGES_AS_ARCS) && edges->shape != SHAPE_PINS)
		edges->label = select_as(source, label_column(edges), "id");
	return edges;
}

EdgeSource
edge_source_of_fields(Field source, Field target, Field weight)
{
	return (EdgeSource){.ends = {source, target},
	                    .weight = weight,
	                    .reverse_cost.index = NO_COLUMN,
	                    .label.index = NO_COLUMN,
	                    .max_vertices = INT_MAX};
}

List *
edge_source_references(const EdgeSource *edges)
{
	const Columns *columns = &edges->source->columns;
	List *references = column_references(columns, edges->ends[0].column);

	return edges->shape == SHAPE_GRAPH
	           ? list_concat(references, column_references(columns, edges->ends[1].column))
	           : references;
}

void
edge_source_require_graph(const EdgeSource *edges, const char *function)
{
	if (edges->shape != SHAPE_GRAPH)
		ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
		        errmsg("%s takes a graph, and \"edges\" is a hypergraph", function),
		        errhint("A graph has the columns source and target."));
}
