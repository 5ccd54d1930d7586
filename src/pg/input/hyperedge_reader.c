/* Reads a hypergraph, from a row a hyperedge or a row a pin. */
#include "pg/server.h"

#include "utils/arrayaccess.h"

#include "pg/input/hyperedge_reader.h"

typedef struct Reader
{
	EdgeReader *rows;
	const EdgeSource *edges;
	EdgeList *list;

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

	if (!reader_wants_row(reader->rows, values, nulls))
		return;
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
			reader->pins[count++] = id_read(&reader->rows->ends[0], member);
	}
	if (has_null)
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
		        errmsg("%s holds a null in %s", edges->ends[0].description,
		               describe_hyperedge(reader, count)),
		        errhint("Remove nulls with array_remove()."));

	WeightFault fault = weighted ? weight_read(&edges->weight, values, nulls, &weight) : WEIGHT_OK;

	if (fault != WEIGHT_OK && (count > 0 || !field_is_blank(&edges->weight, values, nulls)))
		weight_reject(&edges->weight, values, fault, describe_hyperedge(reader, count));
	reader->rows->nblank += fault != WEIGHT_OK;
	edge_list_add_hyperedge(reader->list, reader->pins, count, weighted ? &weight : NULL,
	                        reader_read_label(reader->rows, values, nulls));
}

static void
keep_pin_weight(Reader *reader, int edge, Decimal weight)
{
	const Field *field = &reader->edges->weight;

	if ((size_t) edge == reader->edge_weights.count)
		decimal_list_append(&reader->edge_weights, &weight);

	Decimal first = decimal_list_get(&reader->edge_weights, edge);

	if (decimals_compare(&first, &weight) != 0)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
		        errmsg("%s differs between the pins of edge %s", field->description,
		               ids_text(reader->rows->ends[1].ids, edge)),
		        errdetail("One pin has %s and another has %s.", describe_decimal(first),
		                  describe_decimal(weight)),
		        errhint("Give each pin the weight of its whole edge."));
}

static void
read_pin_row(void *context, const Datum *values, const bool *nulls)
{
	Reader *reader = context;
	Decimal weight;
	EdgeRow row = {&weight};

	if (!reader_read_row(reader->rows, values, nulls, &row))
		return;
	if (reader->edges->weight.index != NO_COLUMN)
		keep_pin_weight(reader, row.ends[1], weight);
	if (reader->npins == NETWORK_MAX_PINS)
		host_fail("the input has more than a billion pins");
	RESERVE(reader->pins, reader->pin_capacity, reader->npins + 1);
	RESERVE(reader->edge_of_pin, reader->edge_capacity, reader->npins + 1);
	reader->pins[reader->npins] = row.ends[0];
	reader->edge_of_pin[reader->npins++] = row.ends[1];
}

static void
read_pins(Reader *reader)
{
	const Field *edge_field = &reader->edges->ends[1];
	Ids *edge_ids = ids_create(field_id_type(edge_field));

	reader->list->label_ids = edge_ids;
	reader->rows->ends[1] = id_reader(edge_ids, edge_field->type, edge_field->description);
	source_scan(reader->edges->source, read_pin_row, reader);

	Buckets edges = buckets_by_label(reader->edge_of_pin, reader->npins, edge_ids->count);

	for (int at = 0; at < reader->npins; at++)
	{
		host_tick_at(at);
		edges.items[at] = reader->pins[edges.items[at]];
	}
	for (int edge = 0; edge < edge_ids->count; edge++)
	{
		Decimal weight = decimal_list_get_or_one(&reader->edge_weights, edge);

		edge_list_add_hyperedge(reader->list, edges.items + edges.first[edge],
		                        edges.first[edge + 1] - edges.first[edge], &weight, edge);
	}
	buckets_free(&edges);
	host_free(reader->edge_of_pin);
	decimal_list_free(&reader->edge_weights);
}

void
read_hyperedges(EdgeReader *rows)
{
	const EdgeSource *edges = rows->edges;
	Reader reader = {rows, edges, rows->list};

	edge_list_start_hypergraph(rows->list);
	if (edges->shape == SHAPE_PINS)
		read_pins(&reader);
	else
	{
		get_typlenbyvalalign(edges->id_type.type, &reader.member_length, &reader.member_by_value,
		                     &reader.member_alignment);
		source_scan(edges->source, read_members_row, &reader);
	}
	host_free(reader.pins);
}
