/* A slot's index is the top of its hash, so a table grows in one sweep through memory. */
#include "pg/server.h"

#include "port/pg_bitutils.h"

#include "pg/id/integer_ids.h"

/* The direct array may be this many times as long as the ids are many. */
#define DIRECT_SPARSITY 32
#define DIRECT_ALLOWANCE 1024

#define FEWEST_SLOTS 64

/* Ids that it now covers stay in the table too, where nothing looks for them. */
static void
extend_direct(IntegerIds *ids, const int64 *all, int count)
{
	host_free(ids->direct);
	ids->ndirect = pg_nextpower2_64(Max(all[count - 1] + 1, 128));
	ids->direct = NEW_ZEROED(int, ids->ndirect);
	for (int number = 0; number < count; number++)
	{
		host_tick_at(number);
		if ((uint64) all[number] < ids->ndirect)
			ids->direct[all[number]] = number + 1;
	}
}

static void
grow_table(IntegerIds *ids)
{
	IntegerIds old = *ids;

	ids->nslots = Max(2 * old.nslots, FEWEST_SLOTS);
	ids->shift = 64 - pg_leftmost_one_pos64(ids->nslots);
	ids->slots = NEW_ZEROED(IntegerSlot, ids->nslots + 1);
	for (size_t at = 0; at < old.nslots; at++)
	{
		host_tick_at(at);
		if (old.slots[at].place != 0)
			*integer_slot(ids, old.slots[at].id) = old.slots[at];
	}
	host_free(old.slots);
}

void
integer_ids_add(IntegerIds *ids, const int64 *all, int count)
{
	int64 id = all[count - 1];

	if ((uint64) id < ids->ndirect)
		ids->direct[id] = count;
	else if ((uint64) id < DIRECT_SPARSITY * (uint64) count + DIRECT_ALLOWANCE)
		extend_direct(ids, all, count);
	else
	{
		if (2 * ids->nhashed++ >= ids->nslots)
			grow_table(ids);
		*integer_slot(ids, id) = (IntegerSlot){id, count};
	}
}

void
integer_ids_free(IntegerIds *ids)
{
	host_free(ids->direct);
	host_free(ids->slots);
	*ids = (IntegerIds){0};
}
