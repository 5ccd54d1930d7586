/*
 * Fiduccia-Mattheyses passes on cost less price times budget, where the price is the ratio at the
 * start of the pass. Whatever lowers that below 0 has a lower ratio.
 */
#include "pocket/polish.h"

#include <math.h>

#define THE_SET 0

/* Polishing goes on while a pass lowers the ratio to this share. */
#define CLEAR_GAIN 0.995
#define MAX_PASSES 8

/* A pass ends after this many moves without a gain, or about as many as the set has members. */
#define MAX_PATIENCE 50
#define MIN_PATIENCE 4

Climber
climber_create(const Level *level, const Rules *rules, int budget_load)
{
	Bins bins = bins_create(level, rules, 1, rules->limits);
	Climber climber = {.bins = host_copy(&bins, 1, sizeof(bins)),
	                   .budget_load = budget_load,
	                   .barred = NEW_ZEROED(bool, level->n),
	                   .moved = NEW_ZEROED(int, level->n),
	                   .log = NEW_ARRAY(int, level->n)};

	bins_keep_lists(climber.bins);
	climber.ties = ties_create(climber.bins);
	return climber;
}

void
climber_destroy(Climber *climber)
{
	ties_destroy(&climber->ties);
	bins_destroy(climber->bins);
	host_free(climber->bins);
	host_free(climber->barred);
	host_free(climber->joining.entries);
	host_free(climber->leaving.entries);
	host_free(climber->moved);
	host_free(climber->log);
}

static inline Wide
budget_of(const Climber *climber, int vertex)
{
	return level_loads(climber->bins->level, vertex)[climber->budget_load];
}

static inline bool
is_member(const Climber *climber, int vertex)
{
	return climber->bins->of[vertex] == THE_SET;
}

/* By how much the cost falls if the vertex changes sides. */
static inline Weight
saving_of(const Climber *climber, int vertex)
{
	const TieRow *row = &climber->ties.rows[vertex];

	return (row->count > 0 ? ties_of(&climber->ties, vertex)->weight : 0) - row->own;
}

double
climber_ratio(const Climber *climber)
{
	if (climber->budget == 0 || climber->size < 2)
		return INFINITY;
	return (double) climber->cost / (double) climber->budget;
}

double
climber_ratio_of(const Climber *climber, int vertex)
{
	Wide budget = budget_of(climber, vertex);

	return budget == 0 ? INFINITY : (double) climber->ties.rows[vertex].own / (double) budget;
}

/* After the bins have moved it. */
static void
follow(Climber *climber, int vertex)
{
	bool joined = is_member(climber, vertex);

	climber->cost -= saving_of(climber, vertex);
	climber->budget += joined ? budget_of(climber, vertex) : -budget_of(climber, vertex);
	climber->size += (joined ? 1 : -1) * (int) level_loads(climber->bins->level, vertex)[0];
	ties_follow(&climber->ties, vertex, joined ? NO_BIN : THE_SET);
}

/* A move that is known to be allowed. */
static void
flip(Climber *climber, int vertex)
{
	bins_move(climber->bins, vertex, is_member(climber, vertex) ? NO_BIN : THE_SET);
	follow(climber, vertex);
}

bool
climber_add(Climber *climber, int vertex)
{
	host_tick(1);
	if (climber->barred[vertex] || !bins_place(climber->bins, vertex, THE_SET))
		return false;
	follow(climber, vertex);
	return true;
}

void
climber_take(Climber *climber, const int *members, int count)
{
	for (int i = 0; i < count; i++)
		if (!climber->barred[members[i]])
			flip(climber, members[i]);
}

static inline Weight
gain_of(const Climber *climber, int vertex)
{
	double worth = climber->price == 0 ? 0 : climber->price * (double) budget_of(climber, vertex);
	Weight bounded = (Weight) LESSER(worth, (double) WEIGHT_LIMIT / 2);

	return saving_of(climber, vertex) + (is_member(climber, vertex) ? -bounded : bounded);
}

static inline void
offer(Climber *climber, int vertex)
{
	if (climber->moved[vertex] != climber->pass && !climber->barred[vertex] &&
	    climber->ties.rows[vertex].count > 0)
		gain_queue_push(is_member(climber, vertex) ? &climber->leaving : &climber->joining, vertex,
		                gain_of(climber, vertex));
}

