/* Reads the rows of a graph, or hands those of a hypergraph on. */
#include "pg/server.h"

#include "pg/id/id_batch.h"
#include "pg/input/edge_reader.h"
#include "pg/input/hyperedge_reader.h"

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
	bool ordinary = row_decode(edges, values, nulls, &(EdgeRow){&batch->weights[batch->nrows]});

	for (int end = 0; end < 2 && ordinary; end++)
		ordinary = id_batch_hold(&batch->ends, 2 * batch->nrows + end, &reader->ends[end],
		                         values[edges->ends[end].index]);
	if (!ordinary || ++batch->nrows == BATCH_ROWS)
		flush_batch(batch);
	if (!ordinary)
		reader_add_row(batch->reader, values, nulls);
}

void
read_graph(EdgeReader *reader, RowScan scan, const void *rows)
{
	const EdgeSource *edges = reader->edges;
	Batch batch;

	if (edges->pgrouting || reader->list->cut != NULL || edges->max_vertices < INT_MAX ||
	    !id_reader_can_batch(&reader->ends[0]) || !id_reader_can_batch(&reader->ends[1]))
		scan(rows, reader_add_row, reader);
	else
	{
		batch.reader = reader;
		batch.nrows = 0;
		scan(rows, batch_graph_row, &batch);
		flush_batch(&batch);
	}
}

static void
scan_source(const void *edges, RowHandler handler, void *context)
{
	source_scan(((const EdgeSource *) edges)->source, handler, context);
}

void
edge_source_read(const EdgeSource *edges, EdgeList *list)
{
	EdgeReader reader = reader_start(edges, list);

	if (edges->shape == SHAPE_GRAPH)
		read_graph(&reader, scan_source, edges);
	else
		read_hyperedges(&reader);
	mention_odd_rows(&reader);
	if (edges->shape == SHAPE_GRAPH && edges->use == EDGES_PLAIN)
		mention_mirrored_edges(edges, list);
}
