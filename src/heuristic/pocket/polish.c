/*
 * Fiduccia-Mattheyses passes on cost less price times budget, where the price is the ratio at the
 * start of the pass. Whatever lowers that below 0 has a lower ratio. The ties of an anchored set
 * have a price too.
 */
#include "heuristic/pocket/polish.h"

#include "heuristic/pocket/tuning.h"

#include <math.h>

#define THE_SET 0

Polisher
polisher_create(const Level *level, const Rules *rules, int budget_load)
{
	Bins bins = bins_create(level, rules, 1, rules->limits, false);
	Polisher polisher = {.bins = host_copy(&bins, 1, sizeof(bins)),
	                     .budget_load = budget_load,
	                     .barred = NEW_ZEROED(bool, level->n),
	                     .moved = NEW_ZEROED(int, level->n),
	                     .log = NEW_ARRAY(int, level->n)};

	polisher.grower = grower_create(polisher.bins);
	polisher.grower.barred = polisher.barred;
	return polisher;
}

void
polisher_destroy(Polisher *polisher)
{
	grower_destroy(&polisher->grower);
	bins_destroy(polisher->bins);
	host_free(polisher->bins);
	host_free(polisher->barred);
	host_free(polisher->joining.entries);
	host_free(polisher->leaving.entries);
	host_free(polisher->moved);
	host_free(polisher->log);
}

static inline Wide
budget_of(const Polisher *polisher, int vertex)
{
	return level_loads(polisher->bins->level, vertex)[polisher->budget_load];
}

static inline bool
is_member(const Polisher *polisher, int vertex)
{
	return polisher->bins->of[vertex] == THE_SET;
}

static inline bool
is_anchored(const Polisher *polisher)
{
	return polisher->anchor.ties != NULL;
}

/* With the budget of strays less by that share. */
static inline double
ratio_of_set(const Polisher *polisher, double discount)
{
	if (polisher->budget == 0 || (polisher->size < 2 && !is_anchored(polisher)))
		return INFINITY;
	return (double) polisher->cost /
	       ((double) polisher->budget - discount * (double) polisher->anchor.strayed);
}

static inline bool
earns_ties(const Polisher *polisher)
{
	return is_anchored(polisher) && ratio_of_set(polisher, 0) <= polisher->anchor.ceiling;
}

void
polisher_anchor(Polisher *polisher, const Ties *ties, const bool *is_stray)
{
	Anchor *anchor = &polisher->anchor;

	*anchor = (Anchor){ties, is_stray};
	anchor->ceiling = ratio_of_set(polisher, 0);
	for (int v = polisher->bins->bins[THE_SET].first; v >= 0; v = polisher->bins->next[v])
	{
		host_tick(1);
		anchor->held += ties->to[v];
	}
}

double
polisher_score(const Polisher *polisher)
{
	const Anchor *anchor = &polisher->anchor;

	if (!is_anchored(polisher))
		return ratio_of_set(polisher, 0);
	return ratio_of_set(polisher, STRAY_DISCOUNT) *
	       ties_charge(anchor->ties, earns_ties(polisher) ? anchor->held : 0);
}

double
polisher_ratio_of(const Polisher *polisher, int vertex)
{
	Wide budget = budget_of(polisher, vertex);

	return budget == 0 ? INFINITY
	                   : (double) polisher->grower.cache.rows[vertex].own / (double) budget;
}

/* After the grower has followed its move, so that its gain is that of moving back. */
static void
count_move(Polisher *polisher, int vertex)
{
	bool joined = is_member(polisher, vertex);

	polisher->cost += grower_gain(&polisher->grower, vertex);
	polisher->budget += joined ? budget_of(polisher, vertex) : -budget_of(polisher, vertex);
	polisher->size += (joined ? 1 : -1) * (int) level_loads(polisher->bins->level, vertex)[0];
	ASSERT(polisher->cost >= 0 && polisher->budget >= 0);
	if (!is_anchored(polisher))
		return;

	Anchor *anchor = &polisher->anchor;

	anchor->held += joined ? anchor->ties->to[vertex] : -anchor->ties->to[vertex];
	if (anchor->is_stray[vertex])
		anchor->strayed += joined ? budget_of(polisher, vertex) : -budget_of(polisher, vertex);
}

