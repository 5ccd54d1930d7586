/* Reading one row of `edges`, of any shape. */
#ifndef SSFM_EDGE_ROWS_H
#define SSFM_EDGE_ROWS_H

#include "exact/flow/directed.h"
#include "pg/input/edge_list.h"
#include "pg/input/edge_source.h"
#include "pg/input/weight_reader.h"

/* NULL, or text of nothing but spaces. A row is skipped if its ends and weight are all blank. */
extern bool field_is_blank(const Field *field, const Datum *values, const bool *nulls);

/* A row of a graph, or a pin. Way 0 leads from the source to the target, and way 1 back. */
typedef struct EdgeRow
{
	Decimal *weights; /* room for each way that has a column, or for a 1; 0 if it is closed */
	bool is_open[2];
	WeightFault fault;
	const Field *field; /* that has the fault */
	int ends[2];        /* from reader_read_ends */
} EdgeRow;

/* Numbers no id and rejects nothing. Returns whether the row has both ends and good weights. */
static inline bool
row_decode(const EdgeSource *edges, const Datum *values, const bool *nulls, EdgeRow *row)
{
	const Field *fields[] = {&edges->weight, &edges->reverse_cost};

	row->weights[0] = (Decimal){.mantissa = 1};
	row->is_open[0] = true;
	row->is_open[1] = false;
	row->fault = WEIGHT_OK;
#pragma GCC unroll 2
	for (int way = 0; way < 2; way++)
	{
		if (fields[way]->index == NO_COLUMN)
			break;

		WeightFault fault = weight_read(fields[way], values, nulls, &row->weights[way]);

		row->is_open[way] = fault != WEIGHT_NEGATIVE || !edges->pgrouting;
		if (!row->is_open[way])
			row->weights[way] = (Decimal){0};
		else if (fault == WEIGHT_INFINITE && edges->use == EDGES_AS_ARCS)
			row->weights[way] = UNCUTTABLE;
		else if (fault != WEIGHT_OK)
		{
			row->fault = fault;
			row->field = fields[way];
			return false;
		}
	}
	return !nulls[edges->ends[0].index] && !nulls[edges->ends[1].index];
}

typedef struct EdgeReader
{
	const EdgeSource *edges;
	EdgeList *list;
	IdReader ends[2];
	IdReader label;
	int64 nblank;
	int64 ndropped; /* pgRouting rows with no usable cost */
	int64 nuneven;  /* those whose two directions differ */
} EdgeReader;

extern EdgeReader reader_start(const EdgeSource *edges, EdgeList *list);

/* Returns false, and counts the row, if it is blank. */
extern bool reader_wants_row(EdgeReader *reader, const Datum *values, const bool *nulls);

extern void reader_read_ends(const EdgeReader *reader, const Datum *values, const bool *nulls,
                             int *ends);
extern int reader_read_label(const EdgeReader *reader, const Datum *values, const bool *nulls);

/* Decodes a row and numbers its ends, or rejects it. Returns false if it is skipped. */
extern bool reader_read_row(EdgeReader *reader, const Datum *values, const bool *nulls,
                            EdgeRow *row);

/* Leaves the undirected weight in way 0. */
extern void reader_join_directions(EdgeReader *reader, EdgeRow *row);

/* A RowHandler for an EdgeReader: adds a graph's row to its list, as an undirected edge. */
extern void reader_add_row(void *context, const Datum *values, const bool *nulls);

/* `other_end` may be -1. */
extern void reject_null_end(const Ids *ids, const char *what, int other_end)
	__attribute__((noreturn));

#endif
