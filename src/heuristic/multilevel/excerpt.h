/*
 * What memory can hold of a stored level: some of its arcs, with the others folded into
 * assignment costs. A
 * folded arc ties its tail to the part that its head is in.
 */
#ifndef SSFM_EXCERPT_H
#define SSFM_EXCERPT_H

#include "heuristic/multilevel/rating_map.h"

/* Writes the rows of an excerpt, one after another. */
typedef struct ExcerptWriter
{
	Level *excerpt;
	int nrows;
	int narcs;
	size_t arc_capacity;
	size_t cost_capacity;
	RatingMap folded; /* by part, for the row in hand */
} ExcerptWriter;

/* Gives the excerpt arrays of its own for arcs and assignment costs, and frees none. */
extern ExcerptWriter excerpt_start(Level *excerpt, int nparts);

static inline void
excerpt_keep_arc(ExcerptWriter *writer, Arc arc)
{
	RESERVE(writer->excerpt->arcs, writer->arc_capacity, writer->narcs + 1);
	writer->excerpt->arcs[writer->narcs++] = arc;
}

/* Ends the row of a level's vertex, which keeps its own costs. Of parts but `own`, `most` stay. */
extern void excerpt_end_row(ExcerptWriter *writer, const Level *level, int vertex, int own,
                            int most);

/* Any further rows are empty. */
extern void excerpt_finish(ExcerptWriter *writer);

/*
 * All the vertices, with the heaviest arcs that fit. The others are folded if `part` is given, and
 * else lost. It borrows all else from the level.
 */
extern Level level_sparsify(const Level *level, const int *part, int nparts);
extern void sparsifier_destroy(Level *sparse);

#endif
