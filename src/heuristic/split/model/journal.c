/* Under assertions, each move is checked against its delta, and their sum against the full cost. */
#include "heuristic/split/model/partition.h"

#include <math.h>

/* The full cost is counted after each move, or on a larger level once for so many of its size. */
#define AUDITED_SIZE 64

/* One more than the violation, so that the assertions allow for rounding at any price. */
static inline double
padded_penalty(const Penalties *penalties, int limit)
{
	return penalties->prices[limit] * (penalties->violations[limit] + 1);
}

/* Of the limits that the move bears on. */
static double
penalty_around(const Partition *partition, int vertex, int one, int other)
{
	const Meters *meters = partition->meters;
	double penalty = padded_penalty(partition->penalties, limit_on_moves(partition));

	foreach_entry (code, &partition->level->codes, vertex)
		penalty += padded_penalty(partition->penalties, code->head);
	for (int i = 0, part = one; i < 2; i++, part = other)
		for (int load = 0; part < partition->nparts && load < partition->bins.nloads; load++)
			penalty += padded_penalty(partition->penalties, limit_on_load(partition, part, load));
	for (int limit = meters != NULL ? meters->first_limit : 0;
	     meters != NULL && limit < meters->end_of_limits; limit++)
		penalty += padded_penalty(partition->penalties, limit);
	return penalty;
}

/* What the rounding of the charge is relative to, since measures may cancel out. */
static double
size_of_charges(const Partition *partition, double before)
{
	double size = fabs(before);

	for (int i = 0; partition->meters != NULL && i < partition->meters->count; i++)
	{
		const Dial *dial = &partition->meters->dials[i];

		size += fabs(dial->meter->weight) *
		        (fabs(dial->total) + fabs(dial->meter->pivot.base) + dial->meter->grain);
	}
	return size;
}

/* Makes the move. The cost is the sum of the deltas, so a wrong one shows at the next count. */
static bool
moves_by_its_delta(Partition *partition, Move move)
{
	const Level *level = partition->level;
	HostCounters counters = host_counters;
	Effort effort = *level->effort;
	Delta delta = partition_delta(partition, move, NO_VERTEX);
	Weight cost = partition->cost + delta.cost;
	double charge = partition_charge(partition);
	int from = partition->part[move.vertex];
	double before = penalty_around(partition, move.vertex, from, move.part);

	*level->effort = effort;
	host_counters = counters;
	partition_move(partition, move.vertex, move.part);

	double after = penalty_around(partition, move.vertex, from, move.part);
	int64_t size = level_size(level) + partition->model->rules.ncodes + partition->nparts;

	if (partition->cost != cost || fabs(before + delta.penalty - after) > 1e-7 * (before + after) ||
	    fabs(charge + delta.charge - partition_charge(partition)) >
	        1e-7 * size_of_charges(partition, charge))
		return false;
	if (++partition->nunaudited * AUDITED_SIZE < size)
		return true;
	partition->nunaudited = 0;
	return partition_has_full_cost(partition);
}

void
partition_apply(Partition *partition, Move move)
{
	RESERVE(partition->log, partition->log_capacity, partition->nlogged + 1);
	partition->log[partition->nlogged++] = (Move){move.vertex, partition->part[move.vertex]};
	if (ASSERTING)
		ASSERT(moves_by_its_delta(partition, move));
	else
		partition_move(partition, move.vertex, move.part);
}

void
partition_undo(Partition *partition, size_t length)
{
	while (partition->nlogged > length)
	{
		Move move = partition->log[--partition->nlogged];

		if (partition->part[move.vertex] != move.part)
			partition_move(partition, move.vertex, move.part);
	}
}

void
partition_keep(Partition *partition)
{
	partition->nlogged = 0;
	partition->kept_cost = partition->cost;
	partition->kept_charge = partition_charge(partition);
	partition->kept_violation = partition_violation(partition);
}

bool
partition_keep_unless_worse(Partition *partition)
{
	bool is_kept = partition_rise(partition) <= 0 &&
	               partition_violation(partition) <= partition->kept_violation;

	if (is_kept)
		partition_keep(partition);
	return is_kept;
}

/* Only the first move of each vertex matters for the way back. */
static void
shorten_log(Partition *partition)
{
	bool *is_logged = NEW_ZEROED(bool, partition->level->n);
	size_t count = 0;

	for (size_t at = 0; at < partition->nlogged; at++)
	{
		host_tick_at(at);
		if (!is_logged[partition->log[at].vertex])
			partition->log[count++] = partition->log[at];
		is_logged[partition->log[at].vertex] = true;
	}
	partition->nlogged = count;
	host_free(is_logged);
}

bool
partition_keep_if_better(Partition *partition)
{
	double violation = partition_violation(partition);
	bool is_better = violation < partition->kept_violation * (1 - TIE_TOLERANCE) ||
	                 (violation <= partition->kept_violation * (1 + TIE_TOLERANCE) &&
	                  partition_rise(partition) < 0);

	if (is_better)
		partition_keep(partition);
	else if (partition->nlogged > 2 * (size_t) partition->level->n)
		shorten_log(partition);
	return is_better;
}
