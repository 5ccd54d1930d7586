/* Turns the rows of `edges` into an edge list, and rejects the bad ones by name. */
#include "pg/server.h"

#include "utils/arrayaccess.h"

#include "pg/edge_reader.h"
#include "pg/id_batch.h"

#define BATCH_ROWS (ID_BATCH_SIZE / 2)

typedef struct Reader
{
	const EdgeSource *edges;
	EdgeList *list;
	IdReader ends[2];
	IdReader label;

	int16 member_length; /* of an element of `members` */
	bool member_by_value;
	char member_alignment;

	int *pins; /* one hyperedge's; with a row a pin, everyone's */
	size_t pin_capacity;
	int *edge_of_pin;
	size_t edge_capacity;
	int npins;
	DecimalList edge_weights; /* with a row a pin, by edge */
} Reader;

/* Rows of a graph whose ids are not yet numbered. */
typedef struct Batch
{
	Reader *reader;
	int nrows;
	PendingId ends[ID_BATCH_SIZE];
	Decimal weights[BATCH_ROWS];
} Batch;

char *
describe_edge(const Ids *ids, int source, int target)
{
	return psprintf("edge (%s, %s)", source < 0 ? "null" : ids_text(ids, source),
	                target < 0 ? "null" : ids_text(ids, target));
}

void
reject_null_end(const Ids *ids, const char *what, int other_end)
{
	ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
	        other_end < 0 ? errmsg("%s is null", what)
	                      : errmsg("%s is null in the row for %s", what, ids_text(ids, other_end)),
	        errhint("Leave such rows out with a WHERE clause."));
}

void
reject_weight(const char *what, const char *fault, const char *edge)
{
	bool is_null = strcmp(fault, "null") == 0;

	ereport(ERROR,
	        errcode(is_null ? ERRCODE_NULL_VALUE_NOT_ALLOWED : ERRCODE_INVALID_PARAMETER_VALUE),
	        errmsg("%s is %s for %s", what, fault, edge),
	        is_null ? errhint("Supply a default with coalesce(), or leave such rows out.")
	                : errhint("Weights must be finite and at least 0."));
}

static inline const char *
read_weight(const Field *field, const Datum *values, const bool *nulls, Decimal *weight)
{
	if (nulls[field->index])
		return "null";
	if (!is_integer_type(field->type))
		return weight_fault(decimal_read(values[field->index], field->type, weight), weight);
	*weight = (Decimal){.mantissa = integer_of(values[field->index], field->type)};
	return weight_fault(NUMBER_FINITE, weight);
}

static inline int
read_end(const Reader *reader, int end, const Datum *values, const bool *nulls)
{
	int index = reader->edges->ends[end].index;

	return nulls[index] ? -1 : id_read(&reader->ends[end], values[index]);
}

static inline void
read_ends(const Reader *reader, const Datum *values, const bool *nulls, int *ends)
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

static inline int
read_label(const Reader *reader, const Datum *values, const bool *nulls)
{
	int index = reader->edges->label.index;

	return index == NO_COLUMN || nulls[index] ? NO_LABEL : id_read(&reader->label, values[index]);
}

static void
read_graph_row(void *context, const Datum *values, const bool *nulls)
{
	const Reader *reader = context;
	const Field *field = &reader->edges->weight;
	Decimal weight;
	const char *fault =
		field->index != NO_COLUMN ? read_weight(field, values, nulls, &weight) : NULL;
	int ends[2];

	read_ends(reader, values, nulls, ends);
	if (fault != NULL)
		reject_weight(field->description, fault,
		              describe_edge(reader->list->ids, ends[0], ends[1]));
	edge_list_add(reader->list, ends[0], ends[1], field->index != NO_COLUMN ? &weight : NULL,
	              read_label(reader, values, nulls));
}

static void
flush_batch(Batch *batch)
{
	EdgeList *list = batch->reader->list;
	int pins[ID_BATCH_SIZE];

	id_batch_number(list->ids, batch->ends, 2 * batch->nrows, pins);
	edge_list_add_many(list, pins, batch->nrows,
	                   batch->reader->edges->weight.index != NO_COLUMN ? batch->weights : NULL);
	batch->nrows = 0;
}