/* A move that is known to be allowed. */
static void
flip(Polisher *polisher, int vertex)
{
	bins_move(polisher->bins, vertex, is_member(polisher, vertex) ? NO_BIN : THE_SET);
	grower_follow(&polisher->grower, vertex);
	count_move(polisher, vertex);
}

void
polisher_take(Polisher *polisher, const int *members, int count)
{
	for (int i = 0; i < count; i++)
		if (!polisher->barred[members[i]])
			flip(polisher, members[i]);
}

bool
polisher_add(Polisher *polisher, int vertex)
{
	if (!bins_place(polisher->bins, vertex, THE_SET))
		return false;
	grower_follow(&polisher->grower, vertex);
	count_move(polisher, vertex);
	return true;
}

void
polisher_remove(Polisher *polisher, int vertex)
{
	ASSERT(is_member(polisher, vertex));
	flip(polisher, vertex);
}

static inline Weight
gain_of(const Polisher *polisher, int vertex)
{
	const Anchor *anchor = &polisher->anchor;
	double worth =
		polisher->price == 0 ? 0 : polisher->price * (double) budget_of(polisher, vertex);

	if (is_anchored(polisher))
		worth = worth * (anchor->is_stray[vertex] ? 1 - STRAY_DISCOUNT : 1) +
		        anchor->price * (double) anchor->ties->to[vertex];

	Weight bounded = (Weight) LESSER(worth, (double) WEIGHT_LIMIT / 2);

	return grower_gain(&polisher->grower, vertex) +
	       (is_member(polisher, vertex) ? -bounded : bounded);
}

static inline void
offer(Polisher *polisher, int vertex)
{
	if (polisher->moved[vertex] != polisher->pass && !polisher->barred[vertex] &&
	    polisher->grower.cache.rows[vertex].count > 0)
		gain_queue_push(is_member(polisher, vertex) ? &polisher->leaving : &polisher->joining,
		                vertex, gain_of(polisher, vertex));
}

static inline void
offer_once(Polisher *polisher, int vertex)
{
	if (polisher->moved[vertex] != -polisher->pass)
		offer(polisher, vertex);
	polisher->moved[vertex] = -polisher->pass;
}

/* At these prices, the gain of a small move is in proportion to the fall of the score. */
static void
set_prices(Polisher *polisher)
{
	Anchor *anchor = &polisher->anchor;
	double ratio = ratio_of_set(polisher, STRAY_DISCOUNT);

	polisher->price = isfinite(ratio) ? ratio : 0;
	anchor->price = earns_ties(polisher)
	                    ? (double) polisher->cost * ties_relief(anchor->ties, anchor->held)
	                    : 0;
}

/* Queues both sides of the boundary. */
static void
start_pass(Polisher *polisher)
{
	const Level *level = polisher->bins->level;
	const Network *nets = &level->nets;

	polisher->pass++;
	set_prices(polisher);
	polisher->nlogged = 0;
	polisher->joining.count = polisher->leaving.count = 0;
	for (int v = polisher->bins->bins[THE_SET].first; v >= 0; v = polisher->bins->next[v])
	{
		level_spend(level, 1);
		if (polisher->grower.cache.rows[v].count == 0)
			continue;
		level_spend(level, level_degree(level, v));
		offer_once(polisher, v);
		for (int a = level->first[v]; a < level->first[v + 1]; a++)
			offer_once(polisher, level->arcs[a].head);
		for (int i = level->incidence.first[v]; i < level->incidence.first[v + 1]; i++)
		{
			int net = level->incidence.items[i];

			level_spend(level, nets->first_pin[net + 1] - nets->first_pin[net]);
			for (int at = nets->first_pin[net]; at < nets->first_pin[net + 1]; at++)
				offer_once(polisher, nets->pins[at]);
		}
	}
}

