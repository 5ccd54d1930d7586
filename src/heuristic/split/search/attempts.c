/*
 * An attempt finds a new split and crosses it with the best so far, or works on the start. A higher
 * effort takes the same steps first, and a result replaces the best only if it is truly cheaper.
 */
#include "heuristic/split/search/attempts.h"

#include <math.h>

#include "base/container/random.h"
#include "heuristic/multilevel/contraction.h"
#include "heuristic/split/model/crossing.h"
#include "heuristic/split/search/exhaust.h"
#include "heuristic/split/search/progress.h"
#include "heuristic/split/search/settle.h"
#include "heuristic/split/search/tuning.h"
#include "heuristic/split/search/v_cycle.h"

typedef struct Searcher
{
	const SplitRequest *request;
	Goal goal;
	MigrationCost migration;
	Level *level;
	bool is_exact;  /* the level's costs are the true ones */
	int *vertex_of; /* by element */
	Split start;    /* as far as it obeys what must always hold; or none */
	Split best;
	bool is_open;  /* the goal allows more parts than the request */
	Split fitting; /* then the best that has few enough, if any */
	int nattempts;
	int nfallbacks;     /* attempts that looked to the terms first */
	bool is_settled;    /* no attempt can do better */
	bool is_impossible; /* then one attempt finds the nearest split, for the message */
	bool is_far;        /* from the start, so that new splits are worth their time */
} Searcher;

static int *
parts_by_element(const Searcher *searcher, const Split *split)
{
	int n = searcher->request->rules->nelements;
	int *part = NEW_ARRAY(int, n);

	for (int element = 0; element < n; element++)
	{
		host_tick_at(element);
		part[element] = split->part[searcher->vertex_of[element]];
		part[element] = part[element] < split->nparts ? part[element] : NO_PART;
	}
	return part;
}

static Decimal
true_cost(const Searcher *searcher, const Split *split)
{
	int *part = parts_by_element(searcher, split);
	Decimal cost = true_cost_of(&searcher->migration, part, split->nparts);

	host_free(part);
	return cost;
}

static bool
is_truly_cheaper(const Searcher *searcher, const Split *split, const Split *other)
{
	int *parts[2] = {parts_by_element(searcher, split), parts_by_element(searcher, other)};
	bool is_cheaper = is_truly_better(&searcher->migration, parts[0], parts[1],
	                                  GREATER(split->nparts, other->nparts));

	host_free(parts[0]);
	host_free(parts[1]);
	return is_cheaper;
}

static void
note_progress(const Searcher *searcher, const Split *split)
{
	const SplitRequest *request = searcher->request;

	if (split->violation > 0 || split->nparts > request->most)
		return;

	int *part = parts_by_element(searcher, split);

	progress_note_split(request, part, split->nparts,
	                    searcher->goal.table == NULL && request->nconstraints > 0);
	host_free(part);
}

/* Frees the other one. */
static void
keep_truly_better(const Searcher *searcher, Split *best, Split found)
{
	const Goal *goal = &searcher->goal;

	if (!searcher->is_exact && split_is_feasible(goal, best) &&
	    split_is_better(goal, &found, best) && !is_truly_cheaper(searcher, &found, best))
		found.cost = WEIGHT_MAX;
	if (split_is_better(goal, &found, best))
		note_progress(searcher, &found);
	keep_better_split(goal, best, found);
}

static Split
copy_of(const Searcher *searcher, Split split)
{
	split.part = host_copy(split.part, searcher->level->n, sizeof(int));
	return split;
}

static void
offer(Searcher *searcher, Split found)
{
	if (searcher->is_open && found.nparts <= searcher->request->most)
		keep_truly_better(searcher, &searcher->fitting, copy_of(searcher, found));
	keep_truly_better(searcher, &searcher->best, found);
	searcher->is_settled |=
		searcher->is_impossible ||
		(split_is_feasible(&searcher->goal, &searcher->best) && searcher->best.cost == 0);
}

/* The limit on moves would only hold a new split back. It is good for crossing without. */
static Split
new_split(Searcher *searcher, bool coarsening)
{
	Goal *goal = &searcher->goal;
	const PartTable *table = goal->table;

	if (table == NULL || table->moving == NULL)
		return split_afresh(goal, searcher->level, coarsening);

	PartTable unlimited = *table;

	unlimited.moving = NULL;
	goal->table = &unlimited;

	Split found = split_afresh(goal, searcher->level, coarsening);

	goal->table = table;
	assess(goal, searcher->level, &found);
	return found;
}