/* Any row that is out of the ordinary goes the plain way, which also reports the bad ones. */
static void
batch_graph_row(void *context, const Datum *values, const bool *nulls)
{
	Batch *batch = context;
	const Reader *reader = batch->reader;
	const EdgeSource *edges = reader->edges;
	bool ordinary =
		edges->weight.index == NO_COLUMN ||
		(read_weight(&edges->weight, values, nulls, &batch->weights[batch->nrows]) == NULL &&
	     batch->weights[batch->nrows].longer == NULL);

	for (int end = 0; end < 2 && ordinary; end++)
		ordinary = !nulls[edges->ends[end].index] &&
		           id_batch_hold(&reader->ends[end], values[edges->ends[end].index],
		                         &batch->ends[2 * batch->nrows + end]);
	if (!ordinary || ++batch->nrows == BATCH_ROWS)
		flush_batch(batch);
	if (!ordinary)
		read_graph_row(batch->reader, values, nulls);
}

/* As in pgr_stoerWagner, a row with no usable cost is skipped whole, its vertices too. */
static void
read_pgrouting_row(void *context, const Datum *values, const bool *nulls)
{
	const Reader *reader = context;
	const Field *fields[] = {&reader->edges->weight, &reader->edges->reverse_cost};
	Decimal costs[2];
	int ncosts = 0;
	int ends[2];

	for (int i = 0; i < 2 && fields[i]->index != NO_COLUMN; i++)
	{
		const char *fault = read_weight(fields[i], values, nulls, &costs[ncosts]);

		if (fault == NULL)
			ncosts++;
		else if (strcmp(fault, "negative") != 0)
		{
			read_ends(reader, values, nulls, ends);
			reject_weight(fields[i]->description, fault,
			              describe_edge(reader->list->ids, ends[0], ends[1]));
		}
	}
	if (ncosts == 0)
		return;
	if (ncosts == 2 && decimals_compare(&costs[0], &costs[1]) != 0)
		costs[0] = decimal_add(&costs[0], &costs[1]);
	read_ends(reader, values, nulls, ends);
	edge_list_add(reader->list, ends[0], ends[1], &costs[0], read_label(reader, values, nulls));
}

static void
read_graph(Reader *reader)
{
	const EdgeSource *edges = reader->edges;
	Batch batch;

	reader->ends[1] = id_reader(reader->list->ids, edges->ends[1].type, edges->ends[1].description);
	if (edges->pgrouting)
		source_scan(edges->source, read_pgrouting_row, reader);
	else if (reader->list->cut_only || edges->max_vertices < INT_MAX ||
	         !id_reader_can_batch(&reader->ends[0]) || !id_reader_can_batch(&reader->ends[1]))
		source_scan(edges->source, read_graph_row, reader);
	else
	{
		batch.reader = reader;
		batch.nrows = 0;
		source_scan(edges->source, batch_graph_row, &batch);
		flush_batch(&batch);
	}
}

static char *
describe_hyperedge(const Reader *reader, int count)
{
	if (count == 0)
		return "a hyperedge";
	return psprintf("the hyperedge on %s%s", ids_text(reader->list->ids, reader->pins[0]),
	                count > 1 ? psprintf(", %s%s", ids_text(reader->list->ids, reader->pins[1]),
	                                     count > 2 ? ", ..." : "")
	                          : "");
}

static void
read_members_row(void *context, const Datum *values, const bool *nulls)
{
	Reader *reader = context;
	const EdgeSource *edges = reader->edges;
	bool weighted = edges->weight.index != NO_COLUMN;
	bool has_null = false;
	int count = 0;
	array_iter iterator;
	Decimal weight;

	if (nulls[edges->ends[0].index])
		reject_null_end(NULL, edges->ends[0].description, -1);

	AnyArrayType *members = DatumGetAnyArrayP(values[edges->ends[0].index]);
	int nmembers = ArrayGetNItems(AARR_NDIM(members), AARR_DIMS(members));

	RESERVE(reader->pins, reader->pin_capacity, nmembers);
	array_iter_setup(&iterator, members);
	for (int i = 0; i < nmembers; i++)
	{
		bool is_null;
		Datum member = array_iter_next(&iterator, &is_null, i, reader->member_length,
		                               reader->member_by_value, reader->member_alignment);

		host_tick(4);
		has_null |= is_null;
		if (!is_null)
			reader->pins[count++] = id_read(&reader->ends[0], member);
	}
	if (has_null)
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
		        errmsg("%s holds a null in %s", edges->ends[0].description,
		               describe_hyperedge(reader, count)),
		        errhint("Remove nulls with array_remove()."));

	const char *fault = weighted ? read_weight(&edges->weight, values, nulls, &weight) : NULL;

	if (fault != NULL)
		reject_weight(edges->weight.description, fault, describe_hyperedge(reader, count));
	edge_list_add_hyperedge(reader->list, reader->pins, count, weighted ? &weight : NULL,
	                        read_label(reader, values, nulls));
}

