/* Keeps the bins' loads and lists, and asks the rules about moves. */
#include "heuristic/multilevel/bins.h"

#define LIST_END (-1)

Bins
bins_create(const Level *level, const Rules *rules, int count, const Wide *limits)
{
	Bins bins = {.level = level,
	             .rules = rules != NULL && rules->rest != NULL ? rules : NULL,
	             .count = count,
	             .of = NEW_ARRAY(int, level->n),
	             .bins = NEW_ARRAY(Bin, count),
	             .room = NEW_ARRAY(Wide, (size_t) count * level->nloads)};

	for (int v = 0; v < level->n; v++)
	{
		host_tick_at(v);
		bins.of[v] = NO_BIN;
	}
	for (int bin = 0; bin < count; bin++)
	{
		host_tick_at(bin);
		bins.bins[bin] = (Bin){0, LIST_END};
		for (int load = 0; load < level->nloads; load++)
			bins_room(&bins, bin)[load] = limits[load];
	}
	/* A state for each cluster of a stored level would outweigh its vertices. */
	if (bins.rules != NULL && rules->reversible && level->stored == NULL)
		bins.states = NEW_ZEROED(VertexGroup, count);
	else if (bins.rules != NULL)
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
		group_forget(bins->rules->rest, &bins->states[bin]);
	}
	host_free(bins->of);
	host_free(bins->bins);
	host_free(bins->room);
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

void
bins_keep_lists(Bins *bins)
{
	if (bins->next != NULL)
		return;
	bins->next = NEW_ARRAY(int, bins->level->n);
	bins->previous = NEW_ARRAY(int, bins->level->n);
	for (int v = 0; v < bins->level->n; v++)
	{
		host_tick_at(v);
		if (bins->of[v] != NO_BIN)
			link_vertex(bins, v, bins->of[v]);
	}
}

static inline Family *
family_of_bin(const Bins *bins, int bin)
{
	const Rules *rules = bins->rules;

	if (rules->nparts > 0)
		family_aim(rules->rest, bins->are_parts ? bin : rules->nparts);
	return rules->rest;
}

/* Returns whether the bin then obeys the reversible rules. */
static inline bool
change_bin(Bins *bins, int vertex, int bin, bool adding)
{
	const Level *level = bins->level;

	if (bin == NO_BIN)
		return true;
	for (int load = 0; load < level->nloads; load++)
		bins_room(bins, bin)[load] +=
			adding ? -level_loads(level, vertex)[load] : level_loads(level, vertex)[load];
	bins->bins[bin].size += adding ? 1 : -1;
	ASSERT(bins->bins[bin].size >= 0);
	if (bins->next != NULL)
		(adding ? link_vertex : unlink_vertex)(bins, vertex, bin);
	if (bins->states == NULL)
		return true;

	int count = level->elements.first[vertex + 1] - level->elements.first[vertex];

	level_spend(level, count);
	return group_change(family_of_bin(bins, bin), &bins->states[bin],
	                    level->elements.items + level->elements.first[vertex], count, adding);
}

static inline bool
move_and_ask(Bins *bins, int vertex, int bin)
{
	change_bin(bins, vertex, bins->of[vertex], false);
	bins->of[vertex] = bin;
	return change_bin(bins, vertex, bin, true);
}

void
bins_move(Bins *bins, int vertex, int bin)
{
	move_and_ask(bins, vertex, bin);
}

static bool
judge_afresh(const Bins *bins, int bin)
{
	const Buckets *elements = &bins->level->elements;
	int count = 0;

	for (int v = bins->bins[bin].first; v != LIST_END; v = bins->next[v])
		for (int at = elements->first[v]; at < elements->first[v + 1]; at++)
			bins->members[count++] = elements->items[at];
	level_spend(bins->level,
	            ASKING_STEPS + (int64_t) count *
	                               (bins->rules->rest->condition->costly ? CONFIRMING_STEPS : 1));
	return family_admits_members(family_of_bin(bins, bin), bins->members, count);
}

bool
bins_try_move(Bins *bins, int vertex, int bin)
{
	int from = bins->of[vertex];

	if (move_and_ask(bins, vertex, bin) &&
	    (bins->members == NULL || bin == NO_BIN || judge_afresh(bins, bin)))
		return true;
	bins_move(bins, vertex, from);
	return false;
}

bool
bins_obey(Bins *bins, int bin)
{
	if (bins->rules == NULL || bin == NO_BIN || bins->bins[bin].size == 0)
		return true;
	if (bins->states == NULL)
		return judge_afresh(bins, bin);
	return group_change(family_of_bin(bins, bin), &bins->states[bin], NULL, 0, false);
}

void
bins_fill(Bins *bins, const int *bin_of)
{
	for (int v = 0; v < bins->level->n; v++)
	{
		level_spend(bins->level, 2);
		move_and_ask(bins, v, bin_of[v]);
	}
}