/* Brings a current entry to the top, and returns false if there is none. */
static bool
refresh(Polisher *polisher, GainQueue *queue)
{
	while (queue->count > 0)
	{
		Gain top = queue->entries[0];

		if (polisher->moved[top.vertex] != polisher->pass &&
		    gain_of(polisher, top.vertex) == top.gain)
			return true;
		gain_queue_pop(queue, polisher->bins->level->effort);
		if (gain_of(polisher, top.vertex) < top.gain)
			offer(polisher, top.vertex);
	}
	return false;
}

/* Makes the best move. One that has no room waits while others leave. */
static bool
step(Polisher *polisher)
{
	for (;;)
	{
		bool may_join = refresh(polisher, &polisher->joining);
		bool may_leave =
			polisher->bins->bins[THE_SET].size > 1 && refresh(polisher, &polisher->leaving);

		if (!may_join && !may_leave)
			return false;

		const Gain *joiner = polisher->joining.entries;
		bool leaves = may_leave && (!may_join || polisher->leaving.entries[0].gain > joiner->gain ||
		                            !bins_have_room(polisher->bins, joiner->vertex, THE_SET));
		int vertex = gain_queue_pop(leaves ? &polisher->leaving : &polisher->joining,
		                            polisher->bins->level->effort)
		                 .vertex;

		polisher->moved[vertex] = polisher->pass;
		if (leaves)
			flip(polisher, vertex);
		else if (!polisher_add(polisher, vertex))
			continue;
		polisher->log[polisher->nlogged++] = vertex;
		for (size_t i = 0; i < polisher->grower.cache.nrisen; i++)
			offer(polisher, polisher->grower.cache.risen[i]);
		return true;
	}
}

/* Ends at the lowest score that it saw, and returns whether that is a clear gain. */
static bool
run_pass(Polisher *polisher, int patience)
{
	double first = polisher_score(polisher);
	double best = first;
	int best_length = 0;

	start_pass(polisher);
	while (best > 0 && polisher->nlogged - best_length < patience && step(polisher))
		if (polisher_score(polisher) < best)
		{
			best = polisher_score(polisher);
			best_length = polisher->nlogged;
		}
	while (polisher->nlogged > best_length)
		flip(polisher, polisher->log[--polisher->nlogged]);
	return best < first * CLEAR_GAIN;
}

bool
polisher_grow(Polisher *polisher, int vertex, int steps)
{
	double best = INFINITY;
	int best_length = 1;

	polisher->nlogged = 0;
	polisher->grower.queue.count = 0;
	if (!grower_add(&polisher->grower, vertex, THE_SET))
		return false;
	do
	{
		count_move(polisher, polisher->log[polisher->nlogged++] = vertex);
		if (polisher_score(polisher) < best)
		{
			best = polisher_score(polisher);
			best_length = polisher->nlogged;
		}
	} while (best > 0 && polisher->nlogged <= steps &&
	         (vertex = grower_add_next(&polisher->grower, THE_SET)) >= 0);
	while (polisher->nlogged > best_length)
		flip(polisher, polisher->log[--polisher->nlogged]);
	return true;
}

void
polish(Polisher *polisher)
{
	int patience = LESSER(MAX_PATIENCE, MIN_PATIENCE + polisher->bins->bins[THE_SET].size);

	for (int pass = 0; pass < MAX_PASSES && run_pass(polisher, patience); pass++)
		;
}

void
polisher_hand_over(Polisher *polisher, SetList *list)
{
	const Bin *set = &polisher->bins->bins[THE_SET];
	double ratio = polisher_score(polisher);
	int *members =
		isfinite(ratio) ? set_list_append(list, set->size, (Value){.real = ratio}) : NULL;

	while (set->size > 0)
	{
		if (members != NULL)
			*members++ = set->first;
		flip(polisher, set->first);
	}
}
