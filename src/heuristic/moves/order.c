/*
 * The problem is NP-hard (Sirdey, Carlier, Kerivin and Nace, "On a resource-constrained scheduling
 * problem with application to distributed systems reconfiguration").
 *
 * Large vertices go first, since small ones can follow through whatever room is left. Those that
 * were caught in a knot are urgent in the next attempt (Joslin and Clements' squeaky wheel).
 */
#include "heuristic/moves/order.h"

#include "heuristic/moves/exhaust.h"
#include "heuristic/moves/tuning.h"
#include "heuristic/moves/waves.h"

typedef struct Ordering
{
	const MoveRequest *request;
	Effort *effort;
	Occupancy parts; /* at the start, between attempts */
	Occupancy wave;
	int nmovers;
	double *size; /* by vertex, as is `was_in_knot` */
	bool *was_in_knot;
	bool has_stalled;
	bool is_contradicted;
	Schedule best; /* it has no waves until one is found */
} Ordering;

static double
size_in(const Occupancy *occupancy, int vertex, int part)
{
	double size = 0;

	for (int i = 0; i < occupancy->nledgers; i++)
		if (occupancy->ledgers[i].room != NULL)
			size += wide_as_real(ledger_amount(&occupancy->ledgers[i], vertex, part)) *
			        occupancy->ledgers[i].scale;
	return size;
}

static void
measure_vertices(Ordering *ordering)
{
	const MoveRequest *request = ordering->request;

	for (int vertex = 0; vertex < request->n; vertex++)
	{
		int finish = request->finish[vertex];

		host_tick(4);
		ordering->nmovers += request->start[vertex] != finish;
		if (is_listed_part(request, finish))
			ordering->size[vertex] = size_in(&ordering->parts, vertex, finish) +
			                         size_in(&ordering->wave, vertex, THE_WAVE);
	}
}

/* The last to arrive meets all who stay. Each such move is asked, where there are groups. */
static bool
find_overfull_finish(Ordering *ordering, Order *order)
{
	const MoveRequest *request = ordering->request;
	Occupancy *parts = &ordering->parts;
	bool *is_asked = NEW_ZEROED(bool, request->nparts);
	bool has_groups = false;
	Shortages *shortages = &order->shortages;

	for (int i = 0; i < request->nlimits; i++)
		has_groups |= request->limits[i].groups.of != NULL;
	for (int i = 0; i < request->n; i++)
	{
		int vertex = request->by_id[i];

		host_tick_at(i);
		if (request->start[vertex] != request->finish[vertex])
			schedule_append(&order->schedule,
			                occupancy_move(parts, vertex, request->finish[vertex]));
	}
	for (int i = 0; i < order->schedule.count; i++)
	{
		Transfer move = order->schedule.moves[i];

		if (is_asked[move.target])
			continue;
		occupancy_move(parts, move.vertex, move.source);

		Resource obstacle = occupancy_obstacle(parts, move.vertex, move.target);

		occupancy_move(parts, move.vertex, move.target);
		is_asked[move.target] = !has_groups || obstacle.ledger != NULL;
		if (obstacle.ledger != NULL)
			shortages_append(shortages, (Shortage){i, obstacle});
	}
	host_free(is_asked);
	if (shortages->count == 0)
		occupancy_rewind(parts, &order->schedule, 0);
	return shortages->count > 0;
}

/* For host_free. Ties go by chance even on the first turn, which mixes the sources. */
static Ranking
rank_vertices(const Ordering *ordering, int turn, uint64_t *seed)
{
	const MoveRequest *request = ordering->request;
	Keyed *keyed = NEW_ARRAY(Keyed, request->n);
	int *order = host_copy(request->by_id, request->n, sizeof(int));
	bool *is_urgent = NEW_ARRAY(bool, request->n);
	double least_caught = INFINITY;

	for (int vertex = 0; vertex < request->n && turn % 2 == 1; vertex++)
		if (ordering->was_in_knot[vertex])
			least_caught = LESSER(least_caught, ordering->size[vertex]);
	random_shuffle(seed, order, request->n);
	for (int i = 0; i < request->n; i++)
	{
		int vertex = order[i];
		double size = ordering->size[vertex];
		bool frees_room = is_listed_part(request, request->start[vertex]);

		effort_spend(ordering->effort, 8);
		is_urgent[vertex] =
			turn > 0 && frees_room && (ordering->was_in_knot[vertex] || size > least_caught);
		size *= turn > 2 ? random_share(seed) : 1;
		keyed[i] =
			(Keyed){~((uint64_t) (frees_room + is_urgent[vertex]) << 62 | real_sort_key(size) >> 2),
		            vertex};
	}
	sort_keyed(keyed, request->n);
	for (int i = 0; i < request->n; i++)
		order[i] = keyed[i].item;
	host_free(keyed);
	return (Ranking){order, is_urgent};
}

static bool
has_order(const Ordering *ordering)
{
	return ordering->best.nwaves > 0;
}

