/* Keeps the bins' loads and lists, and asks the rules about moves. */
#include "heuristic/multilevel/bins.h"

#define LIST_END (-1)

Bins
bins_create(const Level *level, const Rules *rules, int count, const Wide *most, bool are_parts)
{
	int ntallies = rules->ntallies;
	Bins bins = {level,
	             rules,
	             rules->rest,
	             ntallies > 0 ? tallies_create(level, rules, are_parts) : NULL,
	             count,
	             are_parts,
	             filled_array(level->n, NO_BIN),
	             NEW_ZEROED(Bin, count),
	             level->nloads + ntallies,
	             NEW_ZEROED(Wide, (size_t) count * (level->nloads + ntallies)),
	             most};

	/* A state for each cluster of a stored level would outweigh its vertices. */
	if (bins.filter != NULL && rules->reversible && level->stored == NULL)
		bins.states = NEW_ZEROED(VertexGroup, count);
	else if (bins.filter != NULL)
	{
		bins.members = NEW_ARRAY(int, level->elements.first[level->n]);
		bins_keep_lists(&bins);
	}
	return bins;
}

void
bins_destroy(Bins *bins)
{
	for (int bin = 0; bins->states != NULL && bin < bins->count; bin++)
	{
		host_tick_at(bin);
		group_forget(bins->filter, &bins->states[bin]);
	}
	if (bins->tallies != NULL)
		tallies_destroy(bins->tallies);
	host_free(bins->of);
	host_free(bins->bins);
	host_free(bins->loads);
	host_free(bins->next);
	host_free(bins->previous);
	host_free(bins->states);
	host_free(bins->members);
}

int *
bins_finish(Bins *bins)
{
	int *of = bins->of;

	bins->of = NULL;
	bins_destroy(bins);
	return of;
}

static void
link_vertex(Bins *bins, int vertex, int bin)
{
	int first = bins->bins[bin].first;

	bins->next[vertex] = first;
	bins->previous[vertex] = LIST_END;
	if (first != LIST_END)
		bins->previous[first] = vertex;
	bins->bins[bin].first = vertex;
}

static void
unlink_vertex(Bins *bins, int vertex, int bin)
{
	int next = bins->next[vertex];
	int previous = bins->previous[vertex];

	*(previous != LIST_END ? &bins->next[previous] : &bins->bins[bin].first) = next;
	if (next != LIST_END)
		bins->previous[next] = previous;
}

static inline bool
is_bin(const Bins *bins, int bin)
{
	return bin != NO_BIN && bin < bins->count;
}

void
bins_keep_lists(Bins *bins)
{
	if (bins->next != NULL)
		return;
	bins->next = NEW_ARRAY(int, bins->level->n);
	bins->previous = NEW_ARRAY(int, bins->level->n);
	for (int bin = 0; bin < bins->count; bin++)
		bins->bins[bin].first = LIST_END;
	for (int v = 0; v < bins->level->n; v++)
	{
		host_tick_at(v);
		if (is_bin(bins, bins->of[v]))
			link_vertex(bins, v, bins->of[v]);
	}
}

static inline Family *
filter_of(const Bins *bins, int bin)
{
	if (bins->rules->nparts > 0)
		family_aim(bins->filter, bins->are_parts ? bin : bins->rules->nparts);
	return bins->filter;
}

static inline void
change_bin(Bins *bins, int vertex, int bin, bool adding)
{
	const Level *level = bins->level;

	if (!is_bin(bins, bin))
		return;

	Wide *loads = bins_loads(bins, bin);

	for (int load = 0; load < level->nloads; load++)
		loads[load] +=
			adding ? level_loads(level, vertex)[load] : -level_loads(level, vertex)[load];
	bins->bins[bin].size += adding ? 1 : -1;
	ASSERT(bins->bins[bin].size >= 0);
	if (bins->next != NULL)
		(adding ? link_vertex : unlink_vertex)(bins, vertex, bin);
	if (bins->tallies != NULL)
		tallies_change(bins->tallies, vertex, bin, adding ? 1 : -1, loads + level->nloads);
	if (bins->states == NULL)
		return;

	int count = level->elements.first[vertex + 1] - level->elements.first[vertex];

	level_spend(level, 2 * (int64_t) count);
	group_change(filter_of(bins, bin), &bins->states[bin],
	             level->elements.items + level->elements.first[vertex], count, adding);
}

void
bins_move(Bins *bins, int vertex, int bin)
{
	change_bin(bins, vertex, bins->of[vertex], false);
	bins->of[vertex] = bin;
	change_bin(bins, vertex, bin, true);
}

void
bins_fill(Bins *bins, const int *bin_of)
{
	for (int v = 0; v < bins->level->n; v++)
	{
		level_spend(bins->level, 2);
		bins_move(bins, v, bin_of[v]);
	}
}

bool
bins_obey(Bins *bins, int bin)
{
	const Buckets *elements = &bins->level->elements;
	int count = 0;

	if (bins->filter == NULL || !is_bin(bins, bin) || bins->bins[bin].size == 0)
		return true;
	if (bins->states != NULL)
		return group_change(filter_of(bins, bin), &bins->states[bin], NULL, 0, false);
	for (int v = bins->bins[bin].first; v != LIST_END; v = bins->next[v])
		for (int at = elements->first[v]; at < elements->first[v + 1]; at++)
			bins->members[count++] = elements->items[at];
	level_spend(bins->level, steps_to_judge(bins->filter, count));
	return family_admits_members(filter_of(bins, bin), bins->members, count);
}

static inline bool
is_within_tallies(const Bins *bins, int bin)
{
	for (int load = bins->level->nloads; load < bins->nloads; load++)
	{
		const Tally *tally = &bins->rules->tallies[load - bins->level->nloads];

		if (bins_loads(bins, bin)[load] >
		    (tally->counts_distinct ? tally_limit(tally, bins->rules->nparts) : 0))
			return false;
	}
	return true;
}

bool
bins_place(Bins *bins, int vertex, int bin)
{
	int from = bins->of[vertex];

	if (!bins_have_room(bins, vertex, bin))
		return false;
	bins_move(bins, vertex, bin);
	if (is_within_tallies(bins, bin) && bins_obey(bins, bin))
		return true;
	bins_move(bins, vertex, from);
	return false;
}