static inline void
offer_once(Climber *climber, int vertex)
{
	if (climber->moved[vertex] != -climber->pass)
		offer(climber, vertex);
	climber->moved[vertex] = -climber->pass;
}

/* Queues both sides of the boundary. */
static void
start_pass(Climber *climber, double price)
{
	const Level *level = climber->bins->level;
	const Network *nets = &level->nets;

	climber->pass++;
	climber->price = price;
	climber->nlogged = 0;
	climber->joining.count = climber->leaving.count = 0;
	for (int v = climber->bins->bins[THE_SET].first; v >= 0; v = climber->bins->next[v])
	{
		host_tick(1);
		if (climber->ties.rows[v].count == 0)
			continue;
		host_tick(level_degree(level, v));
		offer_once(climber, v);
		for (int a = level->first[v]; a < level->first[v + 1]; a++)
			offer_once(climber, level->arcs[a].head);
		for (int i = level->incidence.first[v]; i < level->incidence.first[v + 1]; i++)
		{
			int net = level->incidence.items[i];

			host_tick(nets->first_pin[net + 1] - nets->first_pin[net]);
			for (int at = nets->first_pin[net]; at < nets->first_pin[net + 1]; at++)
				offer_once(climber, nets->pins[at]);
		}
	}
}

/* Brings a current entry to the top, and returns false if there is none. */
static bool
refresh(Climber *climber, GainQueue *queue)
{
	while (queue->count > 0)
	{
		Gain top = queue->entries[0];

		if (climber->moved[top.vertex] != climber->pass && gain_of(climber, top.vertex) == top.gain)
			return true;
		gain_queue_pop(queue);
		if (gain_of(climber, top.vertex) < top.gain)
			offer(climber, top.vertex);
	}
	return false;
}

/* Makes the best move. One that has no room waits while others leave, if they may. */
static bool
step(Climber *climber, bool removing)
{
	for (;;)
	{
		bool may_join = refresh(climber, &climber->joining);
		bool may_leave = removing && climber->bins->bins[THE_SET].size > 1 &&
		                 refresh(climber, &climber->leaving);

		if (!may_join && !may_leave)
			return false;

		const Gain *joiner = climber->joining.entries;
		bool leaves = may_leave && (!may_join || climber->leaving.entries[0].gain > joiner->gain ||
		                            !bins_have_room(climber->bins, joiner->vertex, THE_SET));
		int vertex = gain_queue_pop(leaves ? &climber->leaving : &climber->joining).vertex;

		climber->moved[vertex] = climber->pass;
		if (leaves)
			flip(climber, vertex);
		else if (!climber_add(climber, vertex))
			continue;
		climber->log[climber->nlogged++] = vertex;
		for (size_t i = 0; i < climber->ties.nrisen; i++)
			if (removing || !is_member(climber, climber->ties.risen[i]))
				offer(climber, climber->ties.risen[i]);
		return true;
	}
}

/* Ends at the lowest ratio that it saw, and returns whether that is a clear gain. */
static bool
run_pass(Climber *climber, int patience, bool removing)
{
	double first = climber_ratio(climber);
	double best = first;
	int best_length = 0;

	start_pass(climber, removing && isfinite(first) ? first : 0);
	while (best > 0 && climber->nlogged - (removing ? best_length : 0) < patience &&
	       step(climber, removing))
		if (climber_ratio(climber) < best)
		{
			best = climber_ratio(climber);
			best_length = climber->nlogged;
		}
	while (climber->nlogged > best_length)
		flip(climber, climber->log[--climber->nlogged]);
	return best < first * CLEAR_GAIN;
}

void
climber_grow(Climber *climber, int steps)
{
	run_pass(climber, steps, false);
}

void
climber_polish(Climber *climber)
{
	int patience = LESSER(MAX_PATIENCE, MIN_PATIENCE + climber->bins->bins[THE_SET].size);

	for (int pass = 0; pass < MAX_PASSES && run_pass(climber, patience, true); pass++)
		;
}

void
climber_hand_over(Climber *climber, SetList *list)
{
	const Bin *set = &climber->bins->bins[THE_SET];
	double ratio = climber_ratio(climber);
	int *members =
		isfinite(ratio) ? set_list_append(list, set->size, (Value){.real = ratio}) : NULL;

	while (set->size > 0)
	{
		if (members != NULL)
			*members++ = set->first;
		flip(climber, set->first);
	}
}
