/* What the rows of every shape of `edges` have in common. */
#include "pg/server.h"

#include "catalog/pg_collation.h"

#include "pg/input/edge_rows.h"

void
reject_null_end(const Ids *ids, const char *what, int other_end)
{
	ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
	        other_end < 0 ? errmsg("%s is null", what)
	                      : errmsg("%s is null in the row for %s", what, ids_text(ids, other_end)),
	        errhint("Leave such rows out with a WHERE clause."));
}

bool
field_is_blank(const Field *field, const Datum *values, const bool *nulls)
{
	return field->index == NO_COLUMN || nulls[field->index] ||
	       (field->is_text && spelling_trimmed(spelling_of(values[field->index])).length == 0);
}

bool
reader_wants_row(EdgeReader *reader, const Datum *values, const bool *nulls)
{
	const EdgeSource *edges = reader->edges;
	bool blank = field_is_blank(&edges->ends[0], values, nulls) &&
	             field_is_blank(&edges->ends[1], values, nulls) &&
	             field_is_blank(&edges->weight, values, nulls) &&
	             field_is_blank(&edges->reverse_cost, values, nulls);

	reader->nblank += blank;
	return !blank;
}

static inline int
read_end(const EdgeReader *reader, int end, const Datum *values, const bool *nulls)
{
	int index = reader->edges->ends[end].index;

	return nulls[index] ? -1 : id_read(&reader->ends[end], values[index]);
}

void
reader_read_ends(const EdgeReader *reader, const Datum *values, const bool *nulls, int *ends)
{
	const EdgeSource *edges = reader->edges;

	ends[0] = read_end(reader, 0, values, nulls);
	ends[1] = read_end(reader, 1, values, nulls);
	if ((ends[0] | ends[1]) < 0)
		reject_null_end(reader->ends[ends[0] < 0].ids, edges->ends[ends[0] >= 0].description,
		                Max(ends[0], ends[1]));
	if (reader->list->ids->count > edges->max_vertices)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
		        errmsg("the graph has more than %d vertices, which is this function's limit",
		               edges->max_vertices));
}

int
reader_read_label(const EdgeReader *reader, const Datum *values, const bool *nulls)
{
	int index = reader->edges->label.index;

	return index == NO_COLUMN || nulls[index] ? NO_LABEL : id_read(&reader->label, values[index]);
}

/* As in pgr_stoerWagner, a row with no usable cost is skipped whole. Arcs keep its vertices. */
bool
reader_read_row(EdgeReader *reader, const Datum *values, const bool *nulls, EdgeRow *row)
{
	const EdgeSource *edges = reader->edges;
	bool keeps_ends = edges->use == EDGES_AS_ARCS || edges->shape == SHAPE_PINS;

	if (!reader_wants_row(reader, values, nulls))
		return false;
	if (keeps_ends)
		reader_read_ends(reader, values, nulls, row->ends);
	row_decode(edges, values, nulls, row);
	if (!keeps_ends && !row->is_open[0] && !row->is_open[1])
	{
		reader->ndropped++;
		return false;
	}
	if (!keeps_ends)
		reader_read_ends(reader, values, nulls, row->ends);
	if (row->fault == WEIGHT_OK)
		return true;

	const char *last = ids_text(reader->ends[1].ids, row->ends[1]);

	weight_reject(row->field, values, row->fault,
	              edges->shape == SHAPE_PINS
	                  ? psprintf("edge %s", last)
	                  : psprintf("edge (%s, %s)", ids_text(reader->list->ids, row->ends[0]), last));
}

/*
 * Two ways have the length of the shorter. As capacities they add up, unless they are equal or one
 * is UNCUTTABLE, which is the only negative one.
 */
void
reader_join_directions(EdgeReader *reader, EdgeRow *row)
{
	Decimal *weights = row->weights;

	if (reader->edges->reverse_cost.index == NO_COLUMN || row->ends[0] == row->ends[1])
		return;
	if (!row->is_open[0] || !row->is_open[1])
	{
		reader->nuneven += row->is_open[0] || row->is_open[1];
		weights[0] = weights[row->is_open[1]];
		return;
	}

	int order = decimals_compare(&weights[0], &weights[1]);
	Decimal lesser = weights[order > 0];

	reader->nuneven += order != 0;
	weights[0] = order == 0 || reader->edges->use == EDGES_AS_LENGTHS || lesser.mantissa < 0
	                 ? lesser
	                 : decimal_add(&weights[0], &weights[1]);
}

/* Flattened, since calls between its steps slow a scan of integers. */
__attribute__((flatten)) void
reader_add_row(void *context, const Datum *values, const bool *nulls)
{
	EdgeReader *reader = context;
	Decimal weights[2];
	EdgeRow row = {weights};

	if (!reader_read_row(reader, values, nulls, &row))
		return;
	reader_join_directions(reader, &row);
	edge_list_add(reader->list, row.ends[0], row.ends[1], &weights[0],
	              reader_read_label(reader, values, nulls));
}

/* A label is only shown, so one that cannot be sorted is kept as its text. */
static IdReader
label_reader(const Field *field)
{
	if (type_can_be_sorted(field->type) && field->type != RECORDOID)
		return id_reader(ids_create((IdType){field->type, C_COLLATION_OID, field->description}),
		                 field->type, field->description);

	Node *label = formula_argument(1, field->type, field->collation);

	return (IdReader){ids_create((IdType){TEXTOID}), field->type,
	                  formula_create(cast_expression(label, TEXTOID, COERCION_EXPLICIT))};
}

EdgeReader
reader_start(const EdgeSource *edges, EdgeList *list)
{
	const Field *ends = edges->ends;
	EdgeReader reader = {.edges = edges, .list = list};

	reader.ends[0] =
		id_reader(list->ids, edges->shape == SHAPE_MEMBERS ? edges->id_type.type : ends[0].type,
	              ends[0].description);
	if (edges->shape == SHAPE_GRAPH)
		reader.ends[1] = id_reader(list->ids, ends[1].type, ends[1].description);
	if (edges->label.index != NO_COLUMN)
	{
		reader.label = label_reader(&edges->label);
		list->label_ids = reader.label.ids;
	}
	return reader;
}
