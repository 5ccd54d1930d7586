/*
 * One hash table has the counts, by code and bin. A count of 0 leaves it, so it never holds more
 * than the level's rows do, however long the search.
 */
#include "heuristic/multilevel/tallies.h"

#include "base/container/random.h"

typedef struct TallySlot
{
	int code;
	int bin;
	int count; /* 0 in a free slot */
} TallySlot;

Tallies *
tallies_create(const Level *level, const Rules *rules, bool are_parts)
{
	size_t size = 2;

	while (size < (size_t) level->codes.first[level->n] / 2 * 3 + 2)
		size *= 2;

	Tallies tallies = {level,
	                   rules,
	                   are_parts,
	                   NEW_ZEROED(TallySlot, size),
	                   size - 1,
	                   NEW_ZEROED(int, rules->ncodes),
	                   NEW_ZEROED(int, rules->ncodes)};

	return host_copy(&tallies, 1, sizeof(tallies));
}

void
tallies_destroy(Tallies *tallies)
{
	host_free(tallies->slots);
	host_free(tallies->excess);
	host_free(tallies->pending);
	host_free(tallies);
}

static inline size_t
first_slot(const Tallies *tallies, int code, int bin)
{
	return random_mix((uint64_t) code << 32 | (uint32_t) bin) & tallies->mask;
}

/* Or the free one where it would go. */
static inline TallySlot *
find_slot(const Tallies *tallies, int code, int bin)
{
	for (size_t at = first_slot(tallies, code, bin);; at = (at + 1) & tallies->mask)
		if (tallies->slots[at].count == 0 ||
		    (tallies->slots[at].code == code && tallies->slots[at].bin == bin))
			return &tallies->slots[at];
}

/* Moves up the entries that a new gap would hide. */
static void
close_gap(Tallies *tallies, size_t gap)
{
	TallySlot *slots = tallies->slots;
	size_t mask = tallies->mask;

	for (size_t at = (gap + 1) & mask; slots[at].count > 0; at = (at + 1) & mask)
		if (((at - first_slot(tallies, slots[at].code, slots[at].bin)) & mask) >=
		    ((at - gap) & mask))
		{
			slots[gap] = slots[at];
			slots[gap = at].count = 0;
		}
}

static inline const Tally *
tally_of(const Tallies *tallies, int code)
{
	const Tally *tally = tallies->rules->tallies + tallies->rules->ntallies - 1;

	while (tally->first_code > code)
		tally--;
	return tally;
}

/* What so many members with one value add to the bin's load. */
static inline int
load_of(const Tallies *tallies, const Tally *tally, int bin, int count)
{
	return tally->counts_distinct
	           ? count > 0
	           : GREATER(count -
	                         tally_limit(tally, tallies->are_parts ? bin : tallies->rules->nparts),
	                     0);
}

/* Returns what the step adds to the code's excess. */
static inline int
follow_step(const Tallies *tallies, int code, int bin, int count, int step, Wide *loads)
{
	const Tally *tally = tally_of(tallies, code);
	int change = load_of(tallies, tally, bin, count + step) - load_of(tallies, tally, bin, count);

	loads[tally - tallies->rules->tallies] += change;
	return tally->counts_distinct ? 0 : change;
}

void
tallies_change(Tallies *tallies, int vertex, int bin, int sign, Wide *loads)
{
	level_spend(tallies->level, 2 * (int64_t) row_length(&tallies->level->codes, vertex));
	foreach_entry (entry, &tallies->level->codes, vertex)
	{
		TallySlot *slot = find_slot(tallies, entry->head, bin);
		int step = sign * (int) entry->weight;

		tallies->excess[entry->head] +=
			follow_step(tallies, entry->head, bin, slot->count, step, loads);
		*slot = (TallySlot){entry->head, bin, slot->count + step};
		if (slot->count == 0)
			close_gap(tallies, slot - tallies->slots);
	}
}

double
tallies_foresee(const Tallies *tallies, int bin, int joining, int leaving, Wide *loads,
                const double *prices)
{
	const SparseRows *codes = &tallies->level->codes;
	int *pending = tallies->pending;
	double change = 0;

	level_spend(tallies->level,
	            2 * ((int64_t) row_length(codes, joining) + row_length(codes, leaving)));
	for (int i = 0; i < 2; i++)
		foreach_entry (entry, codes, i == 0 ? joining : leaving)
			pending[entry->head] += (1 - 2 * i) * (int) entry->weight;
	for (int i = 0; i < 2; i++)
		foreach_entry (entry, codes, i == 0 ? joining : leaving)
		{
			int code = entry->head;

			if (pending[code] != 0)
				change += prices[code] * follow_step(tallies, code, bin,
				                                     find_slot(tallies, code, bin)->count,
				                                     pending[code], loads);
			pending[code] = 0;
		}
	return change;
}

bool
tallies_are_crowded(const Tallies *tallies, int code, int bin, int more)
{
	return load_of(tallies, tally_of(tallies, code), bin,
	               find_slot(tallies, code, bin)->count + more) > 0;
}