static void
read_pin_weight(Reader *reader, int edge, const Datum *values, const bool *nulls)
{
	const Field *field = &reader->edges->weight;
	Decimal weight;
	const char *fault = read_weight(field, values, nulls, &weight);

	if (fault != NULL)
		reject_weight(field->description, fault,
		              psprintf("edge %s", ids_text(reader->ends[1].ids, edge)));
	if ((size_t) edge == reader->edge_weights.count)
		decimal_list_append(&reader->edge_weights, &weight);

	Decimal first = decimal_list_get(&reader->edge_weights, edge);

	if (decimals_compare(&first, &weight) != 0)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
		        errmsg("%s differs between the pins of edge %s", field->description,
		               ids_text(reader->ends[1].ids, edge)),
		        errdetail("One pin has %s and another has %s.",
		                  numeric_to_string(decimal_to_numeric(&first)),
		                  numeric_to_string(decimal_to_numeric(&weight))),
		        errhint("Give each pin the weight of its whole edge."));
}

static void
read_pin_row(void *context, const Datum *values, const bool *nulls)
{
	Reader *reader = context;
	int ends[2];

	read_ends(reader, values, nulls, ends);
	if (reader->edges->weight.index != NO_COLUMN)
		read_pin_weight(reader, ends[1], values, nulls);
	if (reader->npins == NETWORK_MAX_PINS)
		host_fail("the input has more than a billion pins");
	RESERVE(reader->pins, reader->pin_capacity, reader->npins + 1);
	RESERVE(reader->edge_of_pin, reader->edge_capacity, reader->npins + 1);
	reader->pins[reader->npins] = ends[0];
	reader->edge_of_pin[reader->npins++] = ends[1];
}

static void
read_pins(Reader *reader)
{
	const Field *edge_field = &reader->edges->ends[1];
	Ids *edge_ids = ids_create(edge_field->type, InvalidOid, edge_field->description);

	reader->list->label_ids = edge_ids;
	reader->ends[1] = id_reader(edge_ids, edge_field->type, edge_field->description);
	source_scan(reader->edges->source, read_pin_row, reader);

	Buckets edges = buckets_by_label(reader->edge_of_pin, reader->npins, edge_ids->count);

	for (int at = 0; at < reader->npins; at++)
	{
		host_tick_at(at);
		edges.items[at] = reader->pins[edges.items[at]];
	}
	for (int edge = 0; edge < edge_ids->count; edge++)
	{
		bool weighted = reader->edge_weights.count > 0;
		Decimal weight = weighted ? decimal_list_get(&reader->edge_weights, edge) : (Decimal){0};

		edge_list_add_hyperedge(reader->list, edges.items + edges.first[edge],
		                        edges.first[edge + 1] - edges.first[edge],
		                        weighted ? &weight : NULL, edge);
	}
	buckets_free(&edges);
	host_free(reader->edge_of_pin);
	decimal_list_free(&reader->edge_weights);
}

void
edge_source_read(const EdgeSource *edges, EdgeList *list)
{
	const Field *ends = edges->ends;
	Reader reader = {.edges = edges, .list = list};

	reader.ends[0] =
		id_reader(list->ids, edges->shape == SHAPE_MEMBERS ? edges->id_type : ends[0].type,
	              ends[0].description);
	if (edges->label.index != NO_COLUMN)
	{
		list->label_ids = ids_create(edges->label.type, InvalidOid, edges->label.description);
		reader.label = id_reader(list->label_ids, edges->label.type, edges->label.description);
	}
	if (edges->shape != SHAPE_GRAPH)
		edge_list_start_hypergraph(list);
	switch (edges->shape)
	{
		case SHAPE_GRAPH:
			read_graph(&reader);
			break;
		case SHAPE_MEMBERS:
			get_typlenbyvalalign(edges->id_type, &reader.member_length, &reader.member_by_value,
			                     &reader.member_alignment);
			source_scan(edges->source, read_members_row, &reader);
			break;
		case SHAPE_PINS:
			read_pins(&reader);
			break;
	}
	host_free(reader.pins);
}
