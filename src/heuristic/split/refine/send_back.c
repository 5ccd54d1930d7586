/* Brings the moves within their allowance: those that lose least go back to their start. */
#include "base/container/gain_queue.h"
#include "heuristic/split/refine/refiner.h"

static void
offer_return(const Partition *partition, GainQueue *queue, int v)
{
	level_spend(partition->level, 1);
	foreach_entry (start, level_starts(partition->level), v)
		if (start->head != partition->part[v])
			gain_queue_push(queue, v, partition_gain(partition, v, start->head));
}

/* It ends, since only a move that helps queues more. */
void
send_back(Partition *partition, Budget budget)
{
	const double *violation = &partition->penalties->violations[limit_on_moves(partition)];
	GainQueue queue = {0};

	for (int v = 0; *violation > 0 && v < partition->level->n; v++)
		offer_return(partition, &queue, v);
	while (queue.count > 0 && *violation > 0 && !is_spent(partition, budget))
	{
		Gain top = gain_queue_pop(&queue, partition->level->effort);

		foreach_entry (start, level_starts(partition->level), top.vertex)
		{
			Move move = {top.vertex, start->head};

			if (!filter_may_allow(partition, move.vertex, move.part) ||
			    partition_gain(partition, move.vertex, move.part) < top.gain ||
			    partition_delta(partition, move, NO_VERTEX).penalty >= 0 ||
			    !partition_fits(partition, move.vertex, move.part, 1) ||
			    !filter_apply(partition, &move, 1, false))
				continue;
			for (size_t i = 0; i < partition->cache.nrisen; i++)
				offer_return(partition, &queue, partition->cache.risen[i]);
		}
	}
	host_free(queue.entries);
}