static bool
run_attempt(Ordering *ordering, int turn, Shortages *forcing, Schedule *schedule)
{
	uint64_t seed = turn;
	int64_t stopover_steps =
		STOPOVER_STEPS + STOPOVER_STEPS_PER_VERTEX * (int64_t) ordering->request->n;
	Attempt attempt = {.parts = &ordering->parts,
	                   .wave = &ordering->wave,
	                   .ranking = rank_vertices(ordering, turn, &seed),
	                   .seed = turn > 2 ? &seed : NULL,
	                   .defers_new = ordering->has_stalled,
	                   .most_moves = has_order(ordering) ? ordering->best.count : INT_MAX,
	                   .deadline = has_order(ordering) ? (int64_t) 2 * ATTEMPT_STEPS : INT64_MAX,
	                   .stopover_steps = turn > 0 ? stopover_steps : 0,
	                   .was_in_knot = ordering->was_in_knot,
	                   .has_stalled = &ordering->has_stalled,
	                   .forcing = forcing};
	bool is_done = attempt_moves(&attempt, schedule);

	host_free((void *) attempt.ranking.order);
	host_free((void *) attempt.ranking.is_urgent);
	return is_done;
}

/* Returns to the start, and leaves the schedule whole. */
static void
undo(Ordering *ordering, Schedule schedule)
{
	occupancy_rewind(&ordering->parts, &schedule, 0);
}

/* Takes a schedule that has been run to its end. Waves that nothing held back are full already. */
static void
keep_if_best(Ordering *ordering, Schedule schedule)
{
	Schedule *best = &ordering->best;

	undo(ordering, schedule);
	if (ordering->has_stalled)
	{
		Schedule packed = pack_waves(&ordering->parts, &ordering->wave, &schedule);

		ordering->is_contradicted |= packed.count < schedule.count;
		host_free(schedule.moves);
		undo(ordering, schedule = packed);
	}

	bool is_better = !has_order(ordering) || schedule.count < best->count ||
	                 (schedule.count == best->count && schedule.nwaves < best->nwaves);

	host_free(is_better ? best->moves : schedule.moves);
	*best = is_better ? schedule : *best;
}

/* By the loads of "at_once". If one wave would do, the first attempt finds it. */
static int
least_waves(const Ordering *ordering)
{
	const MoveRequest *request = ordering->request;
	const Rules *rules = &request->at_once->rules;
	Wide least = 2;

	for (int load = 0; load < rules->nloads; load++)
	{
		Wide total = 0;

		for (int vertex = 0; vertex < request->n; vertex++)
		{
			host_tick_at(vertex);
			if (request->start[vertex] != request->finish[vertex])
				total += rules_amount(rules, load, vertex);
		}
		if (total > 0)
			least = GREATER(least, (total - 1) / rules->limits[load] + 1);
	}
	return (int) least;
}

static void
search_orders(Ordering *ordering)
{
	const Schedule *best = &ordering->best;
	int enough_waves = least_waves(ordering);

	ordering->effort->spent = 0;
	for (int turn = 0; turn < MOST_ATTEMPTS && !effort_is_past(ordering->effort, ATTEMPT_STEPS);
	     turn++)
	{
		Schedule schedule = {0};

		if (run_attempt(ordering, turn, NULL, &schedule))
			keep_if_best(ordering, schedule);
		else
		{
			undo(ordering, schedule);
			host_free(schedule.moves);
		}
		if (best->count == ordering->nmovers && best->nwaves <= enough_waves)
			return;
	}

	Schedule exact = {0};
	int most_extra = has_order(ordering) ? best->count - ordering->nmovers - 1 : INT_MAX;

	if (most_extra >= 0 && exhaust_moves(&ordering->parts, &ordering->wave, most_extra, &exact))
		keep_if_best(ordering, exact);
}

Order
order_moves(const MoveRequest *request)
{
	Effort effort = {0};
	Ordering ordering = {request,
	                     &effort,
	                     occupancy_of_parts(request, &effort),
	                     occupancy_of_wave(request, &effort),
	                     .size = NEW_ZEROED(double, request->n),
	                     .was_in_knot = NEW_ZEROED(bool, request->n)};
	Order order = {ORDER_IMPOSSIBLE};

	if (find_overfull_finish(&ordering, &order))
		return order;
	measure_vertices(&ordering);
	if (ordering.nmovers > 0)
		search_orders(&ordering);
	if (ordering.nmovers > 0 && !has_order(&ordering))
	{
		/* It may widen limits for good, so no attempt can follow. */
		run_attempt(&ordering, 1, &order.shortages, &order.schedule);
		if (order.shortages.count > 0)
			return (Order){ORDER_NOT_FOUND, order.schedule, order.shortages};

		/* That was one more attempt, and it needed no force. */
		keep_if_best(&ordering, order.schedule);
	}
	return (Order){ordering.is_contradicted ? ORDER_CONTRADICTED : ORDER_FOUND, ordering.best};
}
