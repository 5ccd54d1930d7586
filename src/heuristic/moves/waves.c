/*
 * A move joins a wave if it fits, and overtakes no earlier move of its vertex or into one of its
 * holders. A holder then has no vertex that it would not have had in the sequence, so the first
 * move that is left always fits.
 */
#include "heuristic/moves/waves.h"

#include "heuristic/moves/tuning.h"

typedef struct Packing
{
	Occupancy *parts;
	Occupancy *wave;
	Schedule packed;
	int *vertex_held; /* the latest wave that it may not join */
	int *holder_held; /* the same, by a holder's number as a resource */
} Packing;

/* Whether a skipped move is bound for one of these holders. With `holds`, this one now is. */
static bool
is_behind(Packing *packing, Transfer move, bool holds)
{
	const Occupancy *parts = packing->parts;
	bool is_held = false;

	for (int i = 0; i < parts->nledgers; i++)
	{
		const Ledger *ledger = &parts->ledgers[i];
		int *held =
			&packing
				 ->holder_held[ledger->first_resource + ledger_holder(parts, ledger, move.target)];

		is_held |= *held == packing->packed.nwaves;
		*held = holds ? packing->packed.nwaves : *held;
	}
	return is_held;
}

static bool
joins_wave(Packing *packing, Transfer move)
{
	int wave = packing->packed.nwaves;
	bool joins = packing->vertex_held[move.vertex] != wave && !is_behind(packing, move, false) &&
	             occupancy_admits(packing->wave, move.vertex, THE_WAVE) &&
	             occupancy_admits(packing->parts, move.vertex, move.target);

	effort_spend(packing->parts->effort, 2);
	packing->vertex_held[move.vertex] = move.wave = wave;
	if (!joins)
	{
		is_behind(packing, move, true);
		return false;
	}
	occupancy_take_off(packing->parts, move.vertex, move.target);
	occupancy_take_off(packing->wave, move.vertex, THE_WAVE);
	schedule_append(&packing->packed, move);
	return true;
}

/* The moves that are left stay at the end of `left`, in their order. */
static bool
pack_wave(Packing *packing, Transfer *left, int count)
{
	Transfer skipped[LOOKAHEAD];
	int nskipped = 0;
	int begin = packing->packed.count;
	int end = begin;

	packing->packed.nwaves++;
	for (; end < count && nskipped < LOOKAHEAD; end++)
		if (!joins_wave(packing, left[end]))
			skipped[nskipped++] = left[end];
	memcpy(left + end - nskipped, skipped, nskipped * sizeof(Transfer));
	occupancy_end_wave(packing->parts, packing->wave, &packing->packed, begin);
	return packing->packed.count > begin;
}

Schedule
pack_waves(Occupancy *parts, Occupancy *wave, const Schedule *sequence)
{
	Packing packing = {parts, wave, .vertex_held = NEW_ZEROED(int, parts->request->n),
	                   .holder_held = NEW_ZEROED(int, parts->nresources)};
	Transfer *left = host_copy(sequence->moves, sequence->count, sizeof(Transfer));

	for (bool goes_on = true; goes_on && packing.packed.count < sequence->count;)
		goes_on = pack_wave(&packing, left, sequence->count);
	host_free(left);
	host_free(packing.vertex_held);
	host_free(packing.holder_held);
	return packing.packed;
}
