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

/* One capacity for both directions. UNCUTTABLE is the only negative one. */
static Decimal
undirected_capacity(EdgeReader *reader, const Decimal *capacities, const bool *is_open)
{
	Decimal open[2] = {capacities[!is_open[0]], capacities[1]};
	int nopen = is_open[0] + is_open[1];

	if (nopen == 0)
		return (Decimal){0};

	Decimal both = reader_join_directions(reader, open, nopen);

	return capacities[0].mantissa < 0 || capacities[1].mantissa < 0 ? UNCUTTABLE : both;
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
	reader->ndropped += !arcs->is_directed && !is_open[0] && !is_open[1];
	if (ends[0] == ends[1])
		return;
	if (!arcs->is_directed)
		capacities[0] = undirected_capacity(reader, capacities, is_open);
	edge_list_add(reader->list, ends[0], ends[1],
	              fields[0]->index != NO_COLUMN || arcs->is_ample ? &capacities[0] : NULL,
	              NO_LABEL);
	if (arcs->is_directed && fields[1]->index != NO_COLUMN)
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
	mention_odd_rows(&reader.rows);
	if (arcs->backward.count > 0)
		decimal_list_set_room(&arcs->backward, arcs->backward.count);
}
