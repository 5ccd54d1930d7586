/* Capacities as pgr_maxFlow reads them: one for each direction, and a negative one is closed. */
#include "pg/server.h"

#include "pg/input/arc_reader.h"

typedef struct ArcReader
{
	EdgeReader rows;
	ArcList *arcs;
} ArcReader;

static void
read_arc_row(void *context, const Datum *values, const bool *nulls)
{
	EdgeReader *reader = &((ArcReader *) context)->rows;
	ArcList *arcs = ((ArcReader *) context)->arcs;
	const EdgeSource *edges = reader->edges;
	int edge = reader->list->weighted.network.nedges;
	Decimal capacities[2];
	EdgeRow row = {capacities};

	if (!reader_read_row(reader, values, nulls, &row))
		return;
	reader->ndropped += !arcs->is_directed && !row.is_open[0] && !row.is_open[1];
	if (row.ends[0] == row.ends[1])
		return;
	if (arcs->is_ample && edges->weight.index == NO_COLUMN)
		capacities[0] = UNCUTTABLE;
	if (!arcs->is_directed)
		reader_join_directions(reader, &row);
	else if (edges->reverse_cost.index != NO_COLUMN)
		decimal_list_append(&arcs->backward, &capacities[1]);
	edge_list_add(reader->list, row.ends[0], row.ends[1], &capacities[0], NO_LABEL);
	if (edges->label.index == NO_COLUMN)
		return;
	RESERVE(arcs->labels, arcs->label_capacity, edge + 1);
	arcs->labels[edge] = reader_read_label(reader, values, nulls);
}

void
read_arcs(const EdgeSource *edges, EdgeList *list, ArcList *arcs)
{
	ArcReader reader = {reader_start(edges, list), arcs};

	source_scan(edges->source, read_arc_row, &reader);
	mention_odd_rows(&reader.rows);
	if (arcs->backward.count > 0)
		decimal_list_set_room(&arcs->backward, arcs->backward.count);
}
