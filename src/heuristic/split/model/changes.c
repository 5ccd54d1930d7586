/*
 * Edges are read from the level's `metered` graph, whose last vertex is the outside. There an arc
 * has twice its edge's weight, so that is what the readings count.
 */
#include "heuristic/split/model/changes.h"

#include <math.h>

static inline Wide
amount_of_code(const Meter *meter, int holder, int count)
{
	if (meter->quantity->kind == QUANTITY_DISTINCT)
		return count > 0;
	return count - (int) fmin(fmax(meter_terms(meter, holder)->allowed, 0), count);
}

void
change_in_codes(const Meters *meters, const Dial *dial, int vertex, Change *change)
{
	const Tally *tally = &meters->model->rules.tallies[dial->meter->source];

	level_spend(meters->level, 2 * (int64_t) row_length(&meters->level->codes, vertex));
	foreach_entry (code, &meters->level->codes, vertex)
		for (int i = 0; i < 2 && tally_of(meters->tallies, code->head) == tally; i++)
		{
			int holder = change->holders[i];
			int count = pair_counts_find(&meters->tallies->counts, code->head, holder)->count;

			if (holder < dial->nholders)
				change->amounts[i] +=
					amount_of_code(dial->meter, holder, count + (2 * i - 1) * (int) code->weight) -
					amount_of_code(dial->meter, holder, count);
		}
}

void
change_in_scatter(const Meters *meters, const Dial *dial, int vertex, Change *change)
{
	const Points *points = dial->meter->quantity->points;
	const Wide *own = moments_of(dial->meter, meters->level, vertex);

	level_spend(meters->level, points->ndimensions);
	for (int i = 0; i < 2 && change->holders[0] != change->holders[1]; i++)
	{
		size_t holder = change->holders[i];

		if (change->holders[i] < dial->nholders)
			change->amounts[i] =
				-points_offset(points, dial->moments + holder * points->moments.nclasses, own,
			                   2 * i - 1) -
				dial->readings[holder];
	}
}

void
follow_moments(const Meters *meters, Dial *dial, int vertex, const int *holders)
{
	size_t width = dial->meter->quantity->points->moments.nclasses;
	const Wide *own = moments_of(dial->meter, meters->level, vertex);

	for (size_t i = 0; i < width; i++)
	{
		dial->moments[holders[0] * width + i] -= own[i];
		dial->moments[holders[1] * width + i] += own[i];
	}
}

static inline int
holder_of_vertex(const Meters *meters, const Dial *dial, int vertex)
{
	return vertex < meters->level->n ? dial_holder(meters, dial, meters->part[vertex])
	                                 : dial->nholders + 1;
}

/* How much more a net counts between the holders, with so many pins at either end of the move. */
static inline int
halves_of_net(Metric metric, int size, int left, int joined)
{
	if (metric == METRIC_FANOUT)
		return 2 * ((joined == 0) - (left == 1));
	if (metric == METRIC_CUT)
		return 2 * ((joined + 1 < size) - (left < size));
	return (left > 1) - (left < size) + (joined + 1 < size) - (joined > 0);
}

void
change_in_edges(const Meters *meters, const Dial *dial, int vertex, Change *change)
{
	const Level *graph = meters->level->metered;
	Weight values[2] = {0};
	Wide crossing = 0;

	level_spend(graph, 1 + level_degree(graph, vertex));
	for (const Arc *arc = graph->arcs + graph->first[vertex];
	     arc < graph->arcs + graph->first[vertex + 1]; arc++)
	{
		int holder = holder_of_vertex(meters, dial, arc->head);

		values[0] += holder == change->holders[0] ? arc->weight : -arc->weight;
		values[1] += holder == change->holders[1] ? -arc->weight : arc->weight;
	}
	crossing = (values[0] + values[1]) / 2;
	for (int i = graph->incidence.first[vertex]; i < graph->incidence.first[vertex + 1]; i++)
	{
		int net = graph->incidence.items[i];
		int size = graph->nets.first_pin[net + 1] - graph->nets.first_pin[net];
		int left = pair_counts_find(&dial->pins, net, change->holders[0])->count;
		int joined = pair_counts_find(&dial->pins, net, change->holders[1])->count;
		Weight weight = graph->costs[net].per_part;

		level_spend(graph, 3);
		values[0] += 2 * weight * ((left > 1) - (left < size));
		values[1] += 2 * weight * ((joined + 1 < size) - (joined > 0));
		crossing +=
			(Wide) weight * halves_of_net(dial->meter->quantity->metric, size, left, joined);
	}
	*change = dial->meter->quantity->kind == QUANTITY_CROSSING
	              ? (Change){{0, 0}, {crossing, 0}}
	              : (Change){{change->holders[0], change->holders[1]}, {values[0], values[1]}};
}

void
follow_pins(const Meters *meters, Dial *dial, int vertex, int from, int to)
{
	const Level *graph = meters->level->metered;

	for (int i = graph->incidence.first[vertex]; i < graph->incidence.first[vertex + 1]; i++)
	{
		level_spend(graph, 3);
		pair_counts_add(&dial->pins, graph->incidence.items[i], from, -1);
		pair_counts_add(&dial->pins, graph->incidence.items[i], to, 1);
	}
}

void
start_edges(const Meters *meters, Dial *dial)
{
	const Level *graph = meters->level->metered;
	const Network *nets = &graph->nets;
	Change change = {{dial->nholders, dial->nholders + 1}};

	dial->pins = pair_counts_create(nets->first_pin[nets->nedges]);
	for (int net = 0; net < nets->nedges; net++)
	{
		level_spend(graph, 2);
		pair_counts_add(&dial->pins, net, dial->nholders,
		                nets->first_pin[net + 1] - nets->first_pin[net]);
	}
	change_in_edges(meters, dial, meters->level->n, &change);
	follow_pins(meters, dial, meters->level->n, dial->nholders, dial->nholders + 1);
	dial->readings[change.holders[0]] += change.amounts[0];
}

void
read_stored_arcs(const Meters *meters, Dial *dial)
{
	const Level *graph = meters->level->metered;
	bool is_crossing = dial->meter->quantity->kind == QUANTITY_CROSSING;

	level_spend(graph, graph->stored->narcs);
	for (RowReader row = rows_in_order(graph->stored); rows_next(&row);)
		for (int i = 0, own = holder_of_vertex(meters, dial, row.vertex); i < row.count; i++)
			if (holder_of_vertex(meters, dial, row.arcs[i].head) != own)
				dial->readings[is_crossing ? 0 : own] += row.arcs[i].weight / (1 + is_crossing);
}
