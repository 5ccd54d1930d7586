/* Reads the rows of a graph, or hands those of a hypergraph on. */
#include "pg/server.h"

#include "pg/id/id_batch.h"
#include "pg/input/edge_reader.h"
#include "pg/input/hyperedge_reader.h"
#include "pg/input/weight_reader.h"

#define BATCH_ROWS (ID_BATCH_SIZE / 2)

/* Rows of a graph whose ids are not yet numbered. */
typedef struct Batch
{
	EdgeReader *reader;
	int nrows;
	IdBatch ends;
	Decimal weights[BATCH_ROWS];
} Batch;

static void
read_graph_row(void *context, const Datum *values, const bool *nulls)
{
	EdgeReader *reader = context;
	const Field *field = &reader->edges->weight;
	bool weighted = field->index != NO_COLUMN;
	Decimal weight;
	WeightFault fault = weighted ? weight_read(field, values, nulls, &weight) : WEIGHT_OK;
	int ends[2];

	if (!reader_wants_row(reader, values, nulls))
		return;
	reader_read_ends(reader, values, nulls, ends);
	if (fault != WEIGHT_OK)
		weight_reject(field, values, fault, describe_edge(reader->list->ids, ends[0], ends[1]));
	edge_list_add(reader->list, ends[0], ends[1], weighted ? &weight : NULL,
	              reader_read_label(reader, values, nulls));
}

static void
flush_batch(Batch *batch)
{
	EdgeList *list = batch->reader->list;
	int pins[ID_BATCH_SIZE];

	id_batch_number(list->ids, &batch->ends, 2 * batch->nrows, pins);
	edge_list_add_many(list, pins, batch->nrows,
	                   batch->reader->edges->weight.index != NO_COLUMN ? batch->weights : NULL);
	batch->nrows = 0;
}

/* Any row that is out of the ordinary goes the plain way, which also reports the bad ones. */
static void
batch_graph_row(void *context, const Datum *values, const bool *nulls)
{
	Batch *batch = context;
	const EdgeReader *reader = batch->reader;
	const EdgeSource *edges = reader->edges;
	bool ordinary =
		edges->weight.index == NO_COLUMN ||
		weight_read(&edges->weight, values, nulls, &batch->weights[batch->nrows]) == WEIGHT_OK;

	for (int end = 0; end < 2 && ordinary; end++)
		ordinary = !nulls[edges->ends[end].index] &&
		           id_batch_hold(&batch->ends, 2 * batch->nrows + end, &reader->ends[end],
		                         values[edges->ends[end].index]);
	if (!ordinary || ++batch->nrows == BATCH_ROWS)
		flush_batch(batch);
	if (!ordinary)
		read_graph_row(batch->reader, values, nulls);
}

/* As in pgr_stoerWagner, a row with no usable cost is skipped whole, its vertices too. */
static void
read_pgrouting_row(void *context, const Datum *values, const bool *nulls)
{
	EdgeReader *reader = context;
	const Field *fields[] = {&reader->edges->weight, &reader->edges->reverse_cost};
	Decimal costs[2];
	int ncosts = 0;
	int ends[2];

	if (!reader_wants_row(reader, values, nulls))
		return;
	for (int i = 0; i < 2 && fields[i]->index != NO_COLUMN; i++)
	{
		WeightFault fault = weight_read(fields[i], values, nulls, &costs[ncosts]);

		if (fault == WEIGHT_OK)
			ncosts++;
		else if (fault != WEIGHT_NEGATIVE)
		{
			reader_read_ends(reader, values, nulls, ends);
			weight_reject(fields[i], values, fault,
			              describe_edge(reader->list->ids, ends[0], ends[1]));
		}
	}
	reader->ndropped += ncosts == 0;
	if (ncosts == 0)
		return;
	reader_read_ends(reader, values, nulls, ends);
	if (ends[0] != ends[1])
		costs[0] = reader_join_directions(reader, costs, ncosts);
	edge_list_add(reader->list, ends[0], ends[1], &costs[0],
	              reader_read_label(reader, values, nulls));
}

static void
read_graph(EdgeReader *reader)
{
	const EdgeSource *edges = reader->edges;
	Batch batch;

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

void
edge_source_read(const EdgeSource *edges, EdgeList *list)
{
	EdgeReader reader = reader_start(edges, list);

	if (edges->shape == SHAPE_GRAPH)
		read_graph(&reader);
	else
		read_hyperedges(&reader);
	mention_odd_rows(&reader);
	if (edges->shape == SHAPE_GRAPH && edges->use == EDGES_PLAIN)
		mention_mirrored_edges(edges, list);
}
