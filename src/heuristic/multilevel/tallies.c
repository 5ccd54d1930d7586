/* The counts never outnumber the entries of the level's rows, however long the search. */
#include "heuristic/multilevel/tallies.h"

Tallies *
tallies_create(const Level *level, const Rules *rules, bool are_parts)
{
	Tallies tallies = {level,
	                   rules,
	                   are_parts,
	                   pair_counts_create(level->codes.first[level->n]),
	                   NEW_ZEROED(int, rules->ncodes),
	                   NEW_ZEROED(int, rules->ncodes)};

	for (int i = 0; are_parts && i < rules->ntallies; i++)
		tallies.has_groups |= rules->tallies[i].group_of != NULL;
	return host_copy(&tallies, 1, sizeof(tallies));
}

void
tallies_destroy(Tallies *tallies)
{
	host_free(tallies->counts.slots);
	host_free(tallies->excess);
	host_free(tallies->pending);
	host_free(tallies);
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

	loads[tally - tallies->rules->tallies] +=
		tallies->has_groups && tally->group_of != NULL ? 0 : change;
	return tally->counts_distinct ? 0 : change;
}

void
tallies_change(Tallies *tallies, int vertex, int bin, int sign, Wide *loads)
{
	level_spend(tallies->level, 2 * (int64_t) row_length(&tallies->level->codes, vertex));
	foreach_entry (entry, &tallies->level->codes, vertex)
	{
		int step = sign * (int) entry->weight;
		int count = pair_counts_add(&tallies->counts, entry->head,
		                            tallies_key(tallies, entry->head, bin), step);

		tallies->excess[entry->head] += follow_step(tallies, entry->head, bin, count, step, loads);
	}
}

double
tallies_foresee(const Tallies *tallies, int bin, int other, int joining, int leaving, Wide *loads,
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

			if (pending[code] != 0 &&
			    (other < 0 || tallies_key(tallies, code, other) != tallies_key(tallies, code, bin)))
				change += prices[code] * follow_step(tallies, code, bin,
				                                     tallies_count(tallies, code, bin),
				                                     pending[code], loads);
			pending[code] = 0;
		}
	return change;
}

bool
tallies_are_crowded(const Tallies *tallies, int code, int bin, int more)
{
	return !tally_of(tallies, code)->counts_distinct &&
	       load_of(tallies, tally_of(tallies, code), bin,
	               tallies_count(tallies, code, bin) + more) > 0;
}
