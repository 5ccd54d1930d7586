/* Capacities as pgr_maxFlow reads them: one for each direction, and a negative one is closed. */
#include "pg/server.h"

#include "flow/directed.h"
#include "pg/input/arc_reader.h"
#include "pg/input/weight_reader.h"

typedef struct ArcReader
{
	EdgeReader rows;
	ArcList *arcs;
} ArcReader;

/* Returns whether the direction is open. */
static inline bool
read_capacity(const EdgeReader *reader, const Field *field, const Datum *values, const bool *nulls,
              const int *ends, Decimal *capacity)
{
	WeightFault fault = weight_read(field, values, nulls, capacity);

	if (fault == WEIGHT_INFINITE && capacity->mantissa < 0)
		fault = WEIGHT_NEGATIVE;
	if (fault == WEIGHT_INFINITE)
		*capacity = UNCUTTABLE;
	else if (fault == WEIGHT_NEGATIVE && reader->edges->pgrouting)
	{
		*capacity = (Decimal){0};
		return false;
	}
	else if (fault != WEIGHT_OK)
		weight_reject(field, values, fault, describe_edge(reader->list->ids, ends[0], ends[1]));
	return true;
}

static void
read_arc_row(void *context, const Datum *values, const bool *nulls)
{
	EdgeReader *reader = &((ArcReader *) context)->rows;
	ArcList *arcs = ((ArcReader *) context)->arcs;
	const EdgeSource *edges = reader->edges;
	const Field *fields[] = {&edges->weight, &edges->reverse_cost};
	int edge = reader->list->weighted.network.nedges;
	Decimal capacities[2] = {UNCUTTABLE};
	bool is_open[2] = {true, false};
	int ends[2];

	if (!reader_wants_row(reader, values, nulls))
		return;
	reader_read_ends(reader, values, nulls, ends);
	for (int way = 0; way < 2 && fields[way]->index != NO_COLUMN; way++)
		is_open[way] = read_capacity(reader, fields[way], values, nulls, ends, &capacities[way]);
	if (ends[0] == ends[1])
		return;
	if (!arcs->is_directed && is_open[0] != is_open[1])
		capacities[is_open[0]] = capacities[is_open[1]];
	edge_list_add(reader->list, ends[0], ends[1],
	              fields[0]->index != NO_COLUMN || arcs->is_ample ? &capacities[0] : NULL,
	              NO_LABEL);
	if (fields[1]->index != NO_COLUMN)
		decimal_list_append(&arcs->backward, &capacities[1]);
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
	mention_blank_rows(edges->source->argument.name, reader.rows.nblank);
	if (arcs->backward.count > 0)
		decimal_list_set_room(&arcs->backward, arcs->backward.count);
}
