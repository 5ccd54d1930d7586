/* A question moves the vertices in the bins alone, asks, and moves them back. */
#include "heuristic/split/model/filter.h"

static inline bool
keeps_pieces(const Partition *partition, Move move)
{
	Contiguity *contiguity = partition->contiguity;

	return contiguity == NULL ||
	       ((move.part == partition->nparts ||
	         contiguity_may_join(contiguity, move.vertex, move.part,
	                             partition->bins.bins[move.part].size == 0)) &&
	        (partition->part[move.vertex] == partition->nparts ||
	         contiguity_branch(contiguity, move.vertex, 0, NULL) == 0));
}

/* The move changes places with its reverse. */
static void
try_out(Partition *partition, Move *move, bool with_movers)
{
	int from = partition->part[move->vertex];

	bins_move(&partition->bins, move->vertex, move->part);
	if (with_movers)
		movers_follow(partition->movers, move->vertex, from, move->part);
	move->part = from;
}

bool
filter_allows(Partition *partition, Move *moves, int count, bool is_connected)
{
	bool with_movers = partition->movers != NULL && partition->model->moving->rest != NULL &&
	                   movers_obey(partition->movers);
	bool is_last_tried = partition->bins.filter != NULL || with_movers;
	bool allows = true;
	int ntried = 0;

	for (int i = 0; i < count && allows; i++)
	{
		allows = !level_is_pinned(partition->level, moves[i].vertex) &&
		         (is_connected || keeps_pieces(partition, moves[i]));
		if (allows && (is_last_tried || (i + 1 < count && partition->contiguity != NULL)))
			try_out(partition, &moves[ntried++], with_movers);
	}
	for (int i = 0, asked = NO_BIN; i < ntried && allows;
	     asked = partition->part[moves[i++].vertex])
		allows = partition->part[moves[i].vertex] == asked ||
		         bins_obey(&partition->bins, partition->part[moves[i].vertex]);
	allows = allows && (!with_movers || movers_obey(partition->movers));
	while (ntried > 0)
		try_out(partition, &moves[--ntried], with_movers);
	if (with_movers)
		partition->movers->verdict = VERDICT_FEASIBLE;
	return allows;
}

bool
filter_apply(Partition *partition, Move *moves, int count, bool is_connected)
{
	if (!filter_allows(partition, moves, count, is_connected))
		return false;
	for (int i = 0; i < count; i++)
		partition_apply(partition, moves[i]);
	return true;
}