/*
 * Two new splits, crossed, depend less on luck than one and its V-cycle. With many parts, or on a
 * large level in memory, luck matters little.
 */
static bool
wants_second_attempt(const Searcher *searcher)
{
	if (searcher->start.part != NULL)
		return searcher->is_far;
	return searcher->goal.most > 1 && searcher->goal.most <= FEW_PARTS &&
	       (level_size(searcher->level) < MOST_TRIED_TWICE || searcher->level->stored != NULL);
}

static Split
cross_with_new_split(Searcher *searcher)
{
	Goal *goal = &searcher->goal;
	const Level *level = searcher->level;
	const Split *best = &searcher->best;
	Split found = new_split(searcher, true);
	bool is_quick =
		goal->rules->rest == NULL || goal->rules->reversible || level->n <= MAX_JUDGED_SINGLY;

	if (is_quick && level->nlinks == 0 && !split_is_feasible(goal, &found) &&
	    !split_is_feasible(goal, best))
		keep_better_split(goal, &found,
		                  goal->table != NULL ? split_for_terms(goal, level, searcher->nfallbacks++)
		                                      : new_split(searcher, false));

	const Split *other = best->part != NULL ? best : &found;
	bool leads = split_is_better(goal, &found, best);

	bool is_huge = level->stored != NULL && level_size(level) > MOST_CYCLED;

	if (best->part != NULL ||
	    (!wants_second_attempt(searcher) && (!is_huge || found.violation > 0)))
		keep_better_split(goal, &found,
		                  v_cycle(goal, level, leads ? &found : other, leads ? other : &found));
	join_parts(goal, level, &found);
	return found;
}

/* Where few may move, a cluster may be too much. So one try in two is on single vertices. */
static Split
work_on_start(Searcher *searcher, int turn)
{
	Goal *goal = &searcher->goal;
	const Split *start = &searcher->start;
	const Split *from = split_is_feasible(goal, &searcher->best) ? &searcher->best : start;
	Split found = v_cycle(goal, searcher->level, from, start);

	if (!split_is_feasible(goal, &found) && !split_is_feasible(goal, from))
	{
		Split singly = copy_of(searcher, *start);

		settle(goal, searcher->level, &singly, turn / 2 % 2 == 0 ? 0 : SETTLE_IN_WAVES);
		singly.cost = level_cost(searcher->level, singly.part, singly.nparts + 1);
		keep_better_split(goal, &found, singly);
	}
	if (turn == 0)
		searcher->is_far = !split_is_feasible(goal, &found) ||
		                   (searcher->request->moving == NULL &&
		                    (start->violation > LARGE_BREACH * goal->most ||
		                     (double) found.cost < LARGE_GAIN * (double) start->cost));
	return found;
}

static bool
is_tight(const Searcher *searcher)
{
	return searcher->level->nlinks > 0 && searcher->goal.table->width != NULL;
}

static int64_t
unit_work(const Searcher *searcher)
{
	int64_t size = level_size(searcher->level);

	if (is_tight(searcher))
		return GREATER(LESSER(size * size * TIGHT_WORK_A_PAIR, TIGHT_UNIT_WORK), UNIT_WORK);
	return UNIT_WORK;
}

/* In the first unit it is only for what single moves within the limits do badly. */
static bool
wants_annealing(const Searcher *searcher, const Split *found, bool is_first_unit)
{
	const Goal *goal = &searcher->goal;

	return goal->table != NULL &&
	       (!is_first_unit || is_tight(searcher) || !split_is_feasible(goal, found) ||
	        (goal->table->is_tight_table && searcher->start.part == NULL));
}

