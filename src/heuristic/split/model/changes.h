/* What one move does to the readings of a meter. */
#ifndef SSFM_CHANGES_H
#define SSFM_CHANGES_H

#include "heuristic/split/model/dials.h"

/* For the holder that is left and the one that is entered, which may be the same. */
typedef struct Change
{
	int holders[2];
	Wide amounts[2];
} Change;

static inline int
dial_holder(const Meters *meters, const Dial *dial, int part)
{
	return part >= 0 && part < meters->nparts ? holder_of(dial->meter->quantity, part)
	                                          : dial->nholders;
}

extern void change_in_codes(const Meters *meters, const Dial *dial, int vertex, Change *change);
extern void change_in_scatter(const Meters *meters, const Dial *dial, int vertex, Change *change);
extern void change_in_edges(const Meters *meters, const Dial *dial, int vertex, Change *change);

static inline Change
change_of(const Meters *meters, const Dial *dial, int vertex, int from, int to)
{
	const Meter *meter = dial->meter;
	Change change = {{dial_holder(meters, dial, from), dial_holder(meters, dial, to)}};

	if (meter->quantity->pairs != NULL)
	{
		const PairTable *table = &meters->level->tables[meter->source];

		change.amounts[0] =
			change.holders[0] < dial->nholders ? -pair_table_at(table, vertex, from) : 0;
		change.amounts[1] =
			change.holders[1] < dial->nholders ? pair_table_at(table, vertex, to) : 0;
	}
	else if (meter->quantity->kind == QUANTITY_TOTAL)
		change.amounts[0] =
			-(change.amounts[1] = level_loads(meters->level, vertex)[meter->source]);
	else if (dial->moments != NULL)
		change_in_scatter(meters, dial, vertex, &change);
	else if (change.holders[0] != change.holders[1])
		(is_of_edges(meter->quantity) ? change_in_edges : change_in_codes)(meters, dial, vertex,
		                                                                   &change);
	return change;
}

/* For a meter of edges: all vertices are unassigned, and the outside is a holder of its own. */
extern void start_edges(const Meters *meters, Dial *dial);

/* Keeps the counts of pins. */
extern void follow_pins(const Meters *meters, Dial *dial, int vertex, int from, int to);

/* The same for the moments of a scatter. */
extern void follow_moments(const Meters *meters, Dial *dial, int vertex, const int *holders);

/* No move sees arcs that are in a file. This adds them, once the bins are full. */
extern void read_stored_arcs(const Meters *meters, Dial *dial);

#endif