/* While nothing is feasible, every other attempt also goes on repairing the nearest split. */
static void
attempt(Searcher *searcher, bool is_first_unit)
{
	Goal *goal = &searcher->goal;
	const Level *level = searcher->level;
	int turn = searcher->nattempts++;
	bool is_new =
		searcher->start.part == NULL || (searcher->is_far ? turn % 2 == 1 : turn % 4 == 3);
	int64_t size = level_size(level);
	int64_t credit = LESSER(unit_work(searcher) / MAX_ATTEMPTS, size * MOST_ANNEALING_PASSES);
	double heat = LEAST_HEAT + random_below(&goal->seed, 100) * (MOST_HEAT - LEAST_HEAT) / 100;

	goal->is_strict = goal->table != NULL && (goal->table->moving != NULL || turn % 4 == 2);

	Split found = is_new ? cross_with_new_split(searcher) : work_on_start(searcher, turn);

	if (credit >= ANNEALING_PASSES * size && wants_annealing(searcher, &found, is_first_unit))
		anneal_split(goal, level, &found, heat, credit);
	offer(searcher, found);
	if (turn % 2 == 1 && searcher->best.violation > searcher->best.nstray)
	{
		found = copy_of(searcher, searcher->best);
		anneal_split(goal, level, &found, 0, LESSER(size * MOST_ANNEALING_PASSES, RESCUE_WORK / 2));
		offer(searcher, found);
	}
}

/* A bundle starts in the part of its first element that has one. */
static void
read_start(Searcher *searcher)
{
	const SplitRequest *request = searcher->request;
	Split *start = &searcher->start;

	host_free(start->part);
	*start = (Split){filled_array(searcher->level->n, request->most), request->most};
	for (int i = request->rules->nelements - 1; i >= 0; i--)
	{
		int element = request->by_id[i];

		host_tick_at(i);
		if (request->start[element] >= 0 && request->start[element] < request->most)
			start->part[searcher->vertex_of[element]] = request->start[element];
	}
	assess(&searcher->goal, searcher->level, start);
	if (searcher->best.part == NULL)
		keep_truly_better(searcher, &searcher->best, copy_of(searcher, *start));
}

static Level *
bundled(Searcher *searcher, Level *level)
{
	const SplitRequest *request = searcher->request;
	int *label = identity_array(level->n);
	int count = 0;

	if (request->pinned != NULL)
		level->pinned = NEW_ARRAY(int, level->n);
	for (int v = 0; v < level->n; v++)
	{
		host_tick_at(v);
		label[v] = request->bundle != NULL ? request->bundle[request->by_id[v]] : v;
		count = GREATER(count, label[v] + 1);
		searcher->vertex_of[request->by_id[v]] = label[v];
		if (request->pinned != NULL)
			level->pinned[v] = request->pinned[request->by_id[v]];
	}

	Level *merged = count < level->n ? level_contract(level, label, count) : level;

	if (merged != level)
		level_destroy(level);
	host_free(label);
	return merged;
}

/* Returns whether the scale was exact. */
static bool
build_level(Searcher *searcher, int cap)
{
	const SplitRequest *request = searcher->request;
	DecimalList move_costs =
		request->start != NULL ? migration_costs(&searcher->migration) : (DecimalList){0};
	WeightScale scale = weight_scale_create(request->edges, &move_costs, cap);
	LevelInput input = {request->edges,
	                    &scale,
	                    request->by_id,
	                    request->rules,
	                    &searcher->goal.effort,
	                    false,
	                    request->metric,
	                    request->start,
	                    &move_costs,
	                    NEW_ARRAY(const Network *, request->nconstraints),
	                    .room = request->room};

	input.with_conflicts = searcher->goal.table != NULL;
	for (int i = 0; searcher->goal.table != NULL && i < request->nconstraints; i++)
		if (request->constraints[i].kind == PART_CONNECTED)
			input.links[input.nlinks++] = request->constraints[i].network;
	searcher->level = bundled(searcher, first_level(&input));
	searcher->is_exact =
		first_level_is_exact(&input) && (request->start == NULL || request->move_costs != NULL);
	searcher->goal.nfinest = searcher->level->n;
	if (searcher->goal.table == NULL)
		searcher->goal.most = LESSER(searcher->goal.most, searcher->level->n);
	weight_scale_destroy(&scale);
	decimal_list_free(&move_costs);
	host_free((void *) input.links);
	if (searcher->best.part != NULL)
		searcher->best.cost =
			level_cost(searcher->level, searcher->best.part, searcher->best.nparts + 1);
	if (searcher->fitting.part != NULL)
		searcher->fitting.cost =
			level_cost(searcher->level, searcher->fitting.part, searcher->fitting.nparts);
	if (request->start != NULL)
		read_start(searcher);
	return scale.exact;
}

static void
try_every_split(Searcher *searcher)
{
	if (searcher->goal.table == NULL || searcher->level->n > MOST_EXHAUSTED)
		return;

	bool finished;
	Split found = exhaust(&searcher->goal, searcher->level, EXHAUSTING_WORK, &finished);

	if (found.part != NULL)
		offer(searcher, found);
	searcher->is_impossible = finished && found.part == NULL && !searcher->goal.table->is_rounded;
	searcher->is_settled = finished && split_is_feasible(&searcher->goal, &searcher->best);
}

/*
 * Weights that fall away with no gap may still outspan the scale. A first split then shows which
 * of them matter: none that outweighs it is worth cutting, so those are capped.
 */
static void
focus(Searcher *searcher)
{
	for (int cap = NO_CAP, round = 0;; round++)
	{
		bool is_sharp = build_level(searcher, cap);
		const Split *best = &searcher->best;

		searcher->is_settled = false;
		try_every_split(searcher);
		if (is_sharp)
			return;
		if (!searcher->is_settled)
			attempt(searcher, true);
		if (round == MAX_FOCUSINGS || !split_is_feasible(&searcher->goal, best) ||
		    best->cost == 0 ||
		    best->cost > TRUSTED_UNITS * (Weight) searcher->request->edges->nedges)
			return;

		Decimal cost = true_cost(searcher, best);

		if (cost.mantissa == 0)
			return;

		int finer = decimal_magnitude(&cost) - decimal_magnitude(&searcher->migration.divisor) + 3;

		if (finer >= cap)
			return;
		cap = finer;
		level_destroy(searcher->level);
	}
}

/* Parts that are alike have fixed ones to fall back on. */
static int64_t
rescue_work(const Searcher *searcher)
{
	const Goal *goal = &searcher->goal;
	bool is_near =
		goal->table != NULL && searcher->best.violation * RESCUE_RATIO <= goal->most + RESCUE_RATIO;

	return is_near && !split_is_feasible(goal, &searcher->best) ? RESCUE_WORK : 0;
}

/*
 * A unit makes one attempt at least. From a good start, the first unit makes few.
 */
static void
spend_unit(Searcher *searcher, int64_t begun, int first)
{
	for (; !searcher->is_settled; attempt(searcher, first == 0))
	{
		bool is_upkeep = first == 0 && searcher->start.part != NULL && !searcher->is_far;
		int64_t work = is_upkeep ? UNIT_WORK / 4 : unit_work(searcher);
		int count = searcher->nattempts - first;

		if (count >= (is_upkeep ? UPKEEP_ATTEMPTS : MAX_ATTEMPTS) ||
		    (count > (first == 0 && wants_second_attempt(searcher)) &&
		     searcher->goal.effort.spent >= begun + work + rescue_work(searcher)))
			return;
	}
}

static Assignment
run_search(const SplitRequest *request, const PartTable *table, int most, int effort)
{
	const Rules *rules = request->rules;
	Searcher searcher = {request,
	                     {rules, table, most, request->exactly},
	                     migration_cost_create(request),
	                     .vertex_of = NEW_ARRAY(int, rules->nelements),
	                     .is_open = most == INT_MAX && request->most < most};
	bool came_easily = false;

	focus(&searcher);
	for (int unit = 0; unit < effort && (unit == 0 || !searcher.is_settled); unit++)
	{
		progress_note_share(request->progress, (double) unit / effort);
		spend_unit(&searcher, unit == 0 ? 0 : searcher.goal.effort.spent,
		           unit == 0 ? 0 : searcher.nattempts);
		came_easily |= unit == 0 && split_is_feasible(&searcher.goal, &searcher.best);
	}

	const Split *best = searcher.fitting.part != NULL ? &searcher.fitting : &searcher.best;
	Assignment found = {parts_by_element(&searcher, best), best->nparts,
	                    best->violation == 0 && best->nparts <= request->most, came_easily,
	                    searcher.is_impossible};

	level_destroy(searcher.level);
	host_free(searcher.vertex_of);
	host_free(searcher.start.part);
	host_free(searcher.best.part);
	host_free(searcher.fitting.part);
	return found;
}

Assignment
search_split(const SplitRequest *request, const PartTable *table, int effort)
{
	int least = table != NULL ? 0 : rules_least_parts(request->rules);

	return run_search(request, table, table != NULL ? table->count : GREATER(request->most, least),
	                  effort);
}

Assignment
search_open_split(const SplitRequest *request)
{
	return run_search(request, NULL, INT_MAX, request->effort);
}
